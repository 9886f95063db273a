import { List } from '../chain/list.js';
import type { Node } from '../node.js';
import { setAlarm } from './alarm.js';
import { hasRoom } from './options.js';
import { Queue } from './queue.js';
import { Store } from './store.js';

/** A consumer's request for nodes. */
export interface Demand {
  /** How many nodes are enough. */
  readonly size: number;
  /** How long the oldest node may wait for that. */
  readonly waitMs: number;
  /** Takes nodes from the buffer, or finds that it has ended. Called once. */
  readonly serve: () => void;
}

interface WaitingPut<V> {
  readonly packet: List<V>;
  readonly admitted: () => void;
}

/** What a put gives that has found room at once. */
export const READY = Promise.resolve();

/** The bounded store of a collector, with the producers and consumers that wait on it. */
export class BoundedBuffer<V> {
  readonly nodes = new Store<V>();
  closed = false;
  readonly #producers = new Queue<WaitingPut<V>>();
  /** Each waiting demand, in order, with the function that cancels its alarm once it has one. */
  readonly #demands = new Map<Demand, (() => void) | undefined>();
  /** When the store last stopped being empty. */
  #since = 0;
  /** No waiting demand is due with fewer nodes than this. */
  #enough = Infinity;

  constructor(private readonly capacity: number) {}

  /** The number of puts that are in line for room. */
  get waiting(): number {
    return this.#producers.size;
  }

  /** Whether this many nodes would go in at once. */
  isOpenTo(count: number): boolean {
    return this.#producers.size === 0 && hasRoom(this.nodes.size, count, this.capacity);
  }

  /** The same, for a producer that will not wait: to a waiting consumer, that means "full". */
  makeRoom(count: number): boolean {
    if (this.isOpenTo(count)) return true;
    for (const demand of this.#demands.keys()) {
      if (!this.isOpenTo(count)) this.#expire(demand);
    }
    return this.isOpenTo(count);
  }

  /** Adds a node, now or when its turn comes. */
  putNode(node: Node<V>): Promise<void> {
    if (!this.isOpenTo(1)) {
      const packet = new List<V>();
      packet.append(node);
      return this.putPacket(packet);
    }
    this.#noteArrival();
    this.nodes.addNode(node);
    // The first node starts the alarms. After it, nothing can happen until there are enough.
    if (this.nodes.size === 1 || this.nodes.size >= this.#enough) this.#dispatch();
    return READY;
  }

  /** Moves the nodes out of a list that has some, and adds them together, now or when their turn comes. */
  putPacket(given: List<V>): Promise<void> {
    if (this.isOpenTo(given.size)) {
      this.#noteArrival();
      this.nodes.addPacket(given);
      if (this.#demands.size > 0) this.#dispatch();
      return READY;
    }
    const packet = new List<V>();
    packet.join(given);
    return new Promise((admitted) => {
      this.#producers.push({ packet, admitted });
      this.#dispatch();
    });
  }

  /** Producers that are waiting keep their place in line, but need not wait for it any more. */
  close(): void {
    this.closed = true;
    this.#producers.forEach(({ admitted }) => admitted());
    this.#dispatch();
  }

  /** Whether a demand for `size` nodes is due, with no other in line before it. */
  isReadyFor(size: number): boolean {
    return this.#demands.size === 0 && this.#isDue(size);
  }

  /** Lets in the producers for whom a consumer has just made room. */
  refill(): void {
    if (this.#producers.size > 0) this.#dispatch();
  }

  /** Serves a demand as soon as it is due. */
  request(demand: Demand): void {
    this.#demands.set(demand, undefined);
    this.#dispatch();
  }

  withdraw(demand: Demand): void {
    this.#demands.get(demand)?.();
    this.#demands.delete(demand);
  }

  #noteArrival(): void {
    if (this.nodes.size > 0) return;
    this.#since = performance.now();
    // Any alarm was set for nodes that another consumer has taken.
    for (const [demand, cancel] of this.#demands) {
      cancel?.();
      this.#demands.set(demand, undefined);
    }
  }

  #admit(): void {
    for (let next = this.#producers.first; next; next = this.#producers.first) {
      if (!hasRoom(this.nodes.size, next.packet.size, this.capacity)) return;
      this.#producers.shift();
      this.#noteArrival();
      this.nodes.addPacket(next.packet);
      next.admitted();
    }
  }

  #isDue(size: number): boolean {
    const full = this.nodes.size >= this.capacity || this.#producers.size > 0;
    return this.closed || full || this.nodes.size >= size;
  }

  /** Lets in the producers that have room, and serves the demands that are due. */
  #dispatch(): void {
    this.#admit();
    this.#enough = Infinity;
    if (this.#demands.size === 0) return;
    for (const [demand, alarm] of this.#demands) {
      this.#enough = Math.min(this.#enough, demand.size, this.capacity);
      const timed = !alarm && this.nodes.size > 0 && demand.waitMs !== Infinity;
      const remaining = timed ? this.#since + demand.waitMs - performance.now() : Infinity;
      if (remaining <= 0 || this.#isDue(demand.size)) {
        this.withdraw(demand);
        demand.serve();
        this.#admit();
      } else if (timed) {
        this.#demands.set(
          demand,
          setAlarm(Math.ceil(remaining), () => this.#expire(demand)),
        );
      }
    }
  }

  #expire(demand: Demand): void {
    if (this.nodes.size === 0) return;
    this.withdraw(demand);
    demand.serve();
    this.#dispatch();
  }
}
