// Where a part of a shape lies: for its value in the group, and for its name in an error.
import type { Path } from '../helpers/objects.js';
import type { Draft } from './draft.js';
import type { Step } from './steps.js';

export interface Place {
  /** 0 for the group itself, and more inside it. -1 outside, where values are not kept. */
  readonly depth: number;
  /** Its field, or `undefined` for a list's item. */
  readonly key: string | undefined;
  /** The way to it: field names, and for each list the number of its counter. */
  readonly path: Readonly<Path>;
  /** The step after the group that it is in. */
  readonly exit: Step | undefined;
}

export const OUTSIDE: Place = { depth: -1, key: undefined, path: [], exit: undefined };

/** The place of a field, or of the items that a counter counts. */
export function inside({ depth, path, exit }: Place, segment: string | number): Place {
  const key = typeof segment === 'string' ? segment : undefined;
  return { depth: depth < 0 ? depth : depth + 1, key, path: [...path, segment], exit };
}

export function store({ open }: Draft, { depth, key }: Place, value: unknown): void {
  // An earlier step has opened the holder: a list if this place has no key, and else a record.
  if (depth === 0) open[0] = value;
  else if (key === undefined) (open[depth] as unknown[]).push(value);
  else (open[depth] as Record<string, unknown>)[key] = value;
}

/** The path of a place, with the index of the present item of each list. */
export function pathOf({ counts }: Draft, { path }: Place): Path {
  return path.map((segment) =>
    typeof segment === 'string' ? segment : (counts[segment] ?? 0) - 1,
  );
}
