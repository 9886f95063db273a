import { alike, fieldName, TAG } from '../header.js';
import type { Layout } from '../layout.js';
import type { FullCsvOptions } from '../options.js';

/** The one table in which `header: true` writes every tag. */
export interface TablePlan {
  readonly names: readonly string[];
  readonly tagAt: number;
  /** For each layout, the index of each field's column. */
  readonly places: readonly (readonly number[])[];
}

/** The tag's column, then one for each field. Fields of different tags share a column by name. */
export function planTable<V>(
  layouts: readonly Layout[],
  { tagColumn = 0, columns = {} }: FullCsvOptions<V>,
): TablePlan {
  const tagName = typeof tagColumn === 'string' ? tagColumn : TAG;
  const names = [tagName];
  const places = layouts.map(({ named, slot }) => {
    const used: number[] = [];
    // It has no field, and needs no column.
    if (slot.rules.sort === 'null') return used;
    for (const field of named.map(fieldName)) {
      const name = Object.entries(columns).find(([, to]) => to === field)?.[0] ?? field;
      const shared = names.includes(name)
        ? names.indexOf(name)
        : names.findIndex((other, at) => !used.includes(at) && alike(other, name));
      used.push(shared < 0 ? names.push(name) - 1 : shared);
    }
    return used;
  });

  if (typeof tagColumn === 'string') return { names, tagAt: 0, places };
  const others = names.slice(1);
  while (others.length < tagColumn) others.push('');
  others.splice(tagColumn, 0, tagName);
  const moved = (at: number): number => (at === 0 ? tagColumn : at <= tagColumn ? at - 1 : at);
  return { names: others, tagAt: tagColumn, places: places.map((used) => used.map(moved)) };
}
