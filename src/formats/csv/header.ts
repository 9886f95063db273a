import { isPlain } from '../../helpers/objects.js';
import { show, showAll } from '../../helpers/show.js';
import { misuse } from '../../helpers/usage.js';
import { looseName } from '../names.js';
import { Problem } from '../problem.js';
import type { Column, Layout } from './layout.js';
import type { FullCsvOptions } from './options.js';

/** The default name of the column that holds the tag. */
export const TAG = 'tag';

/** What often follows the name of a column, as in `Amount (£)` or `Speed [m/s]`. */
const UNIT = /[([][^([]*$/;

/** The name by which a header knows a column. A value that is no record is called `value`. */
export const fieldName = ({ name }: Column): string => name ?? 'value';

/** Whether two names are the same to a header. One of nothing but spaces, `_` and `-` must be exact. */
export const alike = (a: string, b: string): boolean =>
  a === b || (looseName(a) === looseName(b) && looseName(a) !== '');

/** Throws unless the `columns` option maps names to fields that exist. */
export function needColumns<V>(
  { columns = {} }: FullCsvOptions<V>,
  layouts: readonly Layout[],
): void {
  if (!isPlain(columns)) throw misuse('columns', 'an object from column names to fields', columns);
  const fields = [...new Set(layouts.flatMap(({ named }) => named.map(fieldName)))];
  for (const field of Object.values(columns)) {
    if (!fields.includes(field)) {
      throw misuse('columns', `one of the fields ${showAll(fields)}`, field);
    }
  }
}

/** A header row: which column holds the tag, and which holds each field. */
export class Header<V> {
  readonly #names: ReadonlySet<string>;
  /** The index of the tag's column; `undefined` if every row has the one tag that there is. */
  readonly tagAt: number | Problem | undefined;
  /** A cell that holds a tag rather than a name, or -1. */
  ownTagAt = -1;

  constructor(
    readonly cells: readonly string[],
    private readonly options: FullCsvOptions<V>,
    private readonly layouts: readonly Layout[],
  ) {
    this.#names = new Set(cells);
    this.tagAt = this.#findTag();
  }

  #findTag(): number | Problem | undefined {
    const { tagColumn, tags } = this.options;
    if (typeof tagColumn === 'number') return tagColumn;
    if (tagColumn !== undefined) {
      return (
        this.#only(this.#where((cell) => alike(cell, tagColumn))) ??
        new Problem(`tagColumn is ${show(tagColumn)}, but ${this.listing()}.`)
      );
    }
    if (this.layouts.length === 1 && tags === undefined) return undefined;
    const isField = this.layouts.some(({ named }) =>
      named.some((column) => alike(fieldName(column), TAG)),
    );
    return isField ? 0 : (this.#only(this.#where((cell) => alike(cell, TAG))) ?? 0);
  }

  /** The index of the column of one of a layout's fields, if there is one, and only one. */
  find({ named }: Layout, column: Column): number | Problem | undefined {
    const field = fieldName(column);
    const fields = named.map(fieldName);
    const mapping = Object.entries(this.options.columns ?? {}).filter(([, to]) =>
      fields.includes(to),
    );
    // A name that fits exactly is not also taken for one that only resembles it.
    const mappedTo = (cell: string): string | undefined =>
      (mapping.find(([from]) => from === cell) ?? mapping.find(([from]) => alike(from, cell)))?.[1];
    const mapped = this.#where((cell) => mappedTo(cell) === field);
    if (mapped.length > 0) return this.#only(mapped);

    const fits = (cell: string, name: string): boolean =>
      fields.includes(cell) ? cell === name : alike(cell, name);
    const at = this.#only(this.#where((cell) => mappedTo(cell) === undefined && fits(cell, field)));
    const cell = typeof at === 'number' ? this.cells[at] : undefined;
    const rival =
      cell === undefined ? undefined : fields.find((name) => name !== field && fits(cell, name));
    if (rival === undefined) return at;
    return new Problem(
      `the column ${show(cell)} fits the field ${show(rival)} too. Choose with columns.`,
    );
  }

  /** For a field that has no column: a sign that it was meant to have one, as a sentence. */
  doubtAbout(column: Column, used: readonly number[]): string | undefined {
    const field = fieldName(column);
    const named = Object.entries(this.options.columns ?? {}).filter(([, to]) => to === field);
    if (named.length > 0) {
      return `columns takes it from ${showAll(named.map(([from]) => from))}, but ${this.listing()}. Correct that name, or leave it out.`;
    }
    const near = this.cells.find(
      (cell, at) => !used.includes(at) && alike(cell.replace(UNIT, ''), field),
    );
    if (near === undefined || alike(near, field)) return undefined;
    return `it has no column, but ${show(near)} is nearly its name. Pass columns: { ${show(near)}: ${show(field)} }, or rename the field.`;
  }

  /** How many fields and tag columns it names, and whether the rows of some tag could be read. */
  rate(): { hits: number; complete: boolean } {
    const found = new Set<unknown>();
    const { tagColumn = TAG } = this.options;
    if (typeof tagColumn === 'string') {
      for (const at of this.#where((cell) => alike(cell, tagColumn))) found.add(at);
    }
    const filled = this.layouts.filter(({ named }) =>
      named.some(({ rules }) => rules.sort !== 'null'),
    );
    const readable = filled.filter((layout) => {
      const places = layout.named.map((column) => this.find(layout, column));
      for (const at of places) if (at !== undefined) found.add(at);
      const lacks = layout.named.some(
        ({ optional }, index) => !optional && places[index] === undefined,
      );
      return !lacks && places.some((at) => at !== undefined);
    });
    const complete = filled.length === 0 ? found.size > 0 : readable.length > 0;
    return { hits: found.size, complete: complete && !(this.tagAt instanceof Problem) };
  }

  /** Whether a cell is empty or one of these names, so that its row might be a header. */
  mayHold(cell: string): boolean {
    return cell === '' || this.#names.has(cell);
  }

  /** A quick test: whether a row has nothing but these names, spelt as they are here. */
  hasOnlyNames(cells: readonly string[]): boolean {
    return cells.every((cell) => this.mayHold(cell));
  }

  /** Whether a row has the same names, in any order, as where files were joined. */
  isRepeatedIn(cells: readonly string[]): boolean {
    const key = (names: readonly string[]): string =>
      JSON.stringify(names.filter(Boolean).map(looseName).sort());
    return key(cells) === key(this.cells);
  }

  listing(): string {
    return `the header has only ${showAll(this.cells.filter(Boolean))}`;
  }

  #where(test: (cell: string) => boolean): number[] {
    return this.cells.flatMap((cell, at) => (at !== this.ownTagAt && test(cell) ? [at] : []));
  }

  #only(indexes: readonly number[]): number | Problem | undefined {
    if (indexes.length < 2) return indexes[0];
    const names = showAll(indexes.map((at) => this.cells[at]));
    return new Problem(
      `the columns ${names} all fit. Choose one with columns, or rename the others.`,
    );
  }
}
