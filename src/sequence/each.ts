// The groups of entries that are all at hand.
import { setTypeName } from '../helpers/builtins.js';
import { DONE, unawaited } from '../helpers/iteration.js';
import { SyncIterator } from '../helpers/iterator.js';
import { Breakage, FAILED } from './breakage.js';
import { NOTHING } from './groups.js';
import type { Run } from './options.js';

/** A class, as a generator is slower. */
export class EachGroup<V> extends SyncIterator<unknown> {
  static {
    setTypeName(this.prototype, 'Sequence Iterator');
  }

  readonly #run: Run<V>;
  /** The entries, until the first group is asked for. */
  #unread: Iterable<unknown> | undefined;
  #ended = false;
  /** What the input has thrown. It is thrown on once the open groups are reported. */
  #failure: { error: unknown } | undefined;

  constructor(run: Run<V>, entries: Iterable<unknown>) {
    super();
    this.#run = run;
    this.#unread = entries;
  }

  next(): IteratorResult<unknown> {
    const { groups, report } = this.#run;
    try {
      for (;;) {
        const outcome = groups.next();
        if (outcome instanceof Breakage) unawaited('onError', report(outcome));
        else if (outcome !== NOTHING) return { done: false, value: outcome };
        else if (this.#failure) throw this.#failure.error;
        else if (this.#ended) return DONE;
        else this.#read();
      }
    } catch (error) {
      this.return();
      throw error;
    }
  }

  #read(): void {
    const { groups, input, recovers } = this.#run;
    try {
      if (this.#unread) input.open(this.#unread);
      this.#unread = undefined;
      this.#ended = !input.advance();
      if (this.#ended) groups.end();
    } catch (error) {
      this.#failure = { error };
      if (recovers) groups.breakAll(FAILED);
    }
  }

  return(): IteratorResult<unknown> {
    const { groups, input } = this.#run;
    this.#ended = true;
    this.#failure = undefined;
    while (groups.hasNext) groups.next();
    input.close();
    return DONE;
  }
}
