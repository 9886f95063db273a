// A packet is stored as one line of JSON Lines.
import { Chain, listOf } from '../chain/chain.js';
import type { List } from '../chain/list.js';
import { Origin } from '../chain/origin.js';
import { Walk } from '../chain/walk.js';
import type { ParseError } from '../errors.js';
import { jsonWriter } from '../formats/jsonl/writer.js';
import { parseError } from '../formats/parse-error.js';
import { writeAll } from '../formats/write.js';
import { customIssue, Issue } from '../kind/issue.js';
import type { Table } from '../kind/table.js';
import type { Packets, StoredRow } from './packets.js';
import { storedReader, type Upgrade } from './upgrade.js';

export interface PacketLines<V> {
  write(nodes: List<V>): string;
  read(row: StoredRow): Chain<V> | ParseError;
  /** A row's line, however damaged. */
  textOf(row: StoredRow): string;
}

export function packetLines<V>(
  table: Table<V>,
  packets: Packets,
  upgrade: Upgrade | undefined,
): PacketLines<V> {
  const writeJson = jsonWriter(table);
  const readStored = storedReader(table, upgrade);
  let known: InstanceType<typeof TextDecoder> | undefined;
  const strict = (): InstanceType<typeof TextDecoder> =>
    (known ??= new TextDecoder(packets.encoding(), { fatal: true }));
  const textOf = ({ line }: StoredRow): string => new TextDecoder(strict().encoding).decode(line);

  function packetOf({ nodes, line }: StoredRow): Chain<V> | Issue {
    const decoder = strict();
    let text: string;
    try {
      text = decoder.decode(line);
    } catch {
      const encoding = decoder.encoding.toUpperCase();
      return customIssue(`the row is damaged: its bytes are not ${encoding}.`);
    }
    const found = readStored(text) ?? [];
    if (found instanceof Issue) return found;
    const packet = new Chain(table.kinds);
    // It is a reader's chain, though its nodes have no lines.
    listOf(packet).origin = new Origin();
    for (const node of Array.isArray(found) ? found : [found]) listOf(packet).append(node);
    if (packet.size === nodes) return packet;
    return customIssue(`the row is damaged: it has ${packet.size} nodes, but ${nodes} were put.`);
  }

  return {
    write: (nodes) => `[${writeAll(new Walk(nodes), writeJson, ',')}]`,
    read(row) {
      const packet = packetOf(row);
      return packet instanceof Issue ? parseError(packet, row.id, textOf(row), 'packet') : packet;
    },
    textOf,
  };
}
