// The groups of chains that arrive one by one.
import { feedOf, type Feed } from '../chain/feed.js';
import type { Skip } from '../chain/origin.js';
import { DONE, Pause, type Polled, type Pull } from '../helpers/iteration.js';
import { isIterable } from '../helpers/objects.js';
import { SourcePull, type SourceOf } from '../helpers/source.js';
import { usageError } from '../helpers/usage.js';
import { Breakage, FAILED } from './breakage.js';
import type { Item } from './draft.js';
import { NOTHING } from './groups.js';
import { IdleTimer } from './idle.js';
import type { Run } from './options.js';

export class GroupStream<V> implements Pull<unknown> {
  readonly #run: Run<V>;
  /** A stream reader gives its records as they are. Any other source gives chains. */
  readonly #feed: Feed<unknown> | undefined;
  /** Whether the feed's nodes need no second check. */
  readonly #trusted: boolean;
  readonly #source: Pull<unknown>;
  readonly #timer: IdleTimer | undefined;
  readonly #pause = new Pause();
  #ended = false;
  /** What the source has thrown. It is thrown on once the open groups are reported. */
  #failure: { error: unknown } | undefined;

  constructor(run: Run<V>, source: SourceOf<unknown>) {
    this.#run = run;
    this.#feed = feedOf(source);
    this.#trusted = this.#feed !== undefined && run.table.covers(this.#feed.table);
    this.#source = this.#feed ?? new SourcePull(source);
    this.#timer = run.idleMs === Infinity ? undefined : new IdleTimer(run.groups, run.idleMs);
  }

  take(): Polled<unknown> {
    const { groups, report } = this.#run;
    while (!this.#pause.promise) {
      const outcome = groups.next();
      if (outcome instanceof Breakage) this.#pause.until(report(outcome));
      else if (outcome !== NOTHING) return { done: false, value: outcome };
      else if (this.#failure) throw this.#failure.error;
      else if (this.#ended) return DONE;
      else {
        try {
          const reading = this.#read();
          if (!reading) continue;
          const timer = this.#feed?.isPaused ? undefined : this.#timer;
          return (timer?.during(reading) ?? reading).catch(this.#fail);
        } catch (error) {
          this.#fail(error);
        }
      }
    }
    return this.#pause.promise;
  }

  /** Reads what is at hand, until something is ready. Gives a promise if it must wait for more. */
  #read(): Promise<unknown> | undefined {
    const { groups, input } = this.#run;
    const feed = this.#feed;
    while (!groups.hasNext && !input.advance()) {
      const step = this.#source.take();
      if (step instanceof Promise) return step;
      if (step.done) {
        this.#ended = true;
        groups.end();
        break;
      }
      // The source is that feed.
      if (feed) input.record(step.value as Item | Item[] | Skip, feed.line, this.#trusted);
      else input.open(entriesIn(step.value));
    }
    return undefined;
  }

  readonly #fail = (error: unknown): void => {
    this.#failure = { error };
    if (this.#run.recovers) this.#run.groups.breakAll(FAILED);
  };

  release(): void {
    this.#ended = true;
    this.#timer?.stop();
    this.#source.release();
    this.#run.input.close();
  }
}

function entriesIn(value: unknown): Iterable<unknown> {
  if (isIterable(value) && !ArrayBuffer.isView(value)) return value;
  const hint = 'Pass collector.packets(), or a socket wrapped in streamJsonLines or streamCsv.';
  throw usageError('stream', 'chains', value, hint);
}
