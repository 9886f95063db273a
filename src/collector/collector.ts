import { Chain, listOf } from '../chain/chain.js';
import type { TypeArgumentHint } from '../chain/hints.js';
import { setTypeName } from '../helpers/builtins.js';
import { rejected, unawaited } from '../helpers/iteration.js';
import { assertFunction, assertOptions } from '../helpers/usage.js';
import type { Kinds } from '../kind/kind.js';
import { tableOf, type Table } from '../kind/table.js';
import type { Node, ValueFor } from '../node.js';
import { BoundedBuffer, READY } from './buffer.js';
import { consume } from './consumer.js';
import { Intake, type Packet } from './intake.js';
import { dueOf, assertLimit, type Signal } from './options.js';

/** The options of `new Collector`. */
export interface CollectorOptions<V> {
  /** The number of nodes at which the collector is full. Default 10,000. */
  capacity?: number | undefined;
  /** What a put does then: `'wait'`, the default, or `'dropOldest'`, which drops whole packets. */
  whenFull?: 'wait' | 'dropOldest' | undefined;
  /** Receives each packet that is dropped. */
  onDrop?: ((packet: Chain<V>) => void) | undefined;
}

/** The options of `batches`. `packets` takes only `signal`. */
export interface BatchOptions {
  /** Hands over once this many nodes are waiting. Default 1, or no limit if `waitMs` is given. */
  size?: number | undefined;
  /** Hands over once the oldest node has waited this long. By default there is no time limit. */
  waitMs?: number | undefined;
  /** Ends the loop by throwing the signal's reason. What is waiting stays in the collector. */
  signal?: Signal | undefined;
}

/**
 * Gathers nodes from many producers for one or more consumers, in bounded memory. Whatever was put
 * is delivered exactly once, in the order of the calls, unless you ask for the oldest to be dropped.
 *
 * @example
 * const collector = new Collector(kinds, { capacity: 10_000 });
 * server.on('connection', (s) => collector.collect(streamJsonLines(kinds, s)).catch(console.error));
 * for await (const batch of collector.batches({ size: 1000, waitMs: 50 })) save(batch);
 */
export class Collector<in out V> implements AsyncIterable<Node<V>> {
  /** Only a type, as in `Chain`. */
  declare protected readonly '~typeArgument': TypeArgumentHint<V>;
  readonly #table: Table<V>;
  readonly #buffer: BoundedBuffer<V>;
  readonly #intake: Intake<V>;
  readonly #drops: boolean;
  readonly #onDrop: ((packet: Chain<V>) => void) | undefined;
  #dropped = 0;

  static {
    setTypeName(this.prototype, 'Collector');
  }

  /** An empty collector whose tags are the keys of `kinds`. */
  constructor(kinds: Kinds<V>, options: CollectorOptions<NoInfer<V>> | undefined);
  // `ConstructorParameters` reads the last signature, and its options must fit every `V`.
  /** An empty collector whose tags are the keys of `kinds`. */
  constructor(kinds: Kinds<V>, options?: Omit<CollectorOptions<unknown>, 'onDrop'>);
  constructor(kinds: Kinds<V>, options: CollectorOptions<NoInfer<V>> = {}) {
    assertOptions(options, ['capacity', 'whenFull', 'onDrop']);
    const { capacity = 10_000, whenFull, onDrop } = options;
    assertLimit(capacity, whenFull);
    if (onDrop !== undefined) assertFunction('onDrop', onDrop);
    this.#table = tableOf(kinds);
    this.#intake = new Intake(this.#table);
    this.#buffer = new BoundedBuffer(capacity);
    this.#drops = whenFull === 'dropOldest';
    this.#onDrop = onDrop;
  }

  /** The number of nodes waiting for a consumer, without those still in line for room. O(1). */
  get size(): number {
    return this.#buffer.nodes.size;
  }

  /** The number of puts that are in line for room. Each holds its nodes, beyond the capacity. O(1). */
  get waiting(): number {
    return this.#buffer.waiting;
  }

  /** The number of nodes that `whenFull: 'dropOldest'` has dropped so far. O(1). */
  get dropped(): number {
    return this.#dropped;
  }

  /** Adds a value. Waits while the collector is full. Rejects a wrong value, and after `close()`. */
  put<T extends keyof V>(tag: T, value: ValueFor<T, V[T]>): Promise<void>;
  /**
   * Adds all of a chain, which ends empty, as one packet that is never split or interleaved. Rejects
   * a chain that another open collector has emptied, and a reader's that `appendChain` has.
   */
  put<W>(packet: Packet<W, V>): Promise<void>;
  put<W>(first: keyof V | Packet<W, V>, value?: unknown): Promise<void> {
    // Not an async function, which would make a promise for every node.
    try {
      return this.#put('put', first, value) ?? Promise.resolve();
    } catch (error) {
      return rejected(error);
    }
  }

  /** Adds a value if there is room now, and says whether there was. Throws where `put` rejects. */
  tryPut<T extends keyof V>(tag: T, value: ValueFor<T, V[T]>): boolean;
  /** Adds all of a chain if there is room now. If not, the chain is left as it is. */
  tryPut<W>(packet: Packet<W, V>): boolean;
  tryPut<W>(first: keyof V | Packet<W, V>, value?: unknown): boolean {
    return this.#put('tryPut', first, value) !== undefined;
  }

  /** The promise of the put, or `undefined` where `tryPut` finds no room. */
  #put<W>(
    method: 'put' | 'tryPut',
    first: keyof V | Packet<W, V>,
    value: unknown,
  ): Promise<void> | undefined {
    this.#intake.assertOpen();
    if (typeof first === 'string') {
      const node = this.#table.node(first, value);
      return this.#admits(method, 1) ? this.#buffer.putNode(node) : undefined;
    }
    const packet = this.#intake.nodesOf(method, first);
    if (packet.size === 0) return READY;
    if (!this.#admits(method, packet.size)) return undefined;
    const admitted = this.#buffer.putPacket(packet);
    if (typeof first === 'object') {
      first.clear();
      this.#intake.emptied<W>(first);
    }
    return admitted;
  }

  /** Whether a put of this many nodes goes ahead. If the oldest are to be dropped, drops them. */
  #admits(method: 'put' | 'tryPut', count: number): boolean {
    if (!this.#drops) return method === 'put' || this.#buffer.makeRoom(count);
    while (!this.#buffer.makeRoom(count)) {
      const packet = new Chain(this.#table.kinds);
      this.#buffer.nodes.takePacket(listOf(packet));
      this.#dropped += packet.size;
      unawaited('onDrop', this.#onDrop?.(packet));
      this.#intake.assertOpen();
    }
    return true;
  }

  /**
   * Puts each chain of a source, reading no further while the collector is full. Resolves when the
   * source ends or the collector closes, and rejects if the source fails.
   */
  collect<W>(source: AsyncIterable<Packet<W, V>> | Iterable<Packet<W, V>>): Promise<void> {
    return this.#intake.collect<W>(source, (packet) => {
      const admitted = this.put(packet);
      // Where nobody waits for room, a consumer needs its turn, or a long chunk would drop itself.
      return admitted === READY && !this.#drops ? undefined : admitted;
    });
  }

  /**
   * Takes no more, and lets go of every source. What was put is still delivered, also by a `put`
   * that was waiting, which now resolves. Then the consumers' loops end.
   */
  close(): void {
    this.#intake.close();
    this.#buffer.close();
  }

  /**
   * Yields everything that is waiting as one chain, in O(1), once there are `size` nodes, the
   * collector is full or closed, or the oldest node has waited `waitMs`. A batch is never empty.
   */
  batches(options: BatchOptions = {}): AsyncIterableIterator<Chain<V>> {
    assertOptions(options, ['size', 'waitMs', 'signal']);
    return consume(this.#buffer, dueOf(options), () => {
      if (this.size === 0) return undefined;
      const batch = new Chain(this.#table.kinds);
      this.#buffer.nodes.takeAll(listOf(batch));
      return batch;
    });
  }

  /**
   * Yields each put as a chain of its own, in O(1); a single value is a packet of one. Of a packet
   * that a loop over single nodes has begun, it yields the rest.
   */
  packets(options: Pick<BatchOptions, 'signal'> = {}): AsyncIterableIterator<Chain<V>> {
    assertOptions(options, ['signal']);
    return consume(this.#buffer, dueOf(options), () => {
      if (this.size === 0) return undefined;
      const packet = new Chain(this.#table.kinds);
      this.#buffer.nodes.takePacket(listOf(packet));
      return packet;
    });
  }

  /** Yields the nodes one by one. Leaving the loop leaves the rest for another consumer. */
  [Symbol.asyncIterator](): AsyncIterableIterator<Node<V>> {
    return consume(this.#buffer, dueOf({}), () => this.#buffer.nodes.takeNode());
  }
}
