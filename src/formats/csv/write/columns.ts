import { addTo, fieldName, keyOf, TAG } from '../header.js';
import type { Layout } from '../layout.js';
import type { FullCsvOptions } from '../options.js';

/** The columns under which `header: true` writes every tag. */
export interface ColumnPlan {
  readonly names: readonly string[];
  readonly tagAt: number;
  /** For each layout, the index of each field's column. */
  readonly places: readonly (readonly number[])[];
}

/** The tag's column, then one for each field. Fields of different tags share a column by name. */
export function planColumns<V>(
  layouts: readonly Layout[],
  { tagColumn = 0, columns = {} }: FullCsvOptions<V>,
): ColumnPlan {
  const tagName = typeof tagColumn === 'string' ? tagColumn : TAG;
  const names = [tagName];
  const exact = new Map([[tagName, 0]]);
  const similar = new Map([[keyOf(tagName), [0]]]);
  const renamed = new Map(
    Object.entries(columns)
      .reverse()
      .map(([name, field]) => [field, name]),
  );
  function add(name: string): number {
    exact.set(name, names.length);
    addTo(similar, keyOf(name), names.length);
    return names.push(name) - 1;
  }

  const places = layouts.map(({ named, slot }) => {
    // It has no field, and needs no column.
    if (slot.rules.type === 'null') return [];
    const used = new Set<number>();
    return named.map(fieldName).map((field) => {
      const name = renamed.get(field) ?? field;
      const at =
        exact.get(name) ?? similar.get(keyOf(name))?.find((other) => !used.has(other)) ?? add(name);
      used.add(at);
      return at;
    });
  });

  if (typeof tagColumn === 'string') return { names, tagAt: 0, places };
  const others = names.slice(1);
  while (others.length < tagColumn) others.push('');
  others.splice(tagColumn, 0, tagName);
  const moved = (at: number): number => (at === 0 ? tagColumn : at <= tagColumn ? at - 1 : at);
  return { names: others, tagAt: tagColumn, places: places.map((used) => used.map(moved)) };
}
