// Which rows the writer must read back. A row is safe when each of its cells has one place and one
// reading, whatever the other cells and rows hold.
import { isObject, isPlain } from '../../../helpers/objects.js';
import { missingIn, required, type Rules } from '../../../kind/rules.js';
import { DELIMITERS } from '../delimiter.js';
import type { Column, Layout } from '../layout.js';
import type { FullCsvOptions } from '../options.js';
import { TRAITS } from '../traits.js';

/** Says whether a value, whose cells could all be written, is sure to round-trip. */
export type SafetyTest = (value: unknown) => boolean;

export const NEVER_SAFE: SafetyTest = () => false;

/** The test for each layout. */
export function safetyTests<V>(
  layouts: readonly Layout[],
  options: FullCsvOptions<V>,
): SafetyTest[] {
  const { delimiter = ',', comment, decimal, header, prepare, tags, tagColumn = 0 } = options;
  const columnsOf = (layout: Layout): readonly Column[] => (header ? layout.named : layout.columns);
  const simple = layouts.map((layout) => isSimple(layout, columnsOf(layout), tagColumn === 0));
  // The user's functions may do anything. And where the decimal sign is open, a cell that is tried
  // as a number in a risky row can change how the numbers of all others are read.
  const signIsOpen = decimal === undefined && delimiter !== ',';
  // Quotes are what keeps a cell from being taken for something else.
  const lacksQuotes = options.quotes === false || comment?.startsWith('"');
  const open =
    lacksQuotes ||
    prepare ||
    typeof tags === 'function' ||
    !DELIMITERS.includes(delimiter) ||
    (signIsOpen && simple.includes(false));
  return layouts.map((layout, at) =>
    open || !simple[at] ? NEVER_SAFE : testOf(layout, columnsOf(layout)),
  );
}

function isSimple(
  { keepTag, keepEmpty, rest, lengthAt }: Layout,
  columns: readonly Column[],
  tagLeads: boolean,
): boolean {
  if (keepTag || keepEmpty || rest || lengthAt >= 0) return false;
  // Where a list ends is clear only if it is last in the row, and none of its cells can be empty.
  return columns.every(({ rules, spread }, at) =>
    spread
      ? tagLeads && at === columns.length - 1 && TRAITS[rules.type].safeItem
      : hasOneReading(rules),
  );
}

function hasOneReading(rules: Rules): boolean {
  if (missingIn(rules)) return false;
  const kind = required(rules);
  if (kind.type === 'oneOf') return [...kind.choices].every((choice) => typeof choice === 'string');
  return TRAITS[kind.type].stable === true;
}

/** What is left to go wrong lies in the value: a class, or a property that has no cell. */
function testOf({ slot }: Layout, columns: readonly Column[]): SafetyTest {
  if (slot.rules.type !== 'record') return isBare;
  const names = columns.map(({ name }) => name);
  const known = new Set(names);
  return (value) => {
    if (!isObject(value) || !isPlain(value)) return false;
    let count = 0;
    for (const name in value) {
      if ((names[count++] !== name && !known.has(name)) || !isBare(value[name])) return false;
    }
    return count === names.length;
  };
}

function isBare(value: unknown): boolean {
  if (!isObject(value)) return true;
  const prototype: unknown = Object.getPrototypeOf(value);
  return (
    prototype === Array.prototype ||
    (prototype === Date.prototype && Object.keys(value).length === 0)
  );
}
