import { listOf } from '../chain/chain.js';
import type { TypeArgumentHint } from '../chain/hints.js';
import { List } from '../chain/list.js';
import { Walk } from '../chain/walk.js';
import { Intake, type Packet } from '../collector/intake.js';
import { dueOf, needLimit, type Signal } from '../collector/options.js';
import type { ParseError } from '../errors.js';
import { jsonWriter } from '../formats/jsonl/writer.js';
import { reporter } from '../formats/options.js';
import { writeAll } from '../formats/write.js';
import { setTypeName } from '../helpers/builtins.js';
import { ignore, iterate, rejected } from '../helpers/iteration.js';
import { misuse, needOptions } from '../helpers/usage.js';
import type { Fault } from '../kind/fault.js';
import type { Kinds } from '../kind/kind.js';
import { tableOf } from '../kind/table.js';
import type { Node, ValueFor } from '../node.js';
import { isBusy, patiently, transactionNow, type Connection } from './connection.js';
import { Deliveries, MOST_NODES, type Delivery } from './deliveries.js';
import { Puts, type Series } from './puts.js';
import { PacketTable } from './table.js';
import { POLL_MS } from './time.js';

interface DurableOptions {
  /** Keeps these packets apart from those of other names in the same database. Default `'default'`. */
  name?: string | undefined;
  /** The number of stored nodes at which the collector is full. By default there is no limit. */
  capacity?: number | undefined;
  /** What a put does then: `'wait'`, the default, or `'dropOldest'`, which drops whole packets. */
  whenFull?: 'wait' | 'dropOldest' | undefined;
}

interface DeliveryOptions {
  /** Delivers once this many nodes are stored, and no more at a time. By default, what there is, up to 1,000. */
  size?: number | undefined;
  /** Delivers once the oldest packet has waited this long. By default there is no time limit. */
  waitMs?: number | undefined;
  /** Ends the loop by throwing the signal's reason. */
  signal?: Signal | undefined;
  /** Receives the error of each packet that cannot be read, which is then set aside. */
  onError?: ((error: ParseError) => void) | undefined;
}

/** How many characters of packets `collect` reads ahead of their commit. */
const READ_AHEAD = 256 * 1024;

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
  readonly #table: PacketTable;
  readonly #puts: Puts;
  readonly #write: (node: Node<V>) => string | Fault;

  static {
    setTypeName(this.prototype, 'DurableCollector');
  }

  /** Opens the packets of one name, and makes the tables if they are not there. O(1). */
  constructor(kinds: Kinds<V>, db: Connection, options: DurableOptions = {}) {
    if (typeof db?.exec !== 'function' || typeof db.prepare !== 'function') {
      throw misuse('db', 'an open SQLite connection, with exec and prepare', db);
    }
    needOptions(options, ['name', 'capacity', 'whenFull']);
    const { name = 'default', capacity = Infinity, whenFull } = options;
    if (typeof name !== 'string') throw misuse('name', 'a string', name);
    needLimit(capacity, whenFull);
    this.#intake = new Intake(tableOf(kinds));
    this.#write = jsonWriter(this.#intake.table);
    this.#table = new PacketTable(db, name);
    this.#puts = new Puts(this.#table, capacity, whenFull === 'dropOldest');
    try {
      this.#table.create();
    } catch (error) {
      // The first put waits, and makes them.
      if (!isBusy(error)) throw error;
    }
  }

  /** The number of nodes that are stored and not done, without those that are set aside. O(1). */
  get size(): number {
    return patiently(() => this.#table.counts()).nodes;
  }

  /** The number of nodes that `whenFull: 'dropOldest'` has dropped since this object was made. O(1). */
  get dropped(): number {
    return this.#puts.dropped;
  }

  /** The number of packets that could not be read, and are kept out of line. O(1). */
  get setAside(): number {
    return patiently(() => this.#table.counts()).aside;
  }

  /** Stores a value. Resolves once it is committed, which is the time to acknowledge it. */
  put<T extends keyof V>(tag: T, value: ValueFor<T, V[T]>): Promise<void>;
  /** Stores all of a chain, which ends empty, as one packet. If that fails, the chain is as it was. */
  put<W>(packet: Packet<W, V>): Promise<void>;
  async put<W>(first: keyof V | Packet<W, V>, value?: unknown): Promise<void> {
    this.#intake.needOpen();
    if (typeof first !== 'string') return this.#putChain(first).committed;
    const nodes = new List<V>();
    nodes.append(this.#intake.table.node(first, value));
    return this.#store(this.#lineOf(nodes), 1);
  }

  #putChain<W>(
    given: Packet<W, V> | PropertyKey,
    series?: Series,
  ): { length: number; committed?: Promise<void> } {
    const nodes = this.#intake.nodesOf('put', given);
    if (typeof given !== 'object' || nodes.size === 0) return { length: 0 };
    const { size } = nodes;
    const line = this.#lineOf(nodes);
    const taken = new List<W>();
    taken.join(listOf<W>(given));
    const giveBack = (): void => {
      taken.join(listOf<W>(given));
      listOf<W>(given).join(taken);
    };
    return { length: line.length, committed: this.#store(line, size, series, giveBack) };
  }

  #lineOf(nodes: List<V>): string {
    return `[${writeAll(new Walk(nodes), this.#write, ',')}]`;
  }

  #store(line: string, nodes: number, series?: Series, giveBack = ignore): Promise<void> {
    return new Promise((resolve) => {
      const reject = (error: unknown): void => (giveBack(), resolve(rejected(error)));
      this.#puts.add({ line, nodes, series, resolve, reject });
    });
  }

  /**
   * Puts each chain of a source, and resolves once all of them are committed. If the source or a put
   * fails it rejects, and what is stored is all that came before.
   */
  async collect<W>(source: AsyncIterable<Packet<W, V>> | Iterable<Packet<W, V>>): Promise<void> {
    const series: Series = {};
    let interrupt = ignore;
    let last: Promise<void> | undefined;
    let ahead = 0;
    const put = (packet: Packet<W, V>): Promise<void> | undefined => {
      if (series.failure) throw series.failure.error;
      const { length, committed } = this.#putChain(packet, series);
      ahead += length;
      if (committed) last = committed.then(() => void (ahead -= length), interrupt);
      return ahead >= READ_AHEAD ? last : undefined;
    };
    try {
      await this.#intake.collect(source, put, new Promise<void>((stop) => (interrupt = stop)));
    } finally {
      await last;
    }
    if (series.failure) throw series.failure.error;
  }

  /**
   * Yields the oldest packets, which stay stored until the delivery's `done` is called. After a crash,
   * a `break` or a throw they are delivered again. The loop ends once the collector is closed and empty.
   */
  deliveries(options: DeliveryOptions = {}): AsyncIterableIterator<Delivery<V>> {
    needOptions(options, ['size', 'waitMs', 'signal', 'onError']);
    const { size, waitMs, signal } = dueOf(options);
    const most = Math.min(options.size ?? MOST_NODES, Number.MAX_SAFE_INTEGER);
    const due = { size: Math.min(size, most), most, waitMs, signal };
    return iterate(
      new Deliveries(this.#intake.table, this.#table, this.#puts, due, reporter(options)),
    );
  }

  /** Puts the packets that were set aside back in line, in their old places. Returns how many. */
  restore(): number {
    if (this.setAside === 0) return 0;
    const count = transactionNow(this.#table.db, () => this.#table.restore());
    this.#puts.changes.announce();
    return count;
  }

  /**
   * Takes no more, and lets go of every source. Resolves when each put has been committed or has
   * failed. The connection stays open, and what is stored can still be delivered.
   */
  async close(): Promise<void> {
    const puts = this.#puts;
    this.#intake.close();
    puts.closed = true;
    puts.changes.announce();
    while (!puts.isEmpty) await new Promise<void>((wake) => puts.changes.wait(POLL_MS, wake));
  }
}
