import { show } from '../../../helpers/show.js';
import { blankRecord, unknownField } from '../../../kind/fields.js';
import { customIssue, Issue } from '../../../kind/issue.js';
import { alike, fieldName, TAG, type Header } from '../header.js';
import { inColumn, type Column, type Layout } from '../layout.js';
import type { CellReader, Notation } from './cells.js';
import { PlainReader } from './plain.js';
import type { Row } from './row.js';
import { absent } from './values.js';

/** Reads the values of one tag from rows whose columns a header names. */
export class NamedReader<V> {
  /** The fast path for plain rows, if this tag has one. */
  readonly plain: PlainReader | undefined;
  /** The fields that have a column. */
  readonly #columns: (Column & { at: number; read: CellReader })[] = [];
  /** Those that have none, and need none. */
  readonly #missing: Column[] = [];
  readonly #blank: Record<string, unknown> | undefined;
  /** For a record that refuses unknown fields, the columns that must be empty. */
  readonly #refused: number[];
  /** Makes the issue of every row, if the header does not serve this tag. */
  readonly #unfit: (() => Issue) | undefined;

  constructor(
    readonly layout: Layout,
    private readonly header: Header<V>,
    notation: Notation,
  ) {
    const own = layout.slot.rules;
    const { fields, extra } = own.type === 'record' ? own : {};
    this.#blank = fields && blankRecord(fields);
    const places = header.placesOf(layout);
    const noColumn = (column: Column): [Column, string] => {
      const hint = `Name its column with columns: { '…': ${show(fieldName(column))} }${fields ? '' : ', or use kind.record'}.`;
      return [column, `it has no column: ${header.listing()}. ${hint}`];
    };
    let unfit: [Column, string] | undefined;
    const missing = this.#missing;
    for (const [index, column] of layout.named.entries()) {
      const at = places[index];
      if (typeof at === 'number') {
        this.#columns.push({ ...column, at, read: notation.readerOf(column.rules) });
      } else if (at) unfit ??= [column, at.reason()];
      else if (!column.optional) unfit ??= noColumn(column);
      else if (column.rules.type !== 'null') missing.push(column);
    }
    const used = new Set(this.#columns.map(({ at }) => at));
    unfit ??= header.suspectAmong(missing, used);
    // Other optional fields may have no column, but a record of nothing but nulls is a mistake.
    if (used.size === 0 && missing[0]) unfit ??= noColumn(missing[0]);
    this.#unfit = unfit && (() => inColumn(customIssue(unfit[1]), unfit[0]));

    const isUsed = (name: string, at: number): boolean =>
      (header.tagAt === undefined ? alike(name, TAG) : at === header.tagAt) || used.has(at);
    this.#refused =
      extra === 'refuse' ? header.cells.flatMap((name, at) => (isUsed(name, at) ? [] : [at])) : [];
    const fast =
      !unfit && this.#refused.length === 0 && missing.every((one) => absent(one) === null);
    this.plain = fast ? PlainReader.for(layout, this.#columns, header.cells.length) : undefined;
  }

  columnAt(index: number): Column | undefined {
    return this.#columns.find(({ at }) => at === index);
  }

  /** The index of the cell of the last field; -1 if it has no column, or another field's follows. */
  lastCellAt(): number {
    const last = this.#columns.at(-1);
    if (!last || last.name !== this.layout.named.at(-1)?.name) return -1;
    return this.#columns.some(({ at }) => at > last.at) ? -1 : last.at;
  }

  /** The row's value, or an `Issue`. */
  read({ cells, delimiter, padding }: Row): unknown {
    if (this.#unfit) return this.#unfit();
    const names = this.header.cells;
    if (cells.length - padding > names.length && cells.slice(names.length).some(Boolean)) {
      const counts = `the row has ${cells.length - padding}, and the header ${names.length}`;
      return customIssue(
        `too many cells: ${counts}. A cell that holds the delimiter needs quotes.`,
      );
    }
    for (const at of this.#refused) {
      if (cells[at]) return unknownField(names[at] ?? '', cells[at], 'refuse');
    }

    const record = this.#blank && { ...this.#blank };
    let value: unknown = null;
    for (const column of this.#columns) {
      const cell = cells[column.at];
      value = cell === undefined ? absent(column) : column.read(cell, delimiter, true);
      if (value instanceof Issue) return inColumn(value, column);
      if (record && column.name !== undefined) record[column.name] = value;
    }
    for (const column of this.#missing) {
      if (record && column.name !== undefined) record[column.name] = absent(column);
    }
    return record ?? value;
  }
}
