import type { Table } from '../kind/table.js';
import { scalars } from '../kind/scalars.js';
import type { Node, NodeOf } from '../node.js';
import { isObject } from '../helpers/objects.js';
import { show } from '../helpers/show.js';
import { misuse } from '../helpers/usage.js';

/** One function for each tag, as `visit` and `map` take them. */
export type Handlers<V, R> = { readonly [T in keyof V]: (value: V[T], node: NodeOf<V, T>) => R };

/** One function for each tag, as `fold` takes them. */
export type FoldHandlers<V, A> = {
  readonly [T in keyof V]: (accumulator: A, value: V[T], node: NodeOf<V, T>) => A;
};

/** Functions from old values to new, for some of the tags, as `update` takes them. */
export type UpdateHandlers<V> = {
  readonly [T in keyof V]?: (value: V[T], node: NodeOf<V, T>) => V[T];
};

/** A handler once it is filed by tag: it only ever meets the values that it was written for. */
export type Handler<R> = (...parameters: unknown[]) => R;

/** The handler of each slot, where there is one. A handler for an unknown tag throws. */
export function someHandlers<V, R>(table: Table<V>, handlers: unknown): (Handler<R> | undefined)[] {
  if (!isObject(handlers)) throw misuse('handlers', 'an object of functions', handlers);
  for (const [tag, handler] of Object.entries(handlers)) {
    // A visitor may keep state beside its handlers.
    if (typeof handler === 'function' && !table.dropped.includes(tag)) table.slot(tag);
  }
  return table.tags.map((tag) => {
    // What every object inherits, such as `constructor`, is not a handler.
    const inherited = tag in Object.prototype && !Object.hasOwn(handlers, tag);
    const handler = inherited ? undefined : handlers[tag];
    if (handler === undefined) return undefined;
    if (typeof handler !== 'function') throw noHandler(tag, handler);
    return handler as Handler<R>;
  });
}

/** The handler of each slot. A missing one throws before any node is visited. */
export function allHandlers<V, R>(table: Table<V>, handlers: unknown): Handler<R>[] {
  const found = someHandlers<V, R>(table, handlers);
  return table.slots.map(({ tag, index }) => {
    const handler = found[index];
    if (handler) return handler;
    const missing = (): never => {
      throw noHandler(tag, handler);
    };
    // `Chain.of` has every scalar kind at run time, but its type has only the tags in use.
    return table.kinds === (scalars as object) ? missing : missing();
  });
}

/** A function that passes a node's value, and the node, to the handler of its tag. */
export function dispatcher<V, R>(table: Table<V>, handlers: unknown): (node: Node<V>) => R {
  const all = allHandlers<V, R>(table, handlers);
  // There is one for every slot.
  return (node) => (all[table.slot(node.tag).index] as Handler<R>).call(handlers, node.value, node);
}

function noHandler(tag: string, got: unknown): Error {
  return misuse(`tag ${show(tag)}`, 'a handler', got, 'Add one, or select the other tags first.');
}
