// Hands over what has become of an input: its groups and broken groups in order, and then its end.
import { DONE } from '../helpers/iteration.js';
import { BrokenGroup, FAILED } from './broken.js';
import { NOTHING, type Groups } from './groups.js';

export class Outlet {
  #ended = false;
  /** What the input has thrown. It is thrown on once the open groups are reported. */
  #failure: { error: unknown } | undefined;

  constructor(
    private readonly groups: Groups,
    private readonly recovers: boolean,
  ) {}

  /** The next group, the end, or a broken group to report. `undefined` if more must be read first. */
  next(): IteratorResult<unknown, undefined> | BrokenGroup | undefined {
    const outcome = this.groups.next();
    if (outcome instanceof BrokenGroup) return outcome;
    if (outcome !== NOTHING) return { done: false, value: outcome };
    if (this.#failure) throw this.#failure.error;
    return this.#ended ? DONE : undefined;
  }

  /** The input has ended. */
  end(): void {
    this.#ended = true;
    this.groups.end();
  }

  /** The input has thrown. */
  readonly fail = (error: unknown): void => {
    this.#failure = { error };
    if (this.recovers) this.groups.breakAll(FAILED);
  };

  /** Nobody wants the rest. */
  close(): void {
    this.#ended = true;
    this.#failure = undefined;
    while (this.groups.hasNext) this.groups.next();
  }
}
