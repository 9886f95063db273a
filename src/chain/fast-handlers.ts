// Writes the fast paths that call the handler of each node's tag.
import { quote, type Pass } from '../helpers/generate.js';
import { assertHandlers, handlerOf } from '../match/handlers.js';

/**
 * The running result lies in a field, where a sum is updated in place and not allocated anew. The next
 * node is read early, so that it is on its way from memory, and again if the handler may have appended.
 */
export function foldSource(tags: readonly string[], pass: Pass): string {
  return `(list, table, initial, on) => {
    ${handlersCheck(tags, pass)}
    const { version } = list, running = { result: initial };
    for (let node = list.head; node !== null; ) {
      const { tag, value, next } = node, { result } = running;
      running.result = ${handlerCall(tags, 'result, value, node', pass)};
      list.expect(version);
      node = next === null ? node.next : next;
    }
    return running.result;
  }`;
}

export const dispatchSource = (tags: readonly string[], pass: Pass): string =>
  `(on, tag, value, node) => ${handlerCall(tags, 'value, node', pass)}`;

/**
 * `hasJustHandlers` as source, for `table` and `on`. It loads each handler by name, which is quicker,
 * and leaves all else to `assertHandlers`.
 */
function handlersCheck(tags: readonly string[], pass: Pass): string {
  const exits = [
    `typeof on !== 'object' || on === null || count !== ${tags.length}`,
    ...tags.map((tag) => `typeof on[${quote(tag)}] !== 'function'`),
  ];
  return `let count = 0;
    for (const key in on) if (key !== ${pass(tags)}[count++] && !table.find(key)) count = NaN;
    if (${exits.join(' || ')}) ${pass(assertHandlers)}(table, on);`;
}

/**
 * The source that calls the handler of `tag` in `on`. Each tag has a call of its own, which the engine
 * can inline, as in a hand-written `switch`.
 */
function handlerCall(tags: readonly string[], parameters: string, pass: Pass): string {
  const calls = tags
    .map(quote)
    .map(
      (key) => `tag === ${key} && typeof on[${key}] === 'function' ? on[${key}](${parameters}) :`,
    );
  return `${calls.join('\n')} ${pass(handlerOf)}(on, tag).call(on, ${parameters})`;
}
