import type { Table } from '../kind/table.js';
import { scalars } from '../kind/scalars.js';
import type { NodeOf } from '../node.js';
import { isObject } from '../helpers/objects.js';
import { show } from '../helpers/show.js';
import { usageError } from '../helpers/usage.js';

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
type Handler<R> = (...parameters: unknown[]) => R;

/** The tags that have a handler. A handler for an unknown tag throws. */
export function someHandledTags<V>(table: Table<V>, handlers: unknown): string[] {
  if (!isObject(handlers)) throw usageError('handlers', 'an object of functions', handlers);
  for (const [tag, handler] of Object.entries(handlers)) {
    // A visitor may keep state beside its handlers.
    if (typeof handler === 'function' && !table.dropped.includes(tag)) table.slot(tag);
  }
  return table.tags.filter((tag) => {
    // What every object inherits, such as `constructor`, is not a handler.
    const inherited = tag in Object.prototype && !Object.hasOwn(handlers, tag);
    if (inherited || handlers[tag] === undefined) return false;
    if (typeof handlers[tag] !== 'function') throw noHandler(tag, handlers[tag]);
    return true;
  });
}

/** Throws unless each tag has a handler, before any node is visited. */
export function assertHandlers<V>(table: Table<V>, handlers: unknown): asserts handlers is object {
  if (hasJustHandlers(table, handlers)) return;
  const tags = someHandledTags(table, handlers);
  const missing = table.tags.find((tag) => !tags.includes(tag));
  // `Chain.of` has every scalar kind at run time, but its type has only the tags in use.
  if (missing !== undefined && table.kinds !== (scalars as object)) {
    throw noHandler(missing, undefined);
  }
}

/**
 * Whether the object has a function for each tag and nothing else. Most do, and on a short chain a
 * closer look would take longer than the fold.
 */
function hasJustHandlers<V>(table: Table<V>, handlers: unknown): boolean {
  if (!isObject(handlers)) return false;
  const { tags } = table;
  let count = 0;
  for (const key in handlers) {
    if (typeof handlers[key] !== 'function') return false;
    if (key !== tags[count++] && table.find(key) === undefined) return false;
  }
  return count === tags.length;
}

/** The handler of a tag. Throws if there is none. */
export function handlerOf<R>(handlers: object, tag: unknown): Handler<R> {
  const handler = (handlers as Record<string, unknown>)[tag as string];
  if (typeof handler !== 'function') throw noHandler(tag, handler);
  return handler as Handler<R>;
}

function noHandler(tag: unknown, got: unknown): Error {
  return usageError(
    `tag ${show(tag)}`,
    'a handler',
    got,
    'Add one, or select the other tags first.',
  );
}
