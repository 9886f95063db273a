// The keys by which repeats are known. Their table is made when it is first needed. A release that
// knows no keys ignores it.
import type { Packets } from './packets.js';

const LAYOUT = `
CREATE TABLE IF NOT EXISTS tagchain_keys (
  name TEXT NOT NULL,
  key TEXT NOT NULL,
  put_at INTEGER NOT NULL,
  PRIMARY KEY (name, key)
) WITHOUT ROWID;
CREATE INDEX IF NOT EXISTS tagchain_expiry ON tagchain_keys (name, put_at);`;

const KNOWN = `
SELECT given.key FROM json_each(?) AS given CROSS JOIN tagchain_keys AS known
WHERE known.name = ? AND known.key = given.value AND known.put_at > ?`;

// An expired key may still be there.
const ADD = 'INSERT OR REPLACE INTO tagchain_keys SELECT ?, value, ? FROM json_each(?)';

const EXPIRE = `
DELETE FROM tagchain_keys WHERE (name, key) IN (
  SELECT name, key FROM tagchain_keys WHERE name = ? AND put_at <= ? LIMIT CAST(? AS INTEGER)
)`;

/** The keys of one name, as they are stored. Whoever uses them has a transaction open. */
export class Keys {
  constructor(
    private readonly packets: Packets,
    private readonly keepMs: number,
  ) {}

  /** Those of these keys that are known. */
  known(keys: readonly string[]): Set<string | undefined> {
    if (keys.length === 0) return new Set();
    const { db, name } = this.packets;
    if (!db.has('tagchain_keys')) db.exec(LAYOUT);
    const found = db.rows(KNOWN, JSON.stringify(keys), name, this.#expiredAt());
    return new Set(found.map(([index]) => keys[Number(index)]));
  }

  /** Adds keys that were not `known`. It removes more expired ones than it adds, but never many more. */
  add(keys: readonly string[]): void {
    if (keys.length === 0) return;
    const { db, name } = this.packets;
    db.run(EXPIRE, name, this.#expiredAt(), 2 * keys.length + 16);
    db.run(ADD, name, Date.now(), JSON.stringify(keys));
  }

  /** Removes many expired keys, in a transaction of its own. Returns whether that has freed any room. */
  makeRoom(): boolean {
    const { db, name } = this.packets;
    try {
      return db.transaction(() => db.change(EXPIRE, name, this.#expiredAt(), 1000)) > 0;
    } catch {
      // There are no keys, or not even this fits. The put reports its own error.
      return false;
    }
  }

  #expiredAt(): number {
    return Math.max(Date.now() - this.keepMs, Number.MIN_SAFE_INTEGER);
  }
}
