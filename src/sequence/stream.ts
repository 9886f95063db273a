// The groups of chains that arrive one by one.
import { feedOf, type Feed } from '../chain/feed.js';
import type { Skip } from '../chain/origin.js';
import { Pause, type Polled, type Pull } from '../helpers/iteration.js';
import { isIterable } from '../helpers/objects.js';
import { SourcePull, type SourceOf } from '../helpers/source.js';
import { usageError } from '../helpers/usage.js';
import { BrokenGroup } from './broken.js';
import type { Tagged } from './draft.js';
import { IdleTimer } from './idle.js';
import type { Run } from './options.js';
import { Outlet } from './outlet.js';

export class GroupStream<V> implements Pull<unknown> {
  readonly #run: Run<V>;
  /** A stream reader gives its records as they are. Any other source gives chains. */
  readonly #feed: Feed<unknown> | undefined;
  /** Whether the feed's nodes need no second check. */
  readonly #trusted: boolean;
  readonly #source: Pull<unknown>;
  readonly #timer: IdleTimer | undefined;
  readonly #pause = new Pause();
  readonly #outlet: Outlet;

  constructor(run: Run<V>, source: SourceOf<unknown>) {
    this.#run = run;
    this.#outlet = new Outlet(run.groups, run.recovers);
    this.#feed = feedOf(source);
    this.#trusted = this.#feed !== undefined && run.table.covers(this.#feed.table);
    this.#source = this.#feed ?? new SourcePull(source);
    this.#timer = run.idleMs === Infinity ? undefined : new IdleTimer(run.groups, run.idleMs);
  }

  take(): Polled<unknown> {
    const { report } = this.#run;
    while (!this.#pause.promise) {
      const step = this.#outlet.next();
      if (step instanceof BrokenGroup) this.#pause.until(report(step));
      else if (step) return step;
      else {
        try {
          const reading = this.#read();
          if (!reading) continue;
          const timer = this.#feed?.isPaused ? undefined : this.#timer;
          return (timer?.during(reading) ?? reading).catch(this.#outlet.fail);
        } catch (error) {
          this.#outlet.fail(error);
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
        this.#outlet.end();
        break;
      }
      // The source is that feed.
      if (feed) input.record(step.value as Tagged | Tagged[] | Skip, feed.line, this.#trusted);
      else input.open(entriesIn(step.value));
    }
    return undefined;
  }

  release(): void {
    this.#outlet.close();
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
