import { Chain, listOf } from '../chain/chain.js';
import type { Due } from '../collector/options.js';
import { ParseError, TagchainError } from '../errors.js';
import { jsonReader } from '../formats/jsonl/reader.js';
import { parseError, Problem } from '../formats/problem.js';
import { dismissPromise } from '../helpers/builtins.js';
import { DONE, Pause, type Polled, type Pull } from '../helpers/iteration.js';
import { needSyncFunction } from '../helpers/usage.js';
import { Fault } from '../kind/fault.js';
import type { Table } from '../kind/table.js';
import { isBusy, transaction, transactionNow } from './connection.js';
import type { Puts, Taker } from './puts.js';
import type { PacketTable, Row } from './table.js';
import { nextTurn, POLL_MS } from './time.js';

/** Packets that stay stored until `done` is called. */
export interface Delivery<V> {
  /** Oldest first, and each one whole. */
  readonly packets: Chain<V>[];
  /** A number for each packet: rising, and never used for another. A repeat has the same one. */
  readonly ids: number[];
  /**
   * Removes the packets. What `write` does on the same connection is one transaction with that: if it
   * throws, nothing is removed and nothing of its work is kept. It cannot be async.
   */
  done(this: void, write?: () => unknown): void;
}

/** The most nodes in a delivery for which no `size` is given. */
export const MOST_NODES = 1000;

const usage = (sentence: string): Error => new TagchainError('USAGE', sentence);

/** One loop over deliveries. It keeps no place in the table, but always starts at the oldest row. */
export class Deliveries<V> implements Pull<Delivery<V>>, Taker {
  holdsUpTo = 0;
  isWaiting = false;
  readonly #read: (row: Row) => Chain<V> | ParseError;
  readonly #pause = new Pause();
  #wake: (() => void) | undefined;
  /** Whether the event loop has had a turn since the last delivery. Else a backlog would starve it. */
  #rested = true;
  /** The packet that has been reported, while the database is too busy to set it aside. */
  #reported = 0;
  /** The oldest packet, and when this loop first saw it. */
  #seen = { id: 0, at: 0 };

  constructor(
    kinds: Table<V>,
    private readonly table: PacketTable,
    private readonly puts: Puts,
    private readonly due: Due & { readonly most: number },
    private readonly report: (error: ParseError) => unknown,
  ) {
    this.#read = packetReader(kinds, table);
  }

  take(): Polled<Delivery<V>> {
    const { signal } = this.due;
    if (signal?.aborted) throw signal.reason;
    if (this.holdsUpTo > 0) {
      throw usage(
        'deliveries: call done() on a delivery before you ask for the next. To leave it for later, break out of the loop.',
      );
    }
    this.puts.takers.add(this);
    this.isWaiting = !this.#pause.promise;
    // The second is for the signal.
    if (this.#pause.promise) return Promise.race([this.#pause.promise, this.#wait(POLL_MS)]);
    if (!this.#rested) {
      this.#rested = true;
      return new Promise<void>(nextTurn);
    }
    try {
      return this.#look();
    } catch (error) {
      if (isBusy(error)) return this.#wait(POLL_MS / 10);
      throw error;
    }
  }

  #look(): Polled<Delivery<V>> {
    const { table, puts } = this;
    const { nodes } = table.counts();
    const isOver = puts.closed && puts.isEmpty;
    const isDue = isOver || puts.isFull || nodes >= Math.min(this.due.size, puts.capacity);
    const rows = table.exists() ? table.oldest(isDue ? this.due.most : 1) : [];
    const [oldest] = rows;
    if (!oldest) return isOver ? DONE : this.#wait(POLL_MS);
    if (isDue) return this.#deliver(rows);

    if (this.#seen.id !== oldest.id) this.#seen = { id: oldest.id, at: performance.now() };
    // The second clock is for when the first has been set back.
    const waited = Math.max(Date.now() - oldest.putAt, performance.now() - this.#seen.at);
    const left = this.due.waitMs - waited;
    return left > 0
      ? this.#wait(Math.min(left, POLL_MS))
      : this.#deliver(table.oldest(this.due.most));
  }

  /** Delivers the rows up to the first that cannot be read. If that is the very first, reports it. */
  #deliver(rows: readonly Row[]): Polled<Delivery<V>> {
    const packets: Chain<V>[] = [];
    const ids: number[] = [];
    this.#rested = false;
    for (const row of rows) {
      const packet = this.#read(row);
      if (packet instanceof ParseError) {
        if (ids.length === 0) return this.#setAside(row.id, packet);
        break;
      }
      packets.push(packet);
      ids.push(row.id);
    }
    // Another process has just taken them.
    if (ids.length === 0) return Promise.resolve();
    this.holdsUpTo = ids.at(-1) ?? 0;
    this.isWaiting = false;
    return { done: false, value: { packets, ids: [...ids], done: this.#doneFor(ids) } };
  }

  /** It is reported first, so that a crash or a failing `onError` cannot hide it. */
  #setAside(id: number, error: ParseError): Promise<unknown> {
    if (this.#reported !== id) {
      // As a promise, what it throws cannot be taken for a busy database.
      this.#pause.until(new Promise((resolve) => resolve(this.report(error))));
      this.#reported = id;
    }
    if (this.#pause.promise) return Promise.resolve();
    transaction(this.table.db, () => this.table.setAside(id));
    this.#reported = 0;
    this.puts.changes.announce();
    return Promise.resolve();
  }

  #doneFor(ids: readonly number[]): Delivery<V>['done'] {
    let isDone = false;
    return (write) => {
      if (write !== undefined) needSyncFunction('done', write);
      if (isDone) throw usage('done: it has been called already for this delivery.');
      transactionNow(this.table.db, () => {
        if (this.table.remove(ids) !== ids.length) {
          throw usage(
            'done: another consumer has taken these packets, or they were dropped, so nothing was saved. Run one consumer for each name.',
          );
        }
        if (dismissPromise(write?.())) {
          throw usage(
            'done: the function gave a promise, which a transaction cannot wait for. Await that work before you call done().',
          );
        }
      });
      isDone = true;
      this.holdsUpTo = 0;
      this.puts.changes.announce();
    };
  }

  #wait(ms: number): Promise<void> {
    const { signal } = this.due;
    return new Promise((resolve) => {
      const wake = this.puts.changes.wait(ms, () => {
        signal?.removeEventListener('abort', wake);
        resolve();
      });
      signal?.addEventListener('abort', (this.#wake = wake));
    });
  }

  release(): void {
    this.puts.takers.delete(this);
    this.#wake?.();
  }
}

function packetReader<V>(kinds: Table<V>, table: PacketTable): (row: Row) => Chain<V> | ParseError {
  const readJson = jsonReader(kinds, {});
  let known: InstanceType<typeof TextDecoder> | undefined;
  return ({ id, nodes, line }) => {
    const decoder = (known ??= new TextDecoder(table.encoding(), { fatal: true }));
    const refuse = (fault: Fault): ParseError =>
      parseError(fault, id, new TextDecoder(decoder.encoding).decode(line), 'packet');
    let text: string;
    try {
      text = decoder.decode(line);
    } catch {
      const encoding = decoder.encoding.toUpperCase();
      return refuse(new Problem(`the row is damaged: its bytes are not ${encoding}.`));
    }
    const found = readJson(text) ?? [];
    if (found instanceof Fault) return refuse(found);
    const packet = new Chain(kinds.kinds);
    for (const node of Array.isArray(found) ? found : [found]) listOf(packet).append(node);
    if (packet.size === nodes) return packet;
    return refuse(
      new Problem(`the row is damaged: it has ${packet.size} nodes, but ${nodes} were put.`),
    );
  };
}
