import { isPlain } from '../../helpers/objects.js';
import { show, showAll } from '../../helpers/show.js';
import { usageError } from '../../helpers/usage.js';
import { customIssue, Issue } from '../../kind/issue.js';
import { looseName } from '../names.js';
import type { Column, Layout } from './layout.js';
import type { FullCsvOptions } from './options.js';

/** The default name of the column that holds the tag. */
export const TAG = 'tag';

/** What often follows the name of a column, as in `Amount (£)` or `Speed [m/s]`. */
const UNIT = /[([][^([]*$/;

/** The name by which a header knows a column. A value that is no record is called `value`. */
export const fieldName = ({ name }: Column): string => name ?? 'value';

/** What a header makes of a name. One of nothing but spaces, `_` and `-` must be exact. */
export const keyOf = (name: string): string => looseName(name) || name;

/** Whether two names are the same to a header. */
export const alike = (a: string, b: string): boolean => a === b || keyOf(a) === keyOf(b);

/** Adds an item to the list of its key. */
export function addTo<T>(lists: Map<string, T[]>, key: string, item: T): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

/** The same for two rows that have the same names, in any order. */
const spelling = (names: readonly string[]): string =>
  JSON.stringify(names.filter(Boolean).map(looseName).sort());

/** Throws unless the `columns` option maps names to fields that exist. */
export function assertColumns<V>(
  { columns = {} }: FullCsvOptions<V>,
  layouts: readonly Layout[],
): void {
  if (!isPlain(columns)) {
    throw usageError('columns', 'an object from column names to fields', columns);
  }
  const fields = new Set(layouts.flatMap(({ named }) => named.map(fieldName)));
  for (const field of Object.values(columns)) {
    if (!fields.has(field)) {
      throw usageError('columns', `one of the fields ${showAll([...fields])}`, field);
    }
  }
}

/** A header row: which column holds the tag, and which holds each field. */
export class Header<V> {
  readonly #names: ReadonlySet<string>;
  readonly #keys: readonly string[];
  #spelling: string | undefined;
  /** The index of the tag's column; `undefined` if every row has the one tag that there is. */
  readonly tagAt: number | Issue | undefined;
  /** A cell that holds a tag rather than a name, or -1. */
  ownTagAt = -1;

  constructor(
    readonly cells: readonly string[],
    private readonly options: FullCsvOptions<V>,
    private readonly layouts: readonly Layout[],
  ) {
    this.#names = new Set(cells);
    this.#keys = cells.map(keyOf);
    this.tagAt = this.#findTag();
  }

  #findTag(): number | Issue | undefined {
    const { tagColumn, tags } = this.options;
    if (typeof tagColumn === 'number') return tagColumn;
    if (tagColumn !== undefined) {
      return (
        this.#only(this.#called(tagColumn)) ??
        customIssue(`tagColumn is ${show(tagColumn)}, but ${this.listing()}.`)
      );
    }
    if (this.layouts.length === 1 && tags === undefined) return undefined;
    const isField = this.layouts.some(({ named }) =>
      named.some((column) => alike(fieldName(column), TAG)),
    );
    return isField ? 0 : (this.#only(this.#called(TAG)) ?? 0);
  }

  /** For each of a layout's fields, the index of its column, if there is one, and only one. */
  placesOf({ named }: Layout): (number | Issue | undefined)[] {
    const fields = new Set(named.map(fieldName));
    const mapping = Object.entries(this.options.columns ?? {}).filter(([, to]) => fields.has(to));
    const mappedExactly = new Map(mapping);
    const mappedLoosely = new Map(mapping.reverse().map(([from, to]) => [keyOf(from), to]));
    const similar = new Map<string, string[]>();
    for (const field of fields) addTo(similar, keyOf(field), field);
    // A name that fits exactly is not also taken for one that only resembles it.
    const fitting = (cell: string, at: number): string[] =>
      fields.has(cell) ? [cell] : (similar.get(this.#keys[at] ?? '') ?? []);

    const mapped = new Map<string, number[]>();
    const fitted = new Map<string, number[]>();
    this.cells.forEach((cell, at) => {
      if (at === this.ownTagAt) return;
      const to = mappedExactly.get(cell) ?? mappedLoosely.get(this.#keys[at] ?? '');
      if (to !== undefined) addTo(mapped, to, at);
      else for (const field of fitting(cell, at)) addTo(fitted, field, at);
    });

    return [...fields].map((field) => {
      const at = this.#only(mapped.get(field) ?? fitted.get(field) ?? []);
      if (typeof at !== 'number' || mapped.has(field)) return at;
      const cell = this.cells[at] ?? '';
      const rival = fitting(cell, at).find((name) => name !== field);
      if (rival === undefined) return at;
      return customIssue(
        `the column ${show(cell)} fits the field ${show(rival)} too. Choose with columns.`,
      );
    });
  }

  /** The first of some fields without a column that seems meant to have one, and why. */
  suspectAmong(
    missing: readonly Column[],
    used: ReadonlySet<number>,
  ): [Column, string] | undefined {
    if (missing.length === 0) return undefined;
    const sources = new Map<string, string[]>();
    for (const [from, to] of Object.entries(this.options.columns ?? {})) addTo(sources, to, from);
    const unused = new Map<string, string[]>();
    this.cells.forEach((cell, at) => {
      if (!used.has(at)) addTo(unused, keyOf(cell.replace(UNIT, '')), cell);
    });

    for (const column of missing) {
      const field = fieldName(column);
      const from = sources.get(field);
      if (from) {
        const hint = 'Correct that name, or leave it out.';
        return [column, `columns takes it from ${showAll(from)}, but ${this.listing()}. ${hint}`];
      }
      const near = unused.get(keyOf(field))?.[0];
      if (near !== undefined && !alike(near, field)) {
        const hint = `Pass columns: { ${show(near)}: ${show(field)} }, or rename the field.`;
        return [column, `it has no column, but ${show(near)} is nearly its name. ${hint}`];
      }
    }
    return undefined;
  }

  /** Whether the tag's column is called `tag`, or what `tagColumn` says. */
  get namesTag(): boolean {
    const { tagColumn } = this.options;
    if (typeof tagColumn === 'number') return alike(this.cells[tagColumn] ?? '', TAG);
    return this.#called(tagColumn ?? TAG).length > 0;
  }

  /** How many fields and tag columns it names, and whether the rows of some tag could be read. */
  rate(): { hits: number; complete: boolean } {
    const { tagColumn = TAG } = this.options;
    const found = new Set<unknown>(typeof tagColumn === 'string' ? this.#called(tagColumn) : []);
    if (typeof tagColumn === 'number' && this.namesTag) found.add(tagColumn);
    const filled = this.layouts.filter(({ named }) =>
      named.some(({ rules }) => rules.type !== 'null'),
    );
    const readable = filled.filter((layout) => {
      const places = this.placesOf(layout);
      for (const at of places) if (at !== undefined) found.add(at);
      const lacks = layout.named.some(
        ({ optional }, index) => !optional && places[index] === undefined,
      );
      return !lacks && places.some((at) => at !== undefined);
    });
    const complete = filled.length === 0 ? found.size > 0 : readable.length > 0;
    return { hits: found.size, complete: complete && !(this.tagAt instanceof Issue) };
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
    return spelling(cells) === (this.#spelling ??= spelling(this.cells));
  }

  listing(): string {
    return `the header has only ${showAll(this.cells.filter(Boolean))}`;
  }

  #called(name: string): number[] {
    const wanted = keyOf(name);
    return this.#keys.flatMap((key, at) => (key === wanted ? [at] : []));
  }

  #only(indexes: readonly number[]): number | Issue | undefined {
    if (indexes.length < 2) return indexes[0];
    const names = showAll(indexes.map((at) => this.cells[at]));
    return customIssue(
      `the columns ${names} all fit. Choose one with columns, or rename the others.`,
    );
  }
}
