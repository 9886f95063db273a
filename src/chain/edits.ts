// Edits that run the caller's code. Each does so for every node before it changes any, so that a
// throw leaves the list as it was.
import { ChangedError } from '../errors.js';
import { orThrow } from '../kind/issue.js';
import type { Table } from '../kind/table.js';
import { handlerOf, someHandledTags } from '../match/handlers.js';
import { setValue, tagOf, type Node } from '../node.js';
import type { List } from './list.js';
import { mapNodes, Walk } from './walk.js';

export function update<V>(list: List<V>, table: Table<V>, handlers: object): void {
  const handled = new Set(someHandledTags(table, handlers));
  const values = mapNodes(list, (node) => {
    if (!handled.has(tagOf(node))) return node.value;
    const value = handlerOf(handlers, node.tag).call(handlers, node.value, node);
    return orThrow(table.read({ tag: node.tag, value }, 'check', node)).value;
  });
  let index = 0;
  for (const node of new Walk(list)) setValue(node, values[index++]);
  list.updates++;
}

export function removeWhere<V>(list: List<V>, test: (node: Node<V>) => unknown): number {
  const verdicts = mapNodes(list, test);
  let before: Node<V> | null = null;
  for (const doomed of verdicts) {
    const node = list.after(before);
    if (node && doomed) list.remove(before, node);
    else before = node;
  }
  return verdicts.length - list.size;
}

export function sort<V>(list: List<V>, compare: (a: Node<V>, b: Node<V>) => number): void {
  const { version } = list;
  const nodes = [...new Walk(list)].sort(compare);
  // A node that `compare` appended has no place in the new order.
  if (list.version !== version || list.size !== nodes.length) throw new ChangedError();
  list.replaceAll(nodes);
}
