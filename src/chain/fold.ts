import { LazyCompiled } from '../helpers/generate.js';
import type { Table } from '../kind/table.js';
import { handlerCall, handlerOf, handlersCheck, assertHandlers } from '../match/handlers.js';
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

/**
 * The running result lies in a field, where a sum is updated in place and not allocated anew. The next
 * node is read early, so that it is on its way from memory, and again if the handler may have appended.
 */
function compiledOf<V>({ tags }: Table<V>): LazyCompiled<unknown> {
  return new LazyCompiled(
    tags,
    (pass) => `(list, table, initial, on) => {
      ${handlersCheck(tags, pass)}
      const { version } = list, running = { result: initial };
      for (let node = list.head; node !== null; ) {
        const { tag, value, next } = node, { result } = running;
        running.result = ${handlerCall(tags, 'result, value, node', pass)};
        list.expect(version);
        node = next === null ? node.next : next;
      }
      return running.result;
    }`,
  );
}
