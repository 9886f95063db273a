// The groups of entries that are all at hand.
import { setTypeName } from '../helpers/builtins.js';
import { DONE, unawaited } from '../helpers/iteration.js';
import { SyncIterator } from '../helpers/iterator.js';
import { BrokenGroup } from './broken.js';
import type { FastReader, OpenFast } from './fast-reader.js';
import { DECLINED } from './fast-source.js';
import type { Run } from './options.js';
import { Outlet } from './outlet.js';

/** A class, as a generator is slower. */
export class EachGroup<V> extends SyncIterator<unknown> {
  static {
    setTypeName(this.prototype, 'Sequence Iterator');
  }

  readonly #run: Run<V>;
  /** The entries, until the first group is asked for. */
  #unread: Iterable<unknown> | undefined;
  readonly #outlet: Outlet;
  readonly #openFast: OpenFast | undefined;
  #fast: FastReader | undefined;

  constructor(run: Run<V>, entries: Iterable<unknown>, openFast?: OpenFast) {
    super();
    this.#run = run;
    this.#outlet = new Outlet(run.groups, run.recovers);
    this.#unread = entries;
    this.#openFast = openFast;
  }

  next(): IteratorResult<unknown> {
    if (this.#unread) this.#open(this.#unread);
    let value = this.#fast === undefined ? DECLINED : this.#fast.next();
    let done = false;
    if (value === DECLINED) ({ value, done = false } = this.#nextOfSteps());
    // One literal for both paths lets the engine leave the object out altogether.
    return { done, value } as IteratorResult<unknown>;
  }

  #open(entries: Iterable<unknown>): void {
    this.#unread = undefined;
    try {
      this.#run.input.open(entries);
      this.#fast = this.#openFast?.(entries, this.#run.ignore);
    } catch (error) {
      this.#outlet.fail(error);
    }
  }

  #nextOfSteps(): IteratorResult<unknown, undefined> {
    this.#fast?.handOver(this.#run.input);
    this.#fast = undefined;
    const { report } = this.#run;
    try {
      for (;;) {
        const step = this.#outlet.next();
        if (step instanceof BrokenGroup) unawaited('onError', report(step));
        else if (step) return step;
        else this.#read();
      }
    } catch (error) {
      this.return();
      throw error;
    }
  }

  #read(): void {
    const { input } = this.#run;
    try {
      if (!input.advance()) this.#outlet.end();
    } catch (error) {
      this.#outlet.fail(error);
    }
  }

  return(): IteratorResult<unknown> {
    this.#unread = this.#fast = undefined;
    this.#outlet.close();
    this.#run.input.close();
    return DONE;
  }
}
