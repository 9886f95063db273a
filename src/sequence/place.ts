import type { Path } from '../helpers/objects.js';
import type { Draft, Place } from './draft.js';

export const OUTSIDE: Place = { depth: -1, key: undefined, path: [], exit: undefined };

/** The place of a field, or of the items that a counter counts. */
export function inside({ depth, path, exit }: Place, segment: string | number): Place {
  const key = typeof segment === 'string' ? segment : undefined;
  return { depth: depth < 0 ? depth : depth + 1, key, path: [...path, segment], exit };
}

/** The path of a place, with the index of the present item of each list. */
export function pathOf({ counts }: Draft, { path }: Place): Path {
  return path.map((segment) =>
    typeof segment === 'string' ? segment : (counts[segment] ?? 0) - 1,
  );
}
