// Puts the items of one source, and hands each over once it is committed. `store` and `collect` are this.
import { List } from '../chain/list.js';
import { DONE, ignore, type Polled, type Pull } from '../helpers/iteration.js';
import { createNode } from '../node.js';
import type { Puts, Written } from './puts.js';

/** How many characters of packets and keys are read before their items are taken. */
const READ_AHEAD = 256 * 1024;

/** What each item counts for besides, so that empty ones are bounded too. */
const OVERHEAD = 32;

interface Pending {
  readonly item: unknown;
  readonly weight: number;
  outcome: 'waits' | 'committed' | { readonly error: unknown };
}

export class Storing implements Pull<unknown> {
  readonly #pending = new List<{ pending: Pending }>();
  #ahead = 0;
  #isReading = false;
  #ended = false;
  /** Why reading has ended. It is thrown once all before it is handed over. */
  #failure: { readonly error: unknown } | undefined;
  /** One promise for each wait. A race between a read and the commits would leak. */
  #wake = ignore;

  constructor(
    private readonly items: Pull<unknown>,
    private readonly write: (item: unknown) => Written,
    private readonly puts: Puts,
    /** The sources that are held, of which this is one until it is released. */
    private readonly held: Set<Storing>,
  ) {
    held.add(this);
  }

  take(): Polled<unknown> {
    for (;;) {
      const first = this.#pending.head?.value;
      if (first?.outcome === 'committed') {
        this.#pending.shift();
        this.#ahead -= first.weight;
        return { done: false, value: first.item };
      }
      if (first && first.outcome !== 'waits') throw first.outcome.error;
      if (!first && this.#failure) throw this.#failure.error;
      if (!first && this.#ended) return DONE;
      if (this.#ended || this.#isReading || this.#ahead >= READ_AHEAD) {
        return new Promise<void>((wake) => (this.#wake = wake));
      }
      try {
        this.#read();
      } catch (error) {
        this.stop({ error });
      }
    }
  }

  #read(): void {
    const step = this.items.take();
    if (step instanceof Promise) {
      this.#isReading = true;
      step.then(this.#arrive, (error: unknown) => this.stop({ error }));
    } else if (step.done) this.stop();
    // The source itself may have closed the collector.
    else if (!this.#ended) this.#put(step.value);
  }

  readonly #arrive = (): void => {
    this.#isReading = false;
    this.#wake();
  };

  #put(item: unknown): void {
    const packet = this.write(item);
    const weight = OVERHEAD + packet.line.length + (packet.key?.length ?? 0);
    const pending: Pending = { item, weight, outcome: 'waits' };
    this.#pending.append(createNode('pending', pending));
    this.#ahead += weight;
    this.puts.add({
      packet,
      series: this,
      resolve: () => {
        pending.outcome = 'committed';
        this.#wake();
      },
      reject: (error) => {
        pending.outcome = { error };
        this.stop();
      },
    });
  }

  /** Reads no more. What has been put is still handed over. */
  stop(failure?: { readonly error: unknown }): void {
    if (!this.#ended) this.#failure = failure;
    this.#ended = true;
    this.#wake();
  }

  release(): void {
    this.stop();
    this.held.delete(this);
    this.items.release();
  }
}
