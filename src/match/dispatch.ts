import type { Table } from '../kind/table.js';
import type { Node } from '../node.js';
import type { Handler } from './handlers.js';

/** The first four handlers. One that is absent is never called, as no node has its tag. */
export type FirstFour<R> = [Handler<R>, Handler<R>, Handler<R>, Handler<R>];

/**
 * A function that calls the handler of a node's tag with `(first, node)`. The first four tags have
 * a call of their own, which the engine can inline; the rest share one. `other` takes what has no
 * known tag, where that can occur.
 */
export function dispatcher<V, R>(
  table: Table<V>,
  all: readonly Handler<R>[],
  other?: Handler<R>,
): (first: unknown, node: Node<V>) => R {
  const [tag0, tag1, tag2, tag3] = table.tags;
  const [on0, on1, on2, on3] = [...all, other, other, other, other] as FirstFour<R>;
  return (first, node) => {
    const tag = node?.tag;
    if (tag === tag0) return on0(first, node);
    if (tag === tag1) return on1(first, node);
    if (tag === tag2) return on2(first, node);
    if (tag === tag3) return on3(first, node);
    return ((all[table.find(tag)?.index ?? -1] ?? other) as Handler<R>)(first, node);
  };
}
