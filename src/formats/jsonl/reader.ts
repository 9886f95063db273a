import type { ParsedRecord } from '../../chain/feed.js';
import { memoize } from '../../helpers/memoize.js';
import { show } from '../../helpers/show.js';
import { tryJson } from '../../helpers/text.js';
import { withDigits } from '../../kind/digits.js';
import { customIssue, type Issue } from '../../kind/issue.js';
import type { Table } from '../../kind/table.js';
import { isThirdParty } from '../../kind/tagging.js';
import type { ObjectOptions } from '../objects/options.js';
import { itemReader } from '../objects/reader.js';
import { tagsIn } from '../parse-error.js';
import { numberOf, parseWithBareNumbers } from './bare.js';
import { Layouts } from './layouts.js';

/** A reader may be set up for each message, so what has been learnt stays with the kinds. */
const learntFor = memoize<object, Layouts>(() => new Layouts());

/** Reads the text of one JSON value. `null` if all of it is skipped. */
export function jsonReader<V>(
  table: Table<V>,
  options: ObjectOptions<V>,
  /** What else may be wrong with text that is not JSON. */
  otherCause = '',
): (text: string) => ParsedRecord<V> | Issue | null {
  const readItem = itemReader(table, options, 'JSON');
  const layouts = learntFor(table);
  /** Lines that fit add to it. An input whose lines mostly do not is tried only now and then. */
  let credit = 16;
  let skipped = 0;
  function tryLayouts(text: string): unknown {
    if (credit === 0 && ++skipped % 32 > 0) return undefined;
    const json = layouts.parse(text);
    credit = json === undefined ? Math.max(credit - 1, 0) : Math.min(credit + 1, 16);
    return json;
  }

  return (text) => {
    const fitted = tryLayouts(text);
    if (fitted !== undefined) return readItem(fitted);

    const digits = withDigits(text);
    const json = tryJson(text);
    if (json !== undefined) {
      layouts.learn(text, json);
      return readItem(json, digits);
    }

    const loose = parseWithBareNumbers(text);
    if (!loose) {
      return customIssue(
        `expected one JSON value, got ${show(text)}. It is damaged or cut off${otherCause}.`,
      );
    }
    const { first } = loose;
    const outcome = readItem(loose.json, loose.digits);
    if (isThirdParty(options)) return outcome;
    const hint = `Have the sender write "${numberOf(first)}" in quotes, which kind.float reads, or null, for a kind.optional.`;
    return customIssue(`JSON has no bare ${first}. ${hint}`).costing(tagsIn(outcome));
  };
}
