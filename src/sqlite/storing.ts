// Puts the items of one source, and hands each over once it is committed. `store` and `collect` are this.
import { Queue } from '../collector/queue.js';
import { DONE, ignore, type Polled, type Pull } from '../helpers/iteration.js';
import type { Puts, Written } from './puts.js';

/** How many characters of packets and keys one source reads before their items are taken. */
const READ_AHEAD = 256 * 1024;

/** The same for all the sources of a collector together. */
const SHARED_READ_AHEAD = 2 * 1024 * 1024;

/** What a source may read even so. Else loops that are stuck would hold up all others for good. */
const MIN_READ_AHEAD = 1024;

/** What each item counts for besides, so that empty ones are bounded too. */
const OVERHEAD = 32;

interface Pending {
  readonly item: unknown;
  readonly weight: number;
  outcome: 'waits' | 'committed' | { readonly error: unknown };
}

/** What the sources of one collector share. */
export class Sources {
  /** Those that have not been released. */
  readonly held = new Set<Storing>();
  /** The weight of all that they have read ahead. */
  ahead = 0;
}

export class Storing implements Pull<unknown> {
  readonly #pending = new Queue<Pending>();
  /** The weight of the items that have not been handed over. */
  #ahead = 0;
  /** The part of that which waits for a commit. */
  #uncommitted = 0;
  #isReleased = false;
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
    private readonly sources: Sources,
  ) {
    sources.held.add(this);
  }

  take(): Polled<unknown> {
    for (;;) {
      const first = this.#pending.first;
      if (first?.outcome === 'committed') {
        this.#pending.shift();
        this.#account(-first.weight, 0);
        return { done: false, value: first.item };
      }
      if (first && first.outcome !== 'waits') throw first.outcome.error;
      if (!first && this.#failure) throw this.#failure.error;
      if (!first && this.#ended) return DONE;
      if (this.#ended || this.#isReading || !this.#mayRead()) {
        return new Promise<void>((wake) => (this.#wake = wake));
      }
      try {
        this.#read();
      } catch (error) {
        this.stop({ error });
      }
    }
  }

  /** A source that may not has items of its own pending, so their commit wakes it. */
  #mayRead(): boolean {
    return this.#ahead < (this.sources.ahead < SHARED_READ_AHEAD ? READ_AHEAD : MIN_READ_AHEAD);
  }

  /** Adds to the two weights. Once released, a source counts in `sources` only for its puts that wait. */
  #account(ahead: number, uncommitted: number): void {
    this.#ahead += ahead;
    this.#uncommitted += uncommitted;
    this.sources.ahead += this.#isReleased ? uncommitted : ahead;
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
    this.#pending.push(pending);
    this.#account(weight, weight);
    this.puts.add({
      packet,
      series: this,
      resolve: () => {
        pending.outcome = 'committed';
        this.#account(0, -weight);
        this.#wake();
      },
      reject: (error) => {
        pending.outcome = { error };
        this.#account(0, -weight);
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
    if (!this.#isReleased) this.sources.ahead -= this.#ahead - this.#uncommitted;
    this.#isReleased = true;
    this.sources.held.delete(this);
    this.items.release();
  }
}
