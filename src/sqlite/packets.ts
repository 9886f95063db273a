// The stored packets. Their layout is stored data: a change to it needs a new version and a migration.
import { TagchainError } from '../errors.js';
import { bytesOf } from '../helpers/builtins.js';
import { show } from '../helpers/show.js';
import type { Database } from './connection.js';

const VERSION = 1;

// With AUTOINCREMENT, an id is never used again. Triggers keep the counts, so that they stay right
// when someone fixes the table by hand.
const LAYOUT = `
CREATE TABLE IF NOT EXISTS tagchain_layout (version INTEGER NOT NULL);
INSERT INTO tagchain_layout SELECT ${VERSION} WHERE NOT EXISTS (SELECT 1 FROM tagchain_layout);
CREATE TABLE IF NOT EXISTS tagchain_packets (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL,
  aside INTEGER NOT NULL DEFAULT 0,
  nodes INTEGER NOT NULL,
  put_at INTEGER NOT NULL,
  line TEXT NOT NULL
);
CREATE INDEX IF NOT EXISTS tagchain_order ON tagchain_packets (name, aside);
CREATE TABLE IF NOT EXISTS tagchain_counts (
  name TEXT PRIMARY KEY,
  nodes INTEGER NOT NULL,
  aside INTEGER NOT NULL
) WITHOUT ROWID;
CREATE TRIGGER IF NOT EXISTS tagchain_put AFTER INSERT ON tagchain_packets BEGIN ${count('new', '+')} END;
CREATE TRIGGER IF NOT EXISTS tagchain_done AFTER DELETE ON tagchain_packets BEGIN ${count('old', '-')} END;
CREATE TRIGGER IF NOT EXISTS tagchain_moved AFTER UPDATE OF name, aside, nodes ON tagchain_packets
BEGIN ${count('old', '-')} ${count('new', '+')} END;`;

function count(row: 'new' | 'old', sign: '+' | '-'): string {
  return `
  INSERT INTO tagchain_counts VALUES (${row}.name, ${sign}${row}.nodes * (${row}.aside = 0), ${sign}(${row}.aside <> 0))
  ON CONFLICT (name) DO UPDATE SET nodes = nodes + excluded.nodes, aside = aside + excluded.aside;
`;
}

// The line is fetched as bytes, because libsql ends the process on text that is not UTF-8.
const ROWS = 'SELECT id, nodes, put_at, CAST(line AS BLOB) FROM';

const AMONG = 'id IN (SELECT value FROM json_each(?))';

// Walks from row to row and stops at either limit, however large the packets are.
const OLDEST = `
WITH RECURSIVE walk (id, total, bytes) AS (
  SELECT CAST(? AS INTEGER), 0, 0
  UNION ALL
  SELECT next.id, total + max(CAST(next.nodes AS INTEGER), 1), bytes + length(CAST(line AS BLOB))
  FROM walk, tagchain_packets AS next
  WHERE next.id = (SELECT min(id) FROM tagchain_packets WHERE name = ? AND aside = 0 AND id > walk.id)
  AND (total = 0 OR total + next.nodes <= CAST(? AS REAL)
    AND bytes + length(CAST(line AS BLOB)) <= CAST(? AS REAL))
)
${ROWS} walk CROSS JOIN tagchain_packets USING (id) WHERE total > 0 ORDER BY id`;

// One statement, so that the three agree while another process writes.
const BACKLOG = `
SELECT
  (SELECT count(*) FROM tagchain_packets WHERE name = ? AND aside = 0) AS packets,
  (SELECT nodes FROM tagchain_counts WHERE name = ?) AS nodes,
  (SELECT put_at FROM tagchain_packets WHERE name = ? AND aside = 0 ORDER BY id LIMIT 1) AS oldest`;

/** What is stored and not done, without what is set aside. */
export interface Backlog {
  readonly packets: number;
  readonly nodes: number;
  /** When the first packet in line was put, or `null` if there is none. */
  readonly oldest: Date | null;
}

/** A stored packet. */
export interface StoredRow {
  readonly id: number;
  readonly nodes: number;
  readonly putAt: number;
  readonly line: Uint8Array;
}

/** How much is fetched at once. A single packet may be larger. */
export interface Portion {
  readonly nodes: number;
  readonly bytes: number;
}

export const ONE_PACKET: Portion = { nodes: 0, bytes: 0 };

/** The packets of one name. Whoever changes them has a transaction open. */
export class Packets {
  /** Whether the tables have been seen. */
  isMade = false;

  constructor(
    readonly db: Database,
    /** As it is stored. */
    readonly name: string,
  ) {}

  /** Whether the tables are there. Throws if they are locked, or of a version that is not ours. */
  exists(): boolean {
    this.db.assertReadable();
    if (this.isMade) return true;
    if (!this.db.has('tagchain_layout')) return false;
    const version = Number(this.db.rows('SELECT max(version) FROM tagchain_layout')[0]?.[0]);
    if (version === VERSION) return (this.isMade = true);
    throw new TagchainError(
      'USAGE',
      `db: its tagchain tables have version ${show(version)}, and this release knows only ${VERSION}. Upgrade tagchain to open them.`,
    );
  }

  /** Makes the tables, unless they are there. */
  create(): void {
    if (this.isMade || this.exists()) return;
    this.db.transaction(() => this.exists() || this.db.exec(LAYOUT));
  }

  /** The encoding of the bytes of a line, by a name that `TextDecoder` knows. */
  encoding(): string {
    return String(this.db.rows('SELECT encoding FROM pragma_encoding')[0]?.[0]);
  }

  /** The nodes that are in line, and the packets that are set aside. O(1). */
  counts(): { nodes: number; aside: number } {
    const sql = 'SELECT nodes, aside FROM tagchain_counts WHERE name = ?';
    const [nodes = 0, aside = 0] = (this.exists() && this.db.rows(sql, this.name)[0]) || [];
    return { nodes: Number(nodes), aside: Number(aside) };
  }

  backlog(): Backlog {
    const { db, name } = this;
    const [packets, nodes, oldest] = (this.exists() && db.rows(BACKLOG, name, name, name)[0]) || [];
    if (!Number(packets)) return { packets: 0, nodes: 0, oldest: null };
    return { packets: Number(packets), nodes: Number(nodes), oldest: new Date(Number(oldest)) };
  }

  /** Ten rows to a statement where it can, as the call of a driver costs more than a row. */
  insert(packets: readonly { line: string; nodes: number }[]): void {
    const now = Date.now();
    for (let at = 0; at < packets.length;) {
      const count = packets.length - at >= 10 ? 10 : 1;
      const some = packets.slice(at, at + count);
      at += count;
      const rows = some.map(() => '(?, ?, ?, ?)').join();
      const sql = `INSERT INTO tagchain_packets (name, nodes, put_at, line) VALUES ${rows}`;
      this.db.run(sql, ...some.flatMap(({ nodes, line }) => [this.name, nodes, now, line]));
    }
  }

  /** The oldest packets in line after an id. */
  oldest({ nodes, bytes }: Portion, after = 0): StoredRow[] {
    return this.#rows(OLDEST, after, this.name, nodes, bytes);
  }

  /** Those of these packets that are still in line. */
  inLine(ids: readonly number[]): StoredRow[] {
    const sql = `${ROWS} tagchain_packets WHERE aside = 0 AND ${AMONG} ORDER BY id`;
    return this.#rows(sql, JSON.stringify(ids));
  }

  /** The oldest packet after an id that is set aside. */
  nextAside(after: number): StoredRow | undefined {
    const sql = `${ROWS} tagchain_packets WHERE name = ? AND aside = 1 AND id > ? ORDER BY id LIMIT 1`;
    return this.exists() ? this.#rows(sql, this.name, after)[0] : undefined;
  }

  /** Returns how many of these were still there. */
  remove(ids: readonly number[]): number {
    return this.db.change(`DELETE FROM tagchain_packets WHERE ${AMONG}`, JSON.stringify(ids));
  }

  /** Returns whether it was still there. */
  setAside(id: number): boolean {
    return this.db.change('UPDATE tagchain_packets SET aside = 1 WHERE id = ?', id) > 0;
  }

  restore(ids: readonly number[] | undefined): number {
    return this.#changeAside('UPDATE tagchain_packets SET aside = 0', ids);
  }

  discard(ids: readonly number[]): number {
    return this.#changeAside('DELETE FROM tagchain_packets', ids);
  }

  #changeAside(change: string, ids: readonly number[] | undefined): number {
    const sql = `${change} WHERE name = ? AND aside = 1`;
    if (!ids) return this.db.change(sql, this.name);
    return this.db.change(`${sql} AND ${AMONG}`, this.name, JSON.stringify(ids));
  }

  #rows(sql: string, ...parameters: (string | number)[]): StoredRow[] {
    return this.db.rows(sql, ...parameters).map(([id, nodes, putAt, line]) => ({
      id: Number(id),
      nodes: Number(nodes),
      putAt: Number(putAt),
      line: bytesOf(line) ?? new Uint8Array(),
    }));
  }
}
