// What is noted of a packet: why it was set aside, or that it ended a delivery which got no answer.
// The table is made when it is first needed. Its triggers also serve a release that knows no notes.
import { tryJson } from '../helpers/text.js';
import { escaped } from './connection.js';
import type { Packets } from './packets.js';

const LAYOUT = `
CREATE TABLE IF NOT EXISTS tagchain_notes (
  id INTEGER PRIMARY KEY,
  unanswered INTEGER,
  reason TEXT
);
CREATE INDEX IF NOT EXISTS tagchain_unanswered ON tagchain_notes (id) WHERE unanswered IS NOT NULL;
CREATE TRIGGER IF NOT EXISTS tagchain_gone AFTER DELETE ON tagchain_packets
BEGIN DELETE FROM tagchain_notes WHERE id = old.id; END;
CREATE TRIGGER IF NOT EXISTS tagchain_restored AFTER UPDATE OF aside ON tagchain_packets
BEGIN DELETE FROM tagchain_notes WHERE id = old.id; END;`;

const UNANSWERED = `
SELECT id, unanswered FROM tagchain_notes CROSS JOIN tagchain_packets USING (id)
WHERE unanswered IS NOT NULL AND name = ? ORDER BY id`;

/** The notes on the packets of one name. Whoever changes them has a transaction open. */
export class Notes {
  constructor(private readonly packets: Packets) {}

  setAside(id: number, reason: string): void {
    if (!this.packets.setAside(id)) return;
    this.#write('INSERT INTO tagchain_notes (id, reason) VALUES (?, ?)', id, escaped(reason));
  }

  /** Why a packet was set aside; empty if that was not noted. */
  reasonOf(id: number): string {
    const [stored] = this.#read('SELECT reason FROM tagchain_notes WHERE id = ?', id)[0] ?? [];
    const reason = typeof stored === 'string' ? (tryJson(`"${stored}"`) ?? stored) : '';
    return typeof reason === 'string' ? reason : '';
  }

  /** The last id of each delivery that got no answer, oldest first, and how often it got none alone. */
  unanswered(): Map<number, number> {
    const rows = this.#read(UNANSWERED, this.packets.name);
    return new Map(rows.map(([id, times]) => [Number(id), Number(times)]));
  }

  /** Sets that number for a packet, or with `undefined` takes the note back. */
  setUnanswered(id: number, times: number | undefined): void {
    this.#write('DELETE FROM tagchain_notes WHERE id = ? AND reason IS NULL', id);
    if (times === undefined) return;
    const sql = `INSERT INTO tagchain_notes (id, unanswered)
      SELECT id, ? FROM tagchain_packets WHERE id = ? AND aside = 0`;
    this.#write(sql, times, id);
  }

  #read(sql: string, parameter: string | number): unknown[][] {
    const { db } = this.packets;
    return db.has('tagchain_notes') ? db.rows(sql, parameter) : [];
  }

  #write(sql: string, ...parameters: (string | number)[]): void {
    const { db } = this.packets;
    if (!db.has('tagchain_notes')) db.exec(LAYOUT);
    db.run(sql, ...parameters);
  }
}
