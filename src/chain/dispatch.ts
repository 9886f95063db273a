// Passes nodes to the handlers of their tags.
import { LazyCompiled } from '../helpers/generate.js';
import type { Table } from '../kind/table.js';
import { assertHandlers, handlerOf } from '../match/handlers.js';
import type { Node } from '../node.js';
import { dispatchSource, foldSource } from './fast-handlers.js';
import type { List } from './list.js';

/** Folds a list with one handler for each tag. */
export function fold<V, A>(list: List<V>, table: Table<V>, initial: A, on: unknown): A {
  const fast = (table.compiled.fold ??= compiledOf(table)).after(list.size) as
    typeof general | undefined;
  return fast ? fast(list, table, initial, on) : general(list, table, initial, on);
}

function general<V, A>(list: List<V>, table: Table<V>, initial: A, on: unknown): A {
  assertHandlers(table, on);
  const { version } = list;
  let result = initial;
  for (let node = list.head; node !== null; node = node.next) {
    result = handlerOf<A>(on, node.tag).call(on, result, node.value, node);
    list.expect(version);
  }
  return result;
}

const compiledOf = <V>({ tags }: Table<V>): LazyCompiled<unknown> =>
  new LazyCompiled(tags, (pass) => foldSource(tags, pass));

type Dispatch<R> = (on: object, tag: unknown, value: unknown, node: unknown) => R;

/** A function that passes a node's value, and the node, to the handler of its tag, for `count` nodes. */
export function dispatcher<V, R>(
  table: Table<V>,
  handlers: unknown,
  count: number,
): (node: Node<V>) => R {
  assertHandlers(table, handlers);
  const { tags, compiled } = table;
  compiled.dispatch ??= new LazyCompiled(tags, (pass) => dispatchSource(tags, pass));
  // The handlers' type says what they return.
  const fast = compiled.dispatch.after(count) as Dispatch<R> | undefined;
  if (fast) return (node) => fast(handlers, node.tag, node.value, node);
  return (node) => handlerOf<R>(handlers, node.tag).call(handlers, node.value, node);
}
