// What is asked of a SQLite driver, and transactions on top of that.
import { TagchainError } from '../errors.js';
import { isObject } from '../helpers/objects.js';

/** An open connection of `node:sqlite`, better-sqlite3, `bun:sqlite` or libsql. */
export interface Connection {
  /** Runs statements that take no parameters. */
  exec(sql: string): unknown;
  /** Compiles one statement, whose parameters are `?`. */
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

export const isDiskFull = (error: unknown): boolean => says(error, /disk is full/);

/** Text escaped as in JSON, since a NUL or half a surrogate pair would not survive the driver. */
export const escaped = (text: string): string => JSON.stringify(text).slice(1, -1);

const ENDED_EARLY =
  'done: the transaction ended inside the function, so what that wrote afterwards was committed on its own. SQLite rolls back by itself after some errors, and the packets then stay. Do not catch errors of the database inside done, nor commit there: catch what done throws.';

/** A connection, made to behave alike whatever its driver and settings. */
export class Database {
  readonly #statements = new Map<string, Statement>();

  constructor(private readonly connection: Connection) {}

  exec(sql: string): void {
    this.connection.exec(sql);
  }

  run(sql: string, ...parameters: (string | number)[]): void {
    this.#statement(sql).run(...parameters);
  }

  /** Runs a statement, and gives its number of rows. Some drivers would count the triggers' too. */
  change(sql: string, ...parameters: (string | number)[]): number {
    this.run(sql, ...parameters);
    return Number(this.rows('SELECT changes()')[0]?.[0]);
  }

  /** The cells of each row. A driver may be set to give objects or arrays, and numbers or bigints. */
  rows(sql: string, ...parameters: (string | number)[]): unknown[][] {
    const rows = this.#statement(sql).all(...parameters);
    return rows.map((row) => (isObject(row) ? Object.values(row) : [row]));
  }

  has(table: string): boolean {
    return this.rows('SELECT 1 FROM sqlite_master WHERE name = ?', table).length > 0;
  }

  /** Throws if the file is locked. A statement of libsql that has met a lock keeps one of its own. */
  assertReadable(): void {
    this.#withoutWaiting(() => this.exec('SELECT 1 FROM sqlite_master LIMIT 1'));
  }

  /** Does some work whole or not at all. It throws at once if the database is busy. */
  transaction<T>(work: () => T): T {
    return this.#withoutWaiting(() => {
      // With the lock taken at once, nothing that the work reads can be out of date.
      this.exec('BEGIN IMMEDIATE');
      return this.#orElse('ROLLBACK', work, () => this.exec('COMMIT'));
    });
  }

  /** The same, for a call that cannot wait for later. It becomes a part of the user's transaction. */
  transactionNow<T>(work: () => T): T {
    try {
      retryWhileLocked(() => this.exec('BEGIN IMMEDIATE'));
    } catch (error) {
      if (says(error, NESTED)) return this.#savepoint(work);
      throw error;
    }
    const commit = (): void => retryWhileLocked(() => this.exec('COMMIT'));
    return this.#orElse('ROLLBACK', () => this.#savepoint(work), commit);
  }

  /** A savepoint that has vanished shows that the user's work has outlived its transaction. */
  #savepoint<T>(work: () => T): T {
    this.exec('SAVEPOINT tagchain');
    return this.#orElse('ROLLBACK TO tagchain; RELEASE tagchain', work, () => {
      try {
        this.exec('RELEASE tagchain');
      } catch (cause) {
        if (!says(cause, /no such savepoint/)) throw cause;
        throw new TagchainError('USAGE', ENDED_EARLY, { cause });
      }
    });
  }

  #orElse<T>(rollback: string, work: () => T, commit: () => void): T {
    try {
      const result = work();
      commit();
      return result;
    } catch (error) {
      try {
        this.exec(rollback);
      } catch {
        // After some errors, such as a full disk, SQLite has rolled back by itself.
      }
      throw error;
    }
  }

  /** A driver waits out its `busy_timeout` with the event loop frozen. Our callers try again later. */
  #withoutWaiting<T>(work: () => T): T {
    // The statements of libsql outlive their connection, so it is asked whether that is open.
    this.exec('SELECT 1');
    const timeout = Number(this.rows('PRAGMA busy_timeout')[0]?.[0] ?? 0);
    if (timeout === 0) return work();
    this.exec('PRAGMA busy_timeout = 0');
    try {
      return work();
    } finally {
      this.exec(`PRAGMA busy_timeout = ${timeout}`);
    }
  }

  #statement(sql: string): Statement {
    let statement = this.#statements.get(sql);
    if (!statement) this.#statements.set(sql, (statement = this.connection.prepare(sql)));
    return statement;
  }
}

const LOCK_TIMEOUT_MS = 2000;

/** Blocks for a while if the database is locked, as most drivers set no `busy_timeout`. */
export function retryWhileLocked<T>(run: () => T): T {
  const start = performance.now();
  for (let tries = 0; ; tries++) {
    try {
      return run();
    } catch (error) {
      const waited = Math.max(performance.now() - start, tries);
      if (!says(error, /database is locked/) || waited > LOCK_TIMEOUT_MS) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}
