import type { Table } from '../kind/table.js';
import { handlerFor, type Handler } from '../match/handlers.js';
import type { List } from './list.js';

/** Folds a list with one handler for each slot of its table. */
export function fold<V, A>(list: List<V>, table: Table<V>, initial: A, all: Handler<A>[]): A {
  const { version } = list;
  let accumulator = initial;
  for (let node = list.head; node !== null; node = node.next) {
    accumulator = handlerFor(table, all, node)(accumulator, node.value, node);
    list.expect(version);
  }
  return accumulator;
}
