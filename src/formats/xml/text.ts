import { detached } from '../../helpers/text.js';
import { Issue, mismatch } from '../../kind/issue.js';
import { integerDigits } from '../../kind/number.js';
import { missingIn, required, type Rules } from '../../kind/rules.js';
import { dateReader, type DateOrder } from '../dates.js';
import { contentOf } from './content.js';
import type { XmlType } from './names.js';

/**
 * Reads an element's text as a value of a kind, within what its declared type means. Gives the value
 * or an `Issue`. With `isTag`, a tag happens to have the type's name, such as `byte`, and not its range.
 * `isEntry` says that the element is as `formatXml` writes it, where no space is layout.
 */
export type TextReader = (
  rules: Rules,
  text: string,
  meaning: XmlType | undefined,
  isTag: boolean,
  isEntry?: boolean,
) => unknown;

export function textReader(dateOrder: DateOrder | undefined): TextReader {
  const readDate = dateReader(dateOrder);
  return (rules, slice, meaning, isTag, isEntry = false) => {
    const text = detached(slice);
    const { type } = required(rules);
    const trimmed = text.trim();
    const content = contentOf(rules);
    const keepsSpaces = content === 'text' || content === 'schema';
    if (missingIn(rules)?.has(isEntry && keepsSpaces ? text : trimmed)) return null;
    if (keepsSpaces) {
      const exact = rules.parse(text);
      return exact instanceof Issue && trimmed !== text ? rules.parse(trimmed) : exact;
    }
    if (trimmed === '') return rules.parse('');
    if (type === 'date') return readDate(trimmed, true);
    if (type === 'bytes' && meaning?.notation === 'hex') return parseHex(trimmed);
    const value = rules.parse(trimmed);
    if (!meaning || !(typeof value === 'number' || typeof value === 'bigint')) return value;
    return (
      rounded(trimmed, value, meaning) ??
      (isTag ? undefined : outOfRange(trimmed, meaning)) ??
      value
    );
  };
}

function parseHex(text: string): Uint8Array | Issue {
  if (text.length % 2 === 1 || /[^\da-f]/i.test(text)) {
    return mismatch('pairs of hex digits', text);
  }
  return new Uint8Array(text.length / 2).map((_, at) =>
    parseInt(text.slice(at * 2, at * 2 + 2), 16),
  );
}

/** The significant digits of a number's text. */
const significant = (text: string): string =>
  /[1-9](?:\d*[1-9])?/.exec(text.replace(/e.*|\D/gi, ''))?.[0] ?? '';

/** Integers and decimals are exact types, so a float must keep all their digits. */
function rounded(text: string, value: number | bigint, meaning: XmlType): Issue | undefined {
  const exact = meaning.range !== undefined || meaning.notation === 'decimal';
  if (!exact || significant(text) === significant(String(value))) return undefined;
  const hint = 'To keep its digits, map the type to a tag of kind.string with types.';
  return mismatch('a number that a float can hold', text, hint);
}

function outOfRange(text: string, meaning: XmlType): Issue | undefined {
  if (!meaning.range) return undefined;
  const [least, greatest] = meaning.range;
  const digits = integerDigits(text);
  const fits = digits !== undefined && BigInt(digits) >= least && BigInt(digits) <= greatest;
  return fits ? undefined : mismatch(`an integer from ${least} to ${greatest}`, text);
}
