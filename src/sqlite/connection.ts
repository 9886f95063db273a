// What is asked of a SQLite driver, and transactions on top of that.
import { isObject } from '../helpers/objects.js';

/** An open connection of `node:sqlite`, better-sqlite3, `bun:sqlite` or libsql. */
export interface Connection {
  exec(sql: string): unknown;
  prepare(sql: string): Statement;
}

export interface Statement {
  run(...parameters: (string | number)[]): unknown;
  all(...parameters: (string | number)[]): unknown[];
}

// The drivers differ in their codes, but all pass on SQLite's own message.
const says = (error: unknown, words: RegExp): boolean =>
  isObject(error) && words.test(String(error.message));

const LOCKED = /database (table |schema )?is locked|busy executing a query/;
const NESTED = /cannot start a transaction within a transaction/;

/** Whether this will pass: another connection has the lock, or the user is in the middle of something. */
export const isBusy = (error: unknown): boolean => says(error, LOCKED) || says(error, NESTED);

/** Does some work whole or not at all. It throws while the user has a transaction open. */
export function transaction<T>(db: Connection, work: () => T): T {
  // With the lock taken at once, nothing that the work reads can be out of date.
  db.exec('BEGIN IMMEDIATE');
  return finish(db, work, 'COMMIT', 'ROLLBACK');
}

/** The same, for a call that cannot wait for later. It becomes a part of the user's transaction. */
export function transactionNow<T>(db: Connection, work: () => T): T {
  try {
    patiently(() => db.exec('BEGIN IMMEDIATE'));
  } catch (error) {
    if (!says(error, NESTED)) throw error;
    db.exec('SAVEPOINT tagchain');
    return finish(db, work, 'RELEASE tagchain', 'ROLLBACK TO tagchain; RELEASE tagchain');
  }
  return finish(db, work, 'COMMIT', 'ROLLBACK', patiently);
}

function finish<T>(
  db: Connection,
  work: () => T,
  commit: string,
  rollback: string,
  attempt = (run: () => unknown): unknown => run(),
): T {
  try {
    const result = work();
    attempt(() => db.exec(commit));
    return result;
  } catch (error) {
    try {
      db.exec(rollback);
    } catch {
      // After some errors, such as a full disk, SQLite has rolled back by itself.
    }
    throw error;
  }
}

const PATIENCE_MS = 2000;

/** Blocks for a while if the database is locked, as most drivers set no `busy_timeout`. */
export function patiently<T>(run: () => T): T {
  const start = performance.now();
  for (let tries = 0; ; tries++) {
    try {
      return run();
    } catch (error) {
      const waited = Math.max(performance.now() - start, tries);
      if (!says(error, /database is locked/) || waited > PATIENCE_MS) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}
