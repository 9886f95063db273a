import type { Parcel } from '../../chain/feed.js';
import { show } from '../../helpers/show.js';
import { replaceBare, tryJson } from '../../helpers/text.js';
import { withDigits } from '../../kind/digits.js';
import type { Fault } from '../../kind/fault.js';
import type { Table } from '../../kind/table.js';
import { isForeign, type ObjectOptions } from '../objects/options.js';
import { itemReader } from '../objects/reader.js';
import { Problem } from '../problem.js';

/** What Python and `printf` write for a number that is not finite. Windows writes `-nan(ind)`. */
const NOT_FINITE = /[+-]?\b(?:nan\b(?:\(\w*\))?|inf(?:inity)?\b)/;

const numberOf = (bare: string): number =>
  /nan/i.test(bare) ? NaN : bare.startsWith('-') ? -Infinity : Infinity;

/** Reads the text of one JSON value. `null` if all of it is passed over. */
export function jsonReader<V>(
  table: Table<V>,
  options: ObjectOptions<V>,
  /** What else may be wrong with text that is not JSON. */
  otherCause = '',
): (text: string) => Parcel<V> | Fault | null {
  const readItem = itemReader(table, options, 'JSON');
  return (text) => {
    const json = tryJson(text);
    if (json !== undefined) return readItem(json, withDigits(text));

    let first: string | undefined;
    const nulled = replaceBare(text, NOT_FINITE, (bare) => ((first ??= bare), 'null'));
    const loose = first === undefined ? undefined : withBareNumbers(text, nulled);
    if (first === undefined || loose === undefined) {
      return new Problem(
        `expected one JSON value, got ${show(text)}. It is damaged or cut off${otherCause}.`,
      );
    }
    const outcome = readItem(loose, withDigits(nulled));
    if (isForeign(options)) return outcome;
    const mend = `Have the sender write "${numberOf(first)}" in quotes, which kind.float reads, or null, for a kind.optional.`;
    return new Problem(`JSON has no bare ${first}. ${mend}`).costing(outcome);
  };
}

/** Parses the text with such numbers as `null`, and then in quotes. They lie where the two differ. */
function withBareNumbers(text: string, nulled: string): unknown {
  const wasNull: boolean[] = [];
  let at = 0;
  if (tryJson(nulled, (_, part) => (wasNull.push(part === null), part)) === undefined) {
    return undefined;
  }
  return tryJson(
    replaceBare(text, NOT_FINITE, (bare) => `"${bare}"`),
    (_, part) => (wasNull[at++] && typeof part === 'string' ? numberOf(part) : part),
  );
}
