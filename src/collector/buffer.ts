import { List } from '../chain/list.js';
import { createNode, type Node } from '../node.js';
import { setAlarm } from './alarm.js';

/** A consumer's request for nodes. */
export interface Demand {
  /** How many nodes are enough. */
  readonly size: number;
  /** How long the oldest node may wait for that. */
  readonly waitMs: number;
  /** Takes nodes from the buffer, or finds that it has ended. Called once. */
  readonly serve: () => void;
}

interface Producer<V> {
  readonly packet: List<V>;
  readonly admitted: () => void;
}

const READY = Promise.resolve();

/** The bounded store of a collector, with the producers and consumers that wait on it. */
export class Buffer<V> {
  readonly nodes = new List<V>();
  closed = false;
  // A list, as shifting a long array is not O(1).
  readonly #producers = new List<{ producer: Producer<V> }>();
  /** Each waiting demand, in order, with the function that cancels its alarm once it has one. */
  readonly #demands = new Map<Demand, (() => void) | undefined>();
  /** When the store last stopped being empty. */
  #since = 0;
  /** No waiting demand is due with fewer nodes than this. */
  #enough = Infinity;

  constructor(private readonly capacity: number) {}

  /** Adds a node, now or when its turn comes. */
  putNode(node: Node<V>): Promise<void> {
    if (this.#producers.size > 0 || !this.#hasRoom(1)) {
      const packet = new List<V>();
      packet.append(node);
      return this.putPacket(packet);
    }
    this.#noteArrival();
    this.nodes.append(node);
    // The first node starts the alarms. After it, nothing can happen until there are enough.
    if (this.nodes.size === 1 || this.nodes.size >= this.#enough) this.#dispatch();
    return READY;
  }

  /** Adds the nodes of a list that nobody else holds, together, now or when their turn comes. */
  putPacket(packet: List<V>): Promise<void> {
    if (packet.size === 0) return READY;
    return new Promise((admitted) => {
      this.#producers.append(createNode('producer', { packet, admitted }));
      this.#dispatch();
    });
  }

  /** Producers that are waiting keep their place in line, but need not wait for it any more. */
  close(): void {
    this.closed = true;
    for (let node = this.#producers.head; node; node = node.next) node.value.admitted();
    this.#dispatch();
  }

  /** Serves a demand as soon as it is due. */
  request(demand: Demand): void {
    if (this.#demands.size === 0 && this.#isDue(demand)) demand.serve();
    else this.#demands.set(demand, undefined);
    this.#dispatch();
  }

  withdraw(demand: Demand): void {
    this.#demands.get(demand)?.();
    this.#demands.delete(demand);
  }

  /** A packet larger than the capacity has room when it is alone. */
  #hasRoom(count: number): boolean {
    return this.nodes.size === 0 || this.nodes.size + count <= this.capacity;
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
    for (let next; (next = this.#producers.head?.value) && this.#hasRoom(next.packet.size);) {
      this.#producers.shift();
      this.#noteArrival();
      this.nodes.join(next.packet);
      next.admitted();
    }
  }

  #isDue({ size }: Demand): boolean {
    const full = this.nodes.size >= this.capacity || this.#producers.size > 0;
    return this.closed || full || this.nodes.size >= size;
  }

  /** Lets in the producers that have room, and serves the demands that are due. */
  #dispatch(): void {
    this.#admit();
    this.#enough = Infinity;
    for (const [demand, alarm] of this.#demands) {
      this.#enough = Math.min(this.#enough, demand.size, this.capacity);
      const timed = !alarm && this.nodes.size > 0 && demand.waitMs !== Infinity;
      const remaining = timed ? this.#since + demand.waitMs - performance.now() : Infinity;
      if (remaining <= 0 || this.#isDue(demand)) {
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
