// The groups of entries that are all at hand.
import { setTypeName } from '../helpers/builtins.js';
import { DONE, unawaited } from '../helpers/iteration.js';
import { SyncIterator } from '../helpers/iterator.js';
import { BrokenGroup } from './broken.js';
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

  constructor(run: Run<V>, entries: Iterable<unknown>) {
    super();
    this.#run = run;
    this.#outlet = new Outlet(run.groups, run.recovers);
    this.#unread = entries;
  }

  next(): IteratorResult<unknown> {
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
      if (this.#unread) input.open(this.#unread);
      this.#unread = undefined;
      if (!input.advance()) this.#outlet.end();
    } catch (error) {
      this.#outlet.fail(error);
    }
  }

  return(): IteratorResult<unknown> {
    this.#outlet.close();
    this.#run.input.close();
    return DONE;
  }
}
