import { attempt } from '../../kind/conversions.js';
import { Fault } from '../../kind/fault.js';
import type { Slot, Table } from '../../kind/table.js';
import { isPlain } from '../../helpers/objects.js';
import { showAll } from '../../helpers/show.js';
import { misuse } from '../../helpers/usage.js';
import type { CsvOptions } from './options.js';

/** The two ways between the cell that says what a row is and its tag. */
export interface TagCells {
  read(cell: string): Slot | Fault;
  write(slot: Slot): string;
}

/** What is left of a tag when a person changes its case, or a spreadsheet takes it for a number. */
const loose = (cell: string): string => cell.toLowerCase().replace(/^0*([1-9]\d*|0)(\.0)?$/, '$1');

export function tagCells<V>(table: Table<V>, tags: CsvOptions<V>['tags'] = {}): TagCells {
  if (typeof tags !== 'function' && !isPlain(tags)) {
    throw misuse('tags', 'an object or a function', tags);
  }
  const named = typeof tags === 'function' ? [] : Object.entries(tags);
  const exact = new Map(named.map(([cell, tag]) => [cell, table.slot(tag)]));
  const cells = new Map([...exact].reverse().map(([cell, slot]) => [slot, cell]));
  for (const slot of table.slots) {
    if (!cells.has(slot) && !exact.has(slot.tag)) exact.set(slot.tag, slot);
  }

  // `null` where more than one tag fits.
  const near = new Map<string, Slot | null>();
  for (const [cell, slot] of exact) {
    const key = loose(cell);
    near.set(key, near.has(key) && near.get(key) !== slot ? null : slot);
  }

  const expected = `one of the record types ${showAll([...exact.keys()])}`;
  const find = (name: unknown, cell: string): Slot | Fault =>
    (typeof name === 'string' && (exact.get(name) ?? near.get(loose(name)))) ||
    new Fault(expected, cell);

  return {
    read: (cell) =>
      typeof tags === 'function'
        ? attempt(expected, cell, () => find(tags(cell), cell))
        : find(cell, cell),
    write: (slot) => cells.get(slot) ?? slot.tag,
  };
}
