import type { ParsedRecord } from '../../chain/feed.js';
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

/** Reads the text of one JSON value. `null` if all of it is passed over. */
export function jsonReader<V>(
  table: Table<V>,
  options: ObjectOptions<V>,
  /** What else may be wrong with text that is not JSON. */
  otherCause = '',
): (text: string) => ParsedRecord<V> | Issue | null {
  const readItem = itemReader(table, options, 'JSON');
  return (text) => {
    const digits = withDigits(text);
    const json = tryJson(text);
    if (json !== undefined) return readItem(json, digits);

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
