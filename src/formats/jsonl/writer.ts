import type { ReadonlyChain } from '../../chain/chain.js';
import { tableOf } from '../../kind/table.js';

/** The JSON of each entry, as `toJSON` gives it, with `separator` between them, then `end`. */
export function writeEntries<V>(chain: ReadonlyChain<V>, separator: string, end: string): string {
  const table = tableOf(chain.kinds);
  const starts = table.tags.map((tag) => `{"tag":${JSON.stringify(tag)},"value":`);
  // Joined a block at a time, the pieces die young, which costs the garbage collector nothing.
  const blocks: string[] = [];
  const pieces: string[] = [];
  for (const node of chain) {
    if (pieces.length === 1024) blocks.push(pieces.splice(0).join(separator));
    const json = table.encode(node);
    const value =
      typeof json === 'object' || typeof json === 'string' ? JSON.stringify(json) : json;
    pieces.push(`${starts[table.slot(node.tag).index]}${value}}`);
  }
  return [...blocks, pieces.join(separator) + end].join(separator);
}
