import { Chain, listOf, notChain } from '../chain/chain.js';
import type { TypeArgumentHint } from '../chain/hints.js';
import { List } from '../chain/list.js';
import { collected, Intake, itemsOf, type Packet } from '../collector/intake.js';
import { setTypeName } from '../helpers/builtins.js';
import { iterate } from '../helpers/iteration.js';
import { isIterable, isPlain } from '../helpers/objects.js';
import type { SourceOf } from '../helpers/source.js';
import {
  usageError,
  assertChoice,
  assertOptions,
  assertSyncFunction,
  optionsOrIndex,
} from '../helpers/usage.js';
import type { Kinds } from '../kind/kind.js';
import { tableOf } from '../kind/table.js';
import type { ValueFor } from '../node.js';
import type { Delivery } from './answers.js';
import { Database, isBusy, retryWhileLocked, type Connection } from './connection.js';
import { Deliveries } from './deliveries.js';
import { Keys } from './keys.js';
import { packetLines, type PacketLines } from './lines.js';
import { Notes } from './notes.js';
import {
  idsOf,
  collectorSettingsOf,
  storedKey,
  deliverySettingsOf,
  type CloseOptions,
  type DeliveryOptions,
  type DurableCollectorOptions,
  type PutOptions,
  type StoreOptions,
} from './options.js';
import { Packets, type Backlog } from './packets.js';
import { Puts, type Written } from './puts.js';
import { Sources, Storing } from './storing.js';
import { nextTurn } from './time.js';

/** A packet that is kept out of line, for a person to look at. */
export interface AsidePacket<V> {
  readonly id: number;
  readonly putAt: Date;
  /** Empty if it was set aside by a release that noted no reasons. */
  readonly reason: string;
  /** The packet as it is stored: one line of JSON Lines. */
  readonly line: string;
  /** `null` if the kinds cannot read it. */
  readonly packet: Chain<V> | null;
}

/**
 * Keeps packets in a table of your own SQLite database until a consumer is done with them. What a
 * put has resolved for survives a crash, and is delivered in the order of the calls.
 *
 * @example
 * const collector = new DurableCollector(kinds, db);
 * await collector.put(packet);
 * for await (const { packets, done } of collector.deliveries()) done(() => save(packets));
 */
export class DurableCollector<in out V> {
  /** Only a type, as in `Chain`. */
  declare protected readonly '~typeArgument': TypeArgumentHint<V>;
  readonly #intake: Intake<V>;
  readonly #packets: Packets;
  readonly #notes: Notes;
  readonly #lines: PacketLines<V>;
  readonly #puts: Puts;
  readonly #sources = new Sources();

  static {
    setTypeName(this.prototype, 'DurableCollector');
  }

  /** Opens the packets of one name, and makes the tables if they are not there. O(1). */
  constructor(kinds: Kinds<V>, db: Connection, options: DurableCollectorOptions = {}) {
    if (typeof db?.exec !== 'function' || typeof db.prepare !== 'function') {
      throw usageError('db', 'an open SQLite connection, with exec and prepare', db);
    }
    const { name, capacity, drops, keepKeysMs, upgrade } = collectorSettingsOf(options);
    const packets = (this.#packets = new Packets(new Database(db), name));
    this.#intake = new Intake(tableOf(kinds));
    this.#notes = new Notes(packets);
    this.#lines = packetLines(this.#intake.table, packets, upgrade);
    this.#puts = new Puts(packets, new Keys(packets, keepKeysMs), capacity, drops);
    try {
      packets.create();
    } catch (error) {
      // The first put waits, and makes them.
      if (!isBusy(error)) throw error;
    }
  }

  /** The number of nodes that are stored and not done, without those that are set aside. O(1). */
  get size(): number {
    return retryWhileLocked(() => this.#packets.counts()).nodes;
  }

  /** The number of nodes that `whenFull: 'dropOldest'` has dropped since this object was made. O(1). */
  get dropped(): number {
    return this.#puts.dropped;
  }

  /** The number of packets whose key was known, since this object was made. O(1). */
  get repeats(): number {
    return this.#puts.repeats;
  }

  /** The number of packets that are set aside. O(1). */
  get setAside(): number {
    return retryWhileLocked(() => this.#packets.counts()).aside;
  }

  /**
   * What waits under this name, with a delivery in hand and without what is set aside. It reads no
   * packet, but counts them in an index, which is O(n).
   *
   * @example
   * const { oldest } = collector.backlog();
   * const isHealthy = oldest === null || Date.now() - oldest.getTime() < 60_000;
   */
  backlog(): Backlog {
    return retryWhileLocked(() => this.#packets.backlog());
  }

  /** Resolves to `true` once the value is committed, or to `false` if its key is known. */
  // With `IsNew`, a mock or a subclass that has only the last two signatures compiles.
  put<T extends keyof V, IsNew extends boolean = boolean>(
    tag: T,
    value: ValueFor<T, V[T]>,
    options: PutOptions,
  ): Promise<NoInfer<IsNew>>;
  /** Resolves to `true` once the chain is committed, or to `false` if its key is known. It ends empty. */
  put<W, IsNew extends boolean = boolean>(
    packet: Packet<W, V>,
    options: PutOptions,
  ): Promise<NoInfer<IsNew>>;
  /** Stores a value. Resolves once it is committed, which is the time to acknowledge it. */
  put<T extends keyof V>(tag: T, value: ValueFor<T, V[T]>): Promise<void>;
  /** Stores all of a chain, which ends empty, as one packet. If that fails, the chain is as it was. */
  put<W>(packet: Packet<W, V>): Promise<void>;
  async put<W>(first: keyof V | Packet<W, V>, second?: unknown, third?: unknown): Promise<unknown> {
    this.#intake.assertOpen();
    // As the callback of a `forEach`, it gets a key and the collection too, or a stream's signal.
    const isCallback =
      isIterable(third) || (isPlain(second) && Object.keys(second ?? {}).join() === 'signal');
    const options = typeof first === 'string' ? third : isCallback ? undefined : second;
    // Its shape is checked there.
    const given = optionsOrIndex((options ?? {}) as PutOptions, ['key']).key;
    const key = given === undefined ? undefined : storedKey(given);
    const packet =
      typeof first === 'string'
        ? this.#writeValue(first, second, key)
        : this.#move('put', first, key);
    const isNew = await new Promise((resolve, reject) =>
      this.#puts.add({ packet, resolve, reject }),
    );
    return isPlain(options) ? isNew : undefined;
  }

  #writeValue(tag: string, value: unknown, key: string | undefined): Written {
    const nodes = new List<V>();
    nodes.append(this.#intake.table.node(tag, value));
    return { line: this.#lines.write(nodes), nodes: 1, key };
  }

  #write<W>(method: string, chain: Packet<W, V> | PropertyKey, key?: string): Written {
    const nodes = this.#intake.nodesOf(method, chain);
    return { line: this.#lines.write(nodes), nodes: nodes.size, key };
  }

  /** Writes a chain and empties it. */
  #move<W>(method: string, chain: Packet<W, V> | PropertyKey, key?: string): Written {
    const packet = this.#write(method, chain, key);
    if (packet.nodes === 0 || typeof chain !== 'object') return packet;
    const list = listOf<W>(chain);
    const taken = new List<W>();
    taken.join(list);
    this.#intake.emptied<W>(chain);
    const giveBack = (): void => {
      taken.join(list);
      list.join(taken);
    };
    return { line: packet.line, nodes: packet.nodes, key, giveBack };
  }

  /**
   * Stores each item of a source, and yields it once it is committed or known to be a duplicate, which is
   * the time to acknowledge it. It reads ahead in bounded memory, so a backlog shares commits. When
   * the source fails or the collector closes, what was committed is yielded first.
   *
   * @example
   * for await (const one of collector.store(reports, { packet: report.toChain, key })) yield `ok ${key(one)}`;
   */
  store<T, W>(
    source: SourceOf<T>,
    options: Pick<StoreOptions<T, V>, 'key'> & { packet: (item: T) => Packet<W, V> },
  ): AsyncIterableIterator<T>;
  /** The same for a source of chains, which are not emptied. */
  store<W>(
    source: SourceOf<Packet<W, V>>,
    options?: Pick<StoreOptions<Chain<W>, V>, 'key'>,
  ): AsyncIterableIterator<Chain<W>>;
  store(
    source: unknown,
    options: Pick<StoreOptions<never, V>, 'key'> & { packet?: (item: never) => unknown } = {},
  ): AsyncIterableIterator<unknown> {
    assertOptions(options, ['packet', 'key']);
    const { packet, key } = options;
    if (packet !== undefined) assertSyncFunction('packet', packet);
    if (key !== undefined) assertSyncFunction('key', key);
    const hint = 'Pass packet, a function that gives the chain of an item, such as toChain.';
    const storing = this.#open('store', source, (item) => {
      // The overloads tie the functions to the source's items.
      const chain = packet ? packet(item as never) : item;
      if (!(chain instanceof Chain)) throw notChain('store', 'chains', chain, hint);
      return this.#write('store', collected(chain), key && storedKey(key(item as never)));
    });
    return iterate(storing);
  }

  /**
   * Puts each chain of a source, and resolves once all of them are committed. If the source or a put
   * fails it rejects, and what is stored is all that came before.
   */
  async collect<W>(source: AsyncIterable<Packet<W, V>> | Iterable<Packet<W, V>>): Promise<void> {
    const storing = this.#open('collect', source, (item) => this.#move('collect', collected(item)));
    try {
      for (
        let step = storing.take();
        step instanceof Promise || !step.done;
        step = storing.take()
      ) {
        if (step instanceof Promise) await step;
      }
    } finally {
      storing.release();
    }
  }

  #open(method: string, source: unknown, write: (item: unknown) => Written): Storing {
    const storing = new Storing(itemsOf(method, source), write, this.#puts, this.#sources);
    try {
      this.#intake.assertOpen();
    } catch (error) {
      storing.stop({ error });
      storing.release();
    }
    return storing;
  }

  /**
   * Yields the oldest packets. Answer each delivery with `done`, `retry` or `reject`. After a crash, a
   * `break` or a throw it is delivered again. The loop ends once the collector is closed and empty.
   */
  deliveries(options: DeliveryOptions = {}): AsyncIterableIterator<Delivery<V>> {
    const settings = deliverySettingsOf(options);
    return iterate(new Deliveries(this.#packets, this.#notes, this.#lines, this.#puts, settings));
  }

  /** The packets that are set aside, oldest first and lazily. You may restore or discard as you go. */
  *asidePackets(): IterableIterator<AsidePacket<V>> {
    for (let id = 0; ;) {
      const row = retryWhileLocked(() => this.#packets.nextAside(id));
      if (!row) return;
      id = row.id;
      const packet = this.#lines.read(row);
      yield {
        id,
        putAt: new Date(row.putAt),
        reason: retryWhileLocked(() => this.#notes.reasonOf(id)),
        line: this.#lines.textOf(row),
        packet: packet instanceof Chain ? packet : null,
      };
    }
  }

  /** Puts these packets, if they are set aside, back in line, in their old places. Returns how many. */
  // It has two signatures and a type parameter for the same reasons as `close`.
  restore<Ids extends Iterable<number> | undefined>(ids: Ids): number;
  /** Puts all the packets that were set aside back in line, in their old places. Returns how many. */
  restore(): number;
  restore(ids?: Iterable<number>): number {
    const chosen = ids === undefined ? undefined : idsOf('restore', ids);
    return this.#changeAside(() => this.#packets.restore(chosen));
  }

  /** Removes these packets for good, if they are of this name and set aside. Returns how many. */
  discard(ids: Iterable<number>): number {
    const chosen = idsOf('discard', ids);
    return this.#changeAside(() => this.#packets.discard(chosen));
  }

  #changeAside(change: () => number): number {
    if (this.setAside === 0) return 0;
    const count = this.#packets.db.transactionNow(change);
    this.#puts.changes.announce();
    return count;
  }

  /**
   * With `drain: false`, each loop over deliveries also ends before its next delivery, and what waits
   * stays stored. A delivery in hand can still be answered.
   */
  // With `Options`, a subclass whose `close` has a parameter of its own compiles. The next signature
  // also fits any listener.
  close<Options extends CloseOptions | undefined>(options: Options): Promise<void>;
  /**
   * Takes no more, and lets go of every source. Resolves when each put has been committed or has
   * failed. The connection stays open, and what is stored can still be delivered.
   */
  close(): Promise<void>;
  async close(options: CloseOptions = {}): Promise<void> {
    // As a listener, it gets a signal's name or an event.
    const given: CloseOptions = isPlain(options) ? options : {};
    assertOptions(given, ['drain']);
    assertChoice('drain', given.drain, [true, false]);
    this.#intake.close();
    for (const source of this.#sources.held) source.stop();
    await this.#puts.close(given.drain ?? true);
    // A loop over `store` has a turn to acknowledge its last items. One that is stuck is not waited for.
    if (this.#sources.held.size > 0) await new Promise<void>(nextTurn);
    for (const source of this.#sources.held) source.release();
  }
}
