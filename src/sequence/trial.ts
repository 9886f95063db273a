import { Draft, type Item, type Place } from './draft.js';

/** Finds out what nodes of some tags would do to an open group, and leaves that as it is. */
export class Trial extends Draft {
  /** Whether the group would have ended, whole or broken. */
  hasEnded = false;
  /** The records and lists that the last of the nodes would lie in, if any would join the group. */
  holders: unknown[] | undefined;
  /** The list's item that they would have left for a new one, if that has parts of its own. */
  left: unknown;
  readonly #before: readonly unknown[];

  constructor(draft: Draft, tags: readonly unknown[]) {
    super(draft.step, [...draft.counts], [...draft.open], draft.keeper);
    this.#before = draft.open;
    for (const tag of tags) {
      if (this.hasEnded || !this.step.take(this, { tag, value: PROBE })) this.hasEnded = true;
    }
  }

  override hold(_: Item, { depth }: Place): boolean {
    if (!this.hasEnded) this.holders = this.open.slice(0, depth + 1);
    return true;
  }

  override store({ depth, key }: Place, value: unknown): void {
    const opensItem = key === undefined && value === this.open[depth + 1];
    if (opensItem && depth > 0) this.left ??= this.#before[depth + 1];
  }

  override finish(): void {
    this.hasEnded = true;
  }
}

const PROBE = Symbol('probe');
