import { generate, MOST_TAGS, quote, Warming } from '../helpers/generate.js';
import type { Table } from '../kind/table.js';
import { handlerCall, handlerOf, needHandlers } from '../match/handlers.js';
import type { List } from './list.js';

/** Folds a list with one handler for each tag. */
export function fold<V, A>(list: List<V>, table: Table<V>, initial: A, handlers: unknown): A {
  const folding = (table.ways.fold ??= foldingOf(table));
  return (folding.for(list.size) as typeof general)(list, table, initial, handlers);
}

const foldingOf = <V>({ tags }: Table<V>): Warming<unknown> =>
  new Warming(general, () => quick(tags));

function general<V, A>(list: List<V>, table: Table<V>, initial: A, on: unknown): A {
  needHandlers(table, on);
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
function quick(tags: readonly string[]): unknown {
  if (tags.length > MOST_TAGS) return undefined;
  const isTag = ['false', ...tags.map((tag) => `key === ${quote(tag)}`)].join(' || ');
  return generate(
    (pass) => `(list, table, initial, on) => {
      let count = 0;
      for (const key in on) count += (${isTag}) && typeof on[key] === 'function' ? 1 : ${MOST_TAGS + 1};
      if (count !== ${tags.length} || typeof on !== 'object' || on === null) ${pass(needHandlers)}(table, on);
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
