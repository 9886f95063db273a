import type { Kind, Kinds } from './kind.js';
import { record } from './record.js';
import { scalars } from './scalars.js';
import { tableOf } from './table.js';

/** The tags of `V`, each value with a name beside it. `parseXml` and `toChain` give such chains. */
export type Named<V> = { [T in keyof V]: { name: string; value: V[T] } };

const named = new WeakMap<object, unknown>();

/** The kinds of `Named<V>`. The same each time, so that such chains join in O(1). */
export function namedKinds<V>(kinds: Kinds<V>): Kinds<Named<V>> {
  if (!named.has(kinds)) {
    const given = Object.entries<Kind<unknown>>(tableOf(kinds).kinds);
    const pairs = given.map(([tag, value]) => [tag, record({ name: scalars.string, value })]);
    named.set(kinds, Object.fromEntries(pairs));
  }
  // Each tag's kind was wrapped just as `Named` wraps its type.
  return named.get(kinds) as Kinds<Named<V>>;
}
