import { blankRecord } from '../../kind/record.js';
import { Fault } from '../../kind/fault.js';
import type { Rules } from '../../kind/kind.js';
import { show } from '../../helpers/show.js';
import { Doubt, Problem } from '../problem.js';
import type { CellReader, Notation } from './cells.js';
import { columnsOf, inColumn, type Column } from './layout.js';
import type { Row } from './rows.js';

/** The cells that read as a list's items, and the fault of the one that ended them, if any did. */
interface Run {
  readonly items: unknown[];
  readonly stop?: Fault;
}

const NO_RUN: Run = { items: [] };

/** Reads the values of one kind from rows whose tag cell has been taken out. */
export class ValueReader {
  readonly #columns: (Column & { read: CellReader })[];
  readonly #blank: Record<string, unknown> | undefined;
  readonly #listAt: number;
  /** How many cells the list must leave: enough to reach the last required field. */
  readonly #reserved: number;

  constructor(rules: Rules, notation: Notation) {
    this.#columns = columnsOf(rules).map((column) => ({
      ...column,
      read: notation.readerOf(column.rules),
    }));
    this.#blank = rules.fields && blankRecord(rules.fields);
    this.#listAt = this.#columns.findIndex(({ spread }) => spread);
    const lastRequired = this.#columns.map(({ optional }) => optional).lastIndexOf(false);
    this.#reserved = Math.max(lastRequired - this.#listAt, 0);
  }

  /** The column of the cell at `index`, as far as that is known without reading the row. */
  columnAt(index: number): Column | undefined {
    return this.#listAt >= 0 && index > this.#listAt ? undefined : this.#columns[index];
  }

  /** The row's value, or a `Fault`. */
  read(row: Row): unknown {
    // An index of -1 would be looked up as a name, which is slow.
    const list = this.#listAt >= 0 && this.#columns[this.#listAt];
    if (!list) return this.#fill(row, NO_RUN, 0, true);
    // `(12)` after a list of numbers is the text field that follows, if the row can be read so.
    const value = this.#withList(row, list.read, false);
    return value instanceof Fault ? this.#withList(row, list.read, true) : value;
  }

  #withList(row: Row, read: CellReader, wide: boolean): unknown {
    const used = row.cells.length - row.padding;
    const run = this.#run(row, read, used, wide);
    const take = (cells: number): number =>
      Math.min(run.items.length, Math.max(cells - this.#listAt - this.#reserved, 0));
    const value = this.#fill(row, run, take(used), wide);
    if (take(row.cells.length) === take(used)) return value;

    // The empty cells at the end are padding, or else they are the last required fields.
    const other = this.#fill(row, run, take(row.cells.length), wide);
    if (other instanceof Fault) return value;
    if (value instanceof Fault || run.stop) return other;
    if (!(read('', row.delimiter, wide) instanceof Fault)) return value;
    const mend = 'If it may be empty, make it kind.optional or write "".';
    const doubt = new Doubt(`it may be empty, or the last filled cell of a padded row. ${mend}`);
    return inColumn(doubt, this.#columns[this.#listAt + this.#reserved]);
  }

  #run({ cells, delimiter }: Row, read: CellReader, end: number, wide: boolean): Run {
    const items: unknown[] = [];
    for (let at = this.#listAt; at < end; at++) {
      const item = read(cells[at] ?? '', delimiter, wide);
      if (item instanceof Fault) {
        return { items, stop: inColumn(item.at(items.length), this.#columns[this.#listAt]) };
      }
      items.push(item);
    }
    return { items };
  }

  /** Fills the columns in order, the list with the first `count` items of `run`. */
  #fill({ cells, delimiter }: Row, run: Run, count: number, wide: boolean): unknown {
    const record = this.#blank && { ...this.#blank };
    let value: unknown;
    let at = 0;
    for (const column of this.#columns) {
      const cell = cells[at];
      if (column.spread) {
        if (
          run.stop &&
          count === run.items.length &&
          this.#endsTooSoon(cells, at + count, run.stop)
        ) {
          return run.stop;
        }
        value = run.items.slice(0, count);
      } else if (cell !== undefined) {
        value = column.read(cell, delimiter, wide);
      } else {
        value = column.optional
          ? null
          : new Problem('too few cells: the row ends before this value.');
      }
      if (value instanceof Fault) return inColumn(value, column);
      if (record && column.name !== undefined) record[column.name] = value;
      at += column.spread ? count : 1;
    }
    for (; at < cells.length; at++) {
      if (cells[at] === '') continue;
      const last = this.#columns.at(-1)?.name;
      const after = last === undefined ? 'the value' : `the last field, ${show(last)}`;
      return new Problem(`too many cells: ${show(cells[at])} comes after ${after}.`);
    }
    return record ?? value;
  }

  /** Whether the cell that ended the list is a bad item, rather than the field that follows it. */
  #endsTooSoon(cells: readonly string[], end: number, stop: Fault): boolean {
    const following = this.#columns.length - 1 - this.#listAt;
    return stop instanceof Doubt || following === 0 || cells.slice(end + following).some(Boolean);
  }
}
