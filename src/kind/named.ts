import { memoize } from '../helpers/memoize.js';
import type { Kind, Kinds } from './kind.js';
import { record } from './record.js';
import { scalars } from './scalars.js';
import { tableOf } from './table.js';

/** The tags of `V`, each value with a name beside it. `parseXml` and `toChain` give such chains. */
export type Named<V> = { [T in keyof V]: { name: string; value: V[T] } };

const named = memoize((kinds: Kinds<Record<string, unknown>>): object => {
  const given = Object.entries<Kind<unknown>>(tableOf(kinds).kinds);
  const pairs = given.map(
    ([tag, value]) => [tag, record({ name: scalars.string, value })] as const,
  );
  return Object.fromEntries(pairs);
});

/** The kinds of `Named<V>`. The same each time, so that such chains join in O(1). */
export function namedKinds<V>(kinds: Kinds<V>): Kinds<Named<V>> {
  // Each tag's kind was wrapped just as `Named` wraps its type.
  return named(kinds) as Kinds<Named<V>>;
}
