// The puts that wait for a commit. Those that wait together share one.
import { hasRoom } from '../collector/options.js';
import { isBusy, transaction } from './connection.js';
import type { PacketTable } from './table.js';
import { Changes, nextTurn, POLL_MS } from './time.js';

/** What the puts of one `collect` share. After one has failed, no later one may be stored. */
export interface Series {
  failure?: { readonly error: unknown };
}

export interface Put {
  readonly line: string;
  readonly nodes: number;
  readonly series: Series | undefined;
  readonly resolve: () => void;
  readonly reject: (error: unknown) => void;
}

/** A loop over deliveries, as far as puts must know of it. */
export interface Taker {
  /** The last id of the delivery that it holds, which must not be dropped; else 0. */
  holdsUpTo: number;
  /** Whether it waits for packets, which it gets before any are dropped. */
  isWaiting: boolean;
}

/** How long a put waits before it tries a busy database again. */
const BUSY_MS = 5;

/** The most that share a commit, so that the event loop is never held up for long. */
const MOST_IN_COMMIT = 10_000;

export class Puts {
  readonly changes = new Changes();
  readonly takers = new Set<Taker>();
  closed = false;
  dropped = 0;
  /** Whether the first put in line has found no room. */
  isFull = false;
  readonly #line: Put[] = [];
  /** How many may share the next commit. It is halved to find the one that a commit fails for. */
  #most = MOST_IN_COMMIT;

  constructor(
    private readonly table: PacketTable,
    readonly capacity: number,
    private readonly drops: boolean,
  ) {}

  get isEmpty(): boolean {
    return this.#line.length === 0;
  }

  add(put: Put): void {
    if (this.#line.push(put) === 1) nextTurn(this.#commit);
  }

  readonly #commit = (): void => {
    const batch = this.#line.slice(0, this.#most);
    const wasFull = this.isFull;
    let settled = 0;
    try {
      this.table.create();
      const { taken, dropped } = transaction(this.table.db, () => this.#store(batch));
      settled = taken;
      this.dropped += dropped;
      this.isFull = taken < batch.length;
      this.#most = Math.min(this.#most * 2, MOST_IN_COMMIT);
    } catch (error) {
      if (isBusy(error)) return void setTimeout(this.#commit, BUSY_MS);
      this.#most = Math.ceil(batch.length / 2);
      this.isFull = false;
      if (batch.length === 1) return this.#fail(error);
    }
    for (const put of this.#line.splice(0, settled)) put.resolve();
    if (settled > 0 || this.isFull !== wasFull) this.changes.announce();
    this.#goOn();
  };

  /** Stores as many as have room. */
  #store(batch: readonly Put[]): { taken: number; dropped: number } {
    const { table, drops } = this;
    // What was put before `close` is stored whatever the size, as `close` must not wait for a consumer.
    const capacity = this.closed && !drops ? Infinity : this.capacity;
    const takers = [...this.takers];
    const mayDrop = drops && !takers.some(({ isWaiting }) => isWaiting);
    const held = Math.max(0, ...takers.map(({ holdsUpTo }) => holdsUpTo));
    let size = capacity === Infinity ? 0 : table.counts().nodes;
    let taken = 0;
    let dropped = 0;
    const unwritten: Put[] = [];
    for (const put of batch) {
      const { nodes } = put;
      if (!mayDrop && !hasRoom(size, nodes, capacity)) break;
      while (!hasRoom(size, nodes, capacity)) {
        table.insert(unwritten.splice(0));
        const [oldest] = table.oldest(1, held);
        if (!oldest) break;
        table.remove([oldest.id]);
        size -= oldest.nodes;
        dropped += oldest.nodes;
      }
      unwritten.push(put);
      size += nodes;
      taken++;
    }
    table.insert(unwritten);
    return { taken, dropped };
  }

  /** Rejects the first put, and those that follow it in its series. */
  #fail(error: unknown): void {
    const series = this.#line[0]?.series;
    if (series) series.failure = { error };
    for (const [at, put] of this.#line.splice(0, series ? Infinity : 1).entries()) {
      if (at === 0 || put.series === series) put.reject(error);
      else this.#line.push(put);
    }
    this.changes.announce();
    this.#goOn();
  }

  #goOn(): void {
    if (this.isEmpty) return;
    if (!this.isFull || this.drops || this.closed) nextTurn(this.#commit);
    else this.changes.wait(POLL_MS, () => nextTurn(this.#commit));
  }
}
