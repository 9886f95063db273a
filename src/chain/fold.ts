import type { Table } from '../kind/table.js';
import type { Handler } from '../match/handlers.js';
import type { List } from './list.js';

/** The first four handlers. One that is absent is never called, as no node has its tag. */
type FirstFour<R> = [Handler<R>, Handler<R>, Handler<R>, Handler<R>];

/**
 * Folds a list with one handler for each slot of its table. The first four tags have a call of
 * their own, which the engine can inline, as in a hand-written `switch`; the rest share one.
 */
export function fold<V, A>(
  list: List<V>,
  table: Table<V>,
  initial: A,
  all: Handler<A>[],
  handlers: unknown,
): A {
  const { version } = list;
  const [tag0, tag1, tag2, tag3] = table.tags;
  const [on0, on1, on2, on3] = all as FirstFour<A>;
  // In a field, a running sum is updated in place. In a variable, each step would allocate.
  const running = { result: initial };
  for (let node = list.head; node !== null; node = node.next) {
    const { tag, value } = node;
    let { result } = running;
    if (tag === tag0) result = on0.call(handlers, result, value, node);
    else if (tag === tag1) result = on1.call(handlers, result, value, node);
    else if (tag === tag2) result = on2.call(handlers, result, value, node);
    else if (tag === tag3) result = on3.call(handlers, result, value, node);
    else result = (all[table.slot(tag).index] as Handler<A>).call(handlers, result, value, node);
    running.result = result;
    list.expect(version);
  }
  return running.result;
}
