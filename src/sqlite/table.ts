// All the SQL. The layout is stored data: a change to it needs a new version and a migration.
import { TagchainError } from '../errors.js';
import { bytesOf } from '../helpers/builtins.js';
import { show } from '../helpers/show.js';
import { transaction, type Connection, type Statement } from './connection.js';

const VERSION = 1;

// With AUTOINCREMENT, an id is never used again. Triggers keep the counts, so that they stay right
// when someone mends the table by hand.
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

// Walks from row to row and stops at the limit, however large the packets are. The line is fetched as
// bytes, because libsql ends the process on text that is not UTF-8.
const OLDEST = `
WITH RECURSIVE walk (id, total) AS (
  SELECT CAST(? AS INTEGER), 0
  UNION ALL
  SELECT next.id, total + max(CAST(next.nodes AS INTEGER), 1) FROM walk, tagchain_packets AS next
  WHERE next.id = (SELECT min(id) FROM tagchain_packets WHERE name = ? AND aside = 0 AND id > walk.id)
  AND (total = 0 OR total + next.nodes <= CAST(? AS REAL))
)
SELECT id, nodes, put_at, CAST(line AS BLOB) AS line
FROM walk CROSS JOIN tagchain_packets USING (id) WHERE total > 0 ORDER BY id`;

/** A stored packet. */
export interface Row {
  readonly id: number;
  readonly nodes: number;
  readonly putAt: number;
  readonly line: Uint8Array;
}

/** The rows of one name. Whoever changes them has a transaction open. */
export class PacketTable {
  readonly #name: string;
  readonly #statements = new Map<string, Statement>();
  #exists = false;

  constructor(
    readonly db: Connection,
    name: string,
  ) {
    // Escaped as in JSON, since a NUL or half a surrogate pair would not survive the driver.
    this.#name = JSON.stringify(name).slice(1, -1);
  }

  /** Whether the tables are there. Throws if they are of a version that is not ours. */
  exists(): boolean {
    // The statements of libsql outlive their connection, so it is asked whether that is open.
    // It reads the file too: a statement of libsql that has met a lock keeps one of its own later.
    this.db.exec('SELECT 1 FROM sqlite_master LIMIT 1');
    if (this.#exists) return true;
    const found = this.#rows("SELECT 1 FROM sqlite_master WHERE name = 'tagchain_layout'");
    if (found.length === 0) return false;
    const version = Number(this.#rows('SELECT max(version) AS v FROM tagchain_layout')[0]?.v);
    if (version === VERSION) return (this.#exists = true);
    throw new TagchainError(
      'USAGE',
      `db: its tagchain tables have version ${show(version)}, and this release knows only ${VERSION}. Upgrade tagchain to open them.`,
    );
  }

  /** Makes the tables, unless they are there. */
  create(): void {
    if (this.exists()) return;
    transaction(this.db, () => this.exists() || this.db.exec(LAYOUT));
  }

  /** The encoding of the bytes of a line, by a name that `TextDecoder` knows. */
  encoding(): string {
    return String(this.#rows('SELECT encoding FROM pragma_encoding')[0]?.encoding);
  }

  /** The nodes that are in line, and the packets that are set aside. O(1). */
  counts(): { nodes: number; aside: number } {
    const sql = 'SELECT nodes, aside FROM tagchain_counts WHERE name = ?';
    const [row] = this.exists() ? this.#rows(sql, this.#name) : [];
    return { nodes: Number(row?.nodes ?? 0), aside: Number(row?.aside ?? 0) };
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
      this.#statement(sql).run(
        ...some.flatMap(({ nodes, line }) => [this.#name, nodes, now, line]),
      );
    }
  }

  /** The oldest packets after an id: as many as have at most this many nodes, and at least one. */
  oldest(most: number, after = 0): Row[] {
    return this.#rows(OLDEST, after, this.#name, most).map((row) => ({
      // A driver may be set to give bigints.
      id: Number(row.id),
      nodes: Number(row.nodes),
      putAt: Number(row.put_at),
      line: bytesOf(row.line) ?? new Uint8Array(),
    }));
  }

  /** Returns how many of these were still there. */
  remove(ids: readonly number[]): number {
    const sql = 'DELETE FROM tagchain_packets WHERE id IN (SELECT value FROM json_each(?))';
    return this.#change(sql, JSON.stringify(ids));
  }

  setAside(id: number): void {
    this.#change('UPDATE tagchain_packets SET aside = 1 WHERE id = ?', id);
  }

  restore(): number {
    return this.#change(
      'UPDATE tagchain_packets SET aside = 0 WHERE name = ? AND aside = 1',
      this.#name,
    );
  }

  /** Runs a statement, and gives its number of rows. Some drivers would count the triggers' too. */
  #change(sql: string, parameter: string | number): number {
    this.#statement(sql).run(parameter);
    return Number(this.#rows('SELECT changes() AS count')[0]?.count);
  }

  #rows(sql: string, ...parameters: (string | number)[]): Record<string, unknown>[] {
    // Every driver gives a row as an object.
    return this.#statement(sql).all(...parameters) as Record<string, unknown>[];
  }

  #statement(sql: string): Statement {
    let statement = this.#statements.get(sql);
    if (!statement) this.#statements.set(sql, (statement = this.db.prepare(sql)));
    return statement;
  }
}
