import { Joiner } from '../helpers/joiner.js';
import { Issue } from '../kind/issue.js';
import { tagOf, type Node } from '../node.js';

/**
 * The text of each node, with `separator` between them. The first that cannot be written throws,
 * with its index and tag.
 */
export function writeAll<V>(
  nodes: Iterable<Node<V>>,
  write: (node: Node<V>) => string | Issue,
  separator: string,
): string {
  const joiner = new Joiner(separator);
  let index = 0;
  for (const node of nodes) {
    const text = write(node);
    if (text instanceof Issue) throw text.under(tagOf(node)).toError(`node ${index}`);
    joiner.add(text);
    index++;
  }
  return joiner.text();
}
