// The way in, which is the same for a collector in memory and one on disk.
import { Chain, listOf, notChain } from '../chain/chain.js';
import { chainsIn, feedOf } from '../chain/feed.js';
import type { List } from '../chain/list.js';
import { TagchainError } from '../errors.js';
import { ignore, type Pull } from '../helpers/iteration.js';
import { isSource, SourcePull } from '../helpers/source.js';
import { usageError } from '../helpers/usage.js';
import { tableOf, type Table } from '../kind/table.js';
import type { Entry } from '../node.js';
import { assertNotEmptied } from './emptied.js';

/** A chain whose tags are among those of `V`. */
export type Packet<W, V> = Chain<W> & Iterable<Entry<V>>;

/** Takes a chain. It gives a promise only if no more may be read until that resolves. */
type PutPacket<W, V> = (packet: Packet<W, V>) => Promise<unknown> | undefined;

/** The items of a source. Those of a stream reader are chains, which come without an `await` each. */
export function itemsOf(method: string, source: unknown): Pull<unknown> {
  const expected = method === 'store' ? 'a stream or an iterable' : 'an iterable of chains';
  if (!isSource(source)) throw usageError(method, expected, source);
  const feed = feedOf(source);
  return feed ? chainsIn(feed) : new SourcePull(source);
}

/** An item of the source of `collect`, which must be a chain. */
export function collected<W, V>(item: unknown): Packet<W, V> {
  // `nodesOf` checks its nodes.
  if (item instanceof Chain) return item as Packet<W, V>;
  throw notChain('collect', 'chains', item, 'Wrap a socket in streamJsonLines.');
}

export class Intake<V> {
  /** Stands for this collector on the chains that it has emptied, without keeping it alive. */
  readonly #state = { closed: false };
  /** For each source that is being read, the function that lets go of it. */
  readonly #stops = new Set<() => void>();

  constructor(readonly table: Table<V>) {}

  get closed(): boolean {
    return this.#state.closed;
  }

  assertOpen(): void {
    if (this.closed) {
      throw new TagchainError('CLOSED', 'the collector is closed and takes no more.');
    }
  }

  /** The nodes of a chain: its own list if they are valid here, and else a checked copy. */
  nodesOf<W>(method: string, packet: Packet<W, V> | PropertyKey): List<V> {
    if (!(packet instanceof Chain)) throw notChain(method, 'a tag or a chain', packet);
    assertNotEmptied(method, listOf<W>(packet), this.#state);
    const { table } = this;
    const valid =
      packet.kinds === (table.kinds as object) || table.covers(tableOf<W>(packet.kinds));
    // Either way, its nodes are valid here.
    return (valid ? listOf<W>(packet) : listOf(Chain.from(table.kinds, packet))) as List<V>;
  }

  /** Notes that this collector has just taken the nodes of a chain, which had some. */
  emptied<W>(chain: Chain<W>): void {
    const list = listOf(chain);
    list.emptied = { by: this.#state, version: list.version };
  }

  /** Puts each chain of a source, until that ends or fails, or this closes. */
  async collect<W>(source: unknown, put: PutPacket<W, V>): Promise<void> {
    const chains = itemsOf('collect', source);
    let stop = ignore;
    try {
      this.assertOpen();
      // One promise for the whole source. A race against `close` for each read would leak.
      await new Promise<void>((resolve, reject) => {
        this.#stops.add((stop = resolve));
        this.#pump(chains, put).then(resolve, reject);
      });
    } finally {
      this.#stops.delete(stop);
      chains.release();
    }
  }

  async #pump<W>(chains: Pull<unknown>, put: PutPacket<W, V>): Promise<void> {
    while (!this.closed) {
      const step = chains.take();
      if (step instanceof Promise) await step;
      else if (step.done) return;
      else if (!this.closed) {
        const room = put(collected(step.value));
        if (room) await room;
      }
    }
  }

  /** Takes no more, and lets go of every source. */
  close(): void {
    this.#state.closed = true;
    for (const stop of this.#stops) stop();
  }
}
