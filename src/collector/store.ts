import { List, moveFront } from '../chain/list.js';
import type { Node } from '../node.js';
import { Queue } from './queue.js';

/** Where a packet of several nodes lies, counted in all the nodes that ever came. */
interface Edges<V> {
  readonly start: number;
  readonly end: number;
  readonly last: Node<V>;
}

/** The nodes inside a collector, in one list, and the edges of their packets. All is O(1). */
export class Store<V> {
  readonly #nodes = new List<V>();
  /** A node that lies within none of these is a packet of one, which needs no note. */
  readonly #packets = new Queue<Edges<V>>();
  /** How many nodes have left. */
  #taken = 0;

  get size(): number {
    return this.#nodes.size;
  }

  addNode(node: Node<V>): void {
    this.#nodes.append(node);
  }

  /** Moves all the nodes of `packet` in. */
  addPacket(packet: List<V>): void {
    if (packet.size > 1 && packet.tail) {
      const start = this.#taken + this.size;
      this.#packets.push({ start, end: start + packet.size, last: packet.tail });
    }
    this.#nodes.join(packet);
  }

  takeNode(): Node<V> | undefined {
    const node = this.#nodes.shift();
    if (node && ++this.#taken === this.#packets.first?.end) this.#packets.shift();
    return node;
  }

  /** Moves the oldest packet, or what `takeNode` has left of it, to `target`. */
  takePacket(target: List<V>): void {
    const edges = this.#packets.first;
    if (edges && edges.start <= this.#taken) {
      moveFront(this.#nodes, target, edges.last, edges.end - this.#taken);
      this.#taken = edges.end;
      this.#packets.shift();
    } else {
      const node = this.takeNode();
      if (node) target.append(node);
    }
  }

  /** Moves every node to `target`. */
  takeAll(target: List<V>): void {
    target.join(this.#nodes);
    this.#packets.clear();
    this.#taken = 0;
  }
}
