// The methods that make new lists of new nodes, and leave their own as it is.
import { isIterable } from '../helpers/objects.js';
import { usageError } from '../helpers/usage.js';
import { Issue } from '../kind/issue.js';
import type { Table } from '../kind/table.js';
import { copyNode, type Node } from '../node.js';
import type { List } from './list.js';
import { Walk } from './walk.js';

/** Copies the nodes from `start` to before `end`, which count as in an array's `slice`. */
export function slice<V>(list: List<V>, target: List<V>, start: number, end: number): void {
  const [from = 0, to = 0] = [start, end].map((index) => {
    if (typeof index !== 'number') throw usageError('slice', 'a number', index);
    const whole = Math.trunc(index) || 0;
    return whole < 0 ? whole + list.size : whole;
  });
  for (let node = list.head, at = 0; node !== null && at < to; node = node.next, at++) {
    if (at >= from) target.append(copyNode(node));
  }
}

/** Appends what `handle` gives for each node: an entry, several, or `null` for none. */
export function mapTo<V, W>(
  list: List<V>,
  target: List<W>,
  table: Table<W>,
  handle: (node: Node<V>) => unknown,
): void {
  let index = 0;
  for (const node of new Walk(list)) {
    const result = handle(node);
    for (const entry of isIterable(result) ? result : result === null ? [] : [result]) {
      const made = table.read(entry, 'check', node);
      if (made instanceof Issue) throw made.toError(`the result for node ${index}`);
      target.append(made);
    }
    index++;
  }
}
