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
  // Joined a block at a time, the pieces die young, which costs the garbage collector nothing.
  const blocks: string[] = [];
  let pieces: string[] = [];
  let index = 0;
  for (const node of nodes) {
    const text = write(node);
    if (text instanceof Issue) throw text.under(tagOf(node)).toError(`node ${index}`);
    if (pieces.length === 1024) {
      blocks.push(pieces.join(separator));
      pieces = [];
    }
    pieces.push(text);
    index++;
  }
  return [...blocks, pieces.join(separator)].join(separator);
}
