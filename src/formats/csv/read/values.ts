import { show } from '../../../helpers/show.js';
import { blankRecord } from '../../../kind/fields.js';
import { ambiguity, customIssue, isAmbiguity, Issue, mismatch } from '../../../kind/issue.js';
import { inColumn, type Column, type Layout } from '../layout.js';
import { TRAITS } from '../traits.js';
import type { CellReader, Notation } from './cells.js';
import { PlainReader } from './plain.js';
import type { Row } from './row.js';

/** The cells that read as a list's items, and the issue of the one that ended them, if any did. */
interface ItemRun {
  readonly items: unknown[];
  readonly stop: Issue | undefined;
}

const NO_RUN: ItemRun = { items: [], stop: undefined };

/** The value of a column that a row does not reach. */
export function absent({ optional, rules }: Column): unknown {
  if (rules.absent) return rules.absent();
  return optional ? null : customIssue('too few cells: the row ends before this value.');
}

/** Reads the values of one tag from rows whose cells come in the order of its fields. */
export class ValueReader {
  /** The fast path for plain rows, if this tag has one. */
  readonly plain: PlainReader | undefined;
  readonly #columns: (Column & { read: CellReader })[];
  readonly #blank: Record<string, unknown> | undefined;
  /** How many cells the list must leave: enough to reach the last required field. */
  readonly #reserved: number;

  /** The cell at which the value starts. A tag in the first cell is left there, and others cut out. */
  private readonly from: number;

  constructor(
    readonly layout: Layout,
    tagAt: number,
    notation: Notation,
  ) {
    const { columns, slot, listAt } = layout;
    this.from = tagAt === 0 && !layout.keepTag ? 1 : 0;
    this.#columns = columns.map(({ name, rules, spread, optional }) => {
      return { name, rules, spread, optional, read: notation.readerOf(rules) };
    });
    const skipped = layout.keepTag ? Infinity : tagAt;
    const placed = this.#columns.map((column, at) => ({
      ...column,
      at: at < skipped ? at : at + 1,
    }));
    const width = columns.length + (layout.keepTag ? 0 : 1);
    this.plain = listAt < 0 && tagAt < width ? PlainReader.for(layout, placed, width) : undefined;
    this.#blank = slot.rules.type === 'record' ? blankRecord(slot.rules.fields) : undefined;
    const lastRequired = columns.map(({ optional }) => optional).lastIndexOf(false);
    this.#reserved = Math.max(lastRequired - listAt, 0);
  }

  /** The column of the cell at `index`, as far as that is known without reading the row. */
  columnAt(index: number): Column | undefined {
    const { listAt } = this.layout;
    return listAt >= 0 && index - this.from > listAt ? undefined : this.#columns[index - this.from];
  }

  /** The index of the cell of the last field, in a row that starts like this; -1 if it is not known. */
  lastCellAt(cells: readonly string[]): number {
    const count = this.layout.listAt < 0 ? 1 : this.#length(cells, ',');
    return count instanceof Issue ? -1 : this.from + this.#columns.length - 2 + count;
  }

  /** The row's value, or an `Issue`. */
  read(row: Row): unknown {
    const { listAt, lengthAt } = this.layout;
    // An index of -1 would be looked up as a name, which is slow.
    const list = listAt >= 0 && this.#columns[listAt];
    if (!list) return this.#fill(row, NO_RUN, 0, true);
    if (lengthAt >= 0) return this.#withLength(row, list.read);
    // `(12)` after a list of numbers is the text field that follows, if the row can be read so.
    const value = this.#withList(row, list.read, false);
    return value instanceof Issue ? this.#withList(row, list.read, true) : value;
  }

  #length(cells: readonly string[], delimiter: string): number | Issue {
    const column = this.#columns[this.layout.lengthAt];
    const cell = cells[this.from + this.layout.lengthAt];
    const count =
      column && (cell === undefined ? absent(column) : column.read(cell, delimiter, true));
    if (count === null) return 0;
    if (typeof count === 'number' && Number.isInteger(count) && count >= 0) return count;
    return inColumn(count instanceof Issue ? count : mismatch('a count of items', cell), column);
  }

  #withLength(row: Row, read: CellReader): unknown {
    const count = this.#length(row.cells, row.delimiter);
    if (count instanceof Issue) return count;
    const { listAt, lengthAt } = this.layout;
    const end = this.from + listAt + count;
    if (count > 0 && end > row.cells.length) {
      const found = Math.max(row.cells.length - this.from - listAt, 0);
      const sentence = `too few cells: ${show(this.#columns[lengthAt]?.name)} says ${count} items, but the row ends after ${found}.`;
      return inColumn(customIssue(sentence), this.#columns[listAt]);
    }
    const run = this.#run(row, read, end, true);
    return run.stop ?? this.#fill(row, run, count, true);
  }

  #withList(row: Row, read: CellReader, wide: boolean): unknown {
    const { listAt, keepEmpty } = this.layout;
    const used = row.cells.length - (keepEmpty ? 0 : row.padding);
    const rules = this.#columns[listAt]?.rules;
    const schema = rules && TRAITS[rules.type].tries ? rules : undefined;
    // A word in the last cell is the last field, and to try it as an item would only make an issue.
    const endsInWord =
      this.#reserved > 0 && !schema && row.padding === 0 && !/\d/.test(row.cells[used - 1] ?? '');
    const run = this.#run(row, read, endsInWord ? used - 1 : used, wide);
    const take = (cells: number): number =>
      Math.min(run.items.length, Math.max(cells - this.from - listAt - this.#reserved, 0));
    // What a schema makes of a cell that the required fields need does not matter.
    const spared = schema && this.from + listAt + run.items.length >= used - this.#reserved;
    const value = this.#fill(row, spared ? { ...run, stop: undefined } : run, take(used), wide);
    if (take(row.cells.length) === take(used)) return value;

    // The empty cells at the end are padding, or else they are the last required fields.
    const other = this.#fill(row, run, take(row.cells.length), wide);
    if (other instanceof Issue) return value;
    if (value instanceof Issue || run.stop) return other;
    if (!(read('', row.delimiter, wide) instanceof Issue)) return value;
    // Stored rows count on the same for a schema that coerces '', though that is no item.
    if (schema && !(schema.decode('') instanceof Issue)) return value;
    const hint = 'If it may be empty, make it kind.optional or write "".';
    const ambiguous = ambiguity(
      `it may be empty, or the last filled cell of a padded row. ${hint}`,
    );
    return inColumn(ambiguous, this.#columns[listAt + this.#reserved]);
  }

  #run({ cells, delimiter }: Row, read: CellReader, end: number, wide: boolean): ItemRun {
    const { listAt } = this.layout;
    const items: unknown[] = [];
    for (let at = this.from + listAt; at < end; at++) {
      const item = read(cells[at] ?? '', delimiter, wide);
      if (item instanceof Issue) {
        return { items, stop: inColumn(item.at(items.length), this.#columns[listAt]) };
      }
      items.push(item);
    }
    return { items, stop: undefined };
  }

  /** Fills the columns in order, the list with the first `count` items of `run`. */
  #fill({ cells, delimiter }: Row, run: ItemRun, count: number, wide: boolean): unknown {
    const record = this.#blank && { ...this.#blank };
    let value: unknown;
    let at = this.from;
    for (const column of this.#columns) {
      if (column.spread) {
        const { items, stop } = run;
        if (stop && count === items.length && this.#endsTooSoon(cells, at + count, stop)) {
          return stop;
        }
        value = count === items.length ? items : items.slice(0, count);
        at += count;
      } else {
        const cell = cells[at++];
        value = cell === undefined ? absent(column) : column.read(cell, delimiter, wide);
        if (value instanceof Issue) return inColumn(value, column);
      }
      if (record && column.name !== undefined) record[column.name] = value;
    }
    for (; at < cells.length; at++) if (cells[at] !== '') return this.#tooMany(cells[at]);
    return record ?? value;
  }

  #tooMany(cell: string | undefined): Issue {
    const last = this.#columns.at(-1)?.name;
    const after = last === undefined ? 'the value' : `the last field, ${show(last)}`;
    const rest = `layouts: { ${show(this.layout.slot.tag)}: { rest: true } }`;
    const hint = `To keep the rest of the row as its text, pass ${rest}. With header: true, unknown columns are ignored.`;
    return customIssue(`too many cells: ${show(cell)} comes after ${after}. ${hint}`);
  }

  /** Whether the cell that ended the list is a bad item, rather than the field that follows it. */
  #endsTooSoon(cells: readonly string[], end: number, stop: Issue): boolean {
    const following = this.#columns.length - 1 - this.layout.listAt;
    return isAmbiguity(stop) || following === 0 || cells.slice(end + following).some(Boolean);
  }
}
