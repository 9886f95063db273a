// The puts that wait for a commit. Those that wait together share one.
import { hasRoom } from '../collector/options.js';
import { isBusy, isDiskFull } from './connection.js';
import type { Keys } from './keys.js';
import { ONE_PACKET, type Packets } from './packets.js';
import { Changes, nextTurn, POLL_MS } from './time.js';

/** A packet, ready to be stored. One with no nodes is not, and nor is its key. */
export interface Written {
  readonly line: string;
  readonly nodes: number;
  /** As it is stored. */
  readonly key: string | undefined;
  /** Gives the nodes back to the chain that was emptied for this. */
  readonly giveBack?: (() => void) | undefined;
}

export interface Put {
  readonly packet: Written;
  /** The same for all the puts of one source. After one has failed, no later one may be stored. */
  readonly series?: object;
  resolve(isNew: boolean): void;
  reject(error: unknown): void;
}

/** A loop over deliveries, as far as puts must know of it. */
export interface Consumer {
  /** The last id of the delivery that it holds, which must not be dropped; else 0. */
  holdsUpTo: number;
  /** Whether it waits for packets, which it gets before any are dropped. */
  isWaiting: boolean;
}

/** What one commit has done. */
interface CommitResult {
  /** The puts that it has settled, each with whether it was new. */
  readonly settled: Map<Put, boolean>;
  readonly dropped: number;
  readonly isFull: boolean;
}

/** How long a put waits before it tries a busy database again. */
const BUSY_MS = 5;

/** The most that share a commit, so that the event loop is never held up for long. */
const MOST_IN_COMMIT = 10_000;

export class Puts {
  readonly changes = new Changes();
  readonly consumers = new Set<Consumer>();
  dropped = 0;
  repeats = 0;
  /** Whether the first put in line has found no room. */
  isFull = false;
  #closed = false;
  #stopped = false;
  #line: Put[] = [];
  /** How many may share the next commit. It is halved to find the one that a commit fails for. */
  #most = MOST_IN_COMMIT;
  /** Ends the wait for room, if there is one. */
  #wake: (() => void) | undefined;

  constructor(
    private readonly packets: Packets,
    private readonly keys: Keys,
    readonly capacity: number,
    private readonly drops: boolean,
  ) {}

  /** Whether it is closed, and every put has been committed or has failed. */
  get isOver(): boolean {
    return this.#closed && this.#line.length === 0;
  }

  /** Whether the loops over deliveries are to end without what waits. */
  get isStopped(): boolean {
    return this.#stopped;
  }

  /** Says that no more puts will come. Resolves once it is over. */
  async close(drain: boolean): Promise<void> {
    this.#closed = true;
    this.#stopped ||= !drain;
    this.changes.announce();
    while (!this.isOver) await new Promise<void>((wake) => this.changes.wait(POLL_MS, wake));
  }

  add(put: Put): void {
    const { nodes, key } = put.packet;
    if (nodes === 0 && key === undefined) put.resolve(true);
    else if (this.#line.push(put) === 1) nextTurn(this.#commit);
    // It may be a duplicate, which needs no room.
    else if (key !== undefined) this.#wake?.();
  }

  readonly #commit = (): void => {
    const wasFull = this.isFull;
    // A duplicate may stand anywhere behind those that wait for room.
    const batch = wasFull ? this.#line : this.#line.slice(0, this.#most);
    try {
      this.packets.create();
      const { settled, dropped, isFull } = this.packets.db.transaction(() => this.#store(batch));
      this.dropped += dropped;
      this.isFull = isFull;
      this.#most = Math.min(this.#most * 2, MOST_IN_COMMIT);
      this.#line = this.#line.filter((put) => !settled.has(put));
      for (const [put, isNew] of settled) {
        if (!isNew) this.repeats++;
        put.resolve(isNew);
      }
      if (settled.size > 0 || isFull !== wasFull) this.changes.announce();
    } catch (error) {
      if (isBusy(error)) return void setTimeout(this.#commit, BUSY_MS);
      this.#most = Math.ceil(Math.min(batch.length, this.#most) / 2);
      this.isFull = false;
      if (batch.length === 1 && !(isDiskFull(error) && this.keys.makeRoom())) {
        this.#failFirst(error);
      }
    }
    if (this.#line.length === 0) return;
    if (!this.isFull || this.drops || this.#closed) nextTurn(this.#commit);
    else this.#wake = this.changes.wait(POLL_MS, () => nextTurn(this.#commit));
  };

  /** Stores as many as have room, and finds the duplicates. */
  #store(batch: readonly Put[]): CommitResult {
    const { packets, drops } = this;
    // What was put before `close` is stored whatever the size, as `close` must not wait for a consumer.
    const capacity = this.#closed && !drops ? Infinity : this.capacity;
    const consumers = [...this.consumers];
    const mayDrop = drops && !consumers.some(({ isWaiting }) => isWaiting);
    const held = Math.max(0, ...consumers.map(({ holdsUpTo }) => holdsUpTo));
    const keys = batch.map(({ packet }) => packet.key).filter((key) => key !== undefined);
    const known = this.keys.known(keys);
    const settled = new Map<Put, boolean>();
    const unwritten: Written[] = [];
    const newKeys: string[] = [];
    let size = capacity === Infinity ? 0 : packets.counts().nodes;
    let dropped = 0;
    let isFull = false;
    for (const put of batch) {
      if (settled.size === this.#most) break;
      const { nodes, key } = put.packet;
      if (known.has(key) || nodes === 0) {
        settled.set(put, !known.has(key));
        continue;
      }
      isFull ||= !mayDrop && !hasRoom(size, nodes, capacity);
      if (isFull) continue;
      while (!hasRoom(size, nodes, capacity)) {
        packets.insert(unwritten.splice(0));
        const [oldest] = packets.oldest(ONE_PACKET, held);
        if (!oldest) break;
        packets.remove([oldest.id]);
        size -= oldest.nodes;
        dropped += oldest.nodes;
      }
      unwritten.push(put.packet);
      size += nodes;
      settled.set(put, true);
      if (key === undefined) continue;
      known.add(key);
      newKeys.push(key);
    }
    packets.insert(unwritten);
    this.keys.add(newKeys);
    return { settled, dropped, isFull };
  }

  /** Rejects the first put, and those that follow it in its series. */
  #failFirst(error: unknown): void {
    const series = this.#line[0]?.series;
    const failed = series
      ? this.#line.filter((put) => put.series === series)
      : this.#line.splice(0, 1);
    if (series) this.#line = this.#line.filter((put) => put.series !== series);
    for (const put of failed) {
      put.packet.giveBack?.();
      put.reject(error);
    }
    this.changes.announce();
  }
}
