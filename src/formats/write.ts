import { Fault } from '../kind/fault.js';
import { tagOf, type Node } from '../node.js';

/** The text of each node. The first that cannot be written throws, with its index and tag. */
export function writeAll<V>(
  nodes: Iterable<Node<V>>,
  write: (node: Node<V>) => string | Fault,
): string[] {
  return Array.from(nodes, (node, index) => {
    const text = write(node);
    if (text instanceof Fault) throw text.under(tagOf(node)).toError(`node ${index}`);
    return text;
  });
}
