import { handledTags, handlerOf, type Methods } from '../match/handlers.js';
import type { Table } from '../kind/table.js';
import type { List } from './list.js';

/**
 * Folds a list with one handler for each tag. The first four tags have a call of their own, which
 * the engine can inline, as in a hand-written `switch`; the rest share one. Each is a method call,
 * since the engine does not inline through `call` or `bind`.
 */
export function fold<V, A>(list: List<V>, table: Table<V>, initial: A, handlers: unknown): A {
  const { tag0, tag1, tag2, tag3 } = handledTags(table, handlers);
  const on = handlers as Methods<A>;
  const { version } = list;
  // In a field, a running sum is updated in place. In a variable, each step would allocate.
  const running = { result: initial };
  for (let node = list.head; node !== null;) {
    // Read early, the next node is on its way from memory while the processor guesses this tag.
    const { tag, value, next } = node;
    let { result } = running;
    if (tag === tag0) result = on[tag0](result, value, node);
    else if (tag === tag1) result = on[tag1](result, value, node);
    else if (tag === tag2) result = on[tag2](result, value, node);
    else if (tag === tag3) result = on[tag3](result, value, node);
    else result = handlerOf<A>(on, tag).call(on, result, value, node);
    running.result = result;
    list.expect(version);
    // The handler may have appended to the last node.
    node = next === null ? node.next : next;
  }
  return running.result;
}
