// Keeps the places of the records that a reader has skipped, where there is no `by`. Their gaps wait
// here for the next node, which shows whether they were resent, lie in its group, or end the one before.
import { MOST_SKIPS, TOO_MANY, type Skip } from '../chain/origin.js';
import { SKIPPED, SKIPPED_MANY, type Cause } from './broken.js';
import { Gap, type Draft, type Tagged } from './draft.js';
import type { StepLayout } from './layout.js';
import { fitOf, type Fit } from './trial.js';

/** What can be done to the open group. */
export interface SkipKeeper {
  /** Gives it a node or a gap. */
  offer(item: Tagged): void;
  /** Ends it here: it is yielded if it is whole, and else an error. */
  leave(): void;
  /** Lets it take the rest of its nodes, and then makes it an error. */
  doom(cause: Cause): void;
}

export class SkipTracker {
  /** The gaps since the last node. They lie in one group: the open one, if there is one. */
  readonly #gaps: Gap[] = [];
  /** How many of them came before a record whose tag is unknown. */
  #beforeUnknown = 0;
  /** Whether a record whose tag is unknown has come since a group last began. */
  #isAdrift = false;

  constructor(
    private readonly draft: Draft,
    private readonly layout: StepLayout,
    private readonly breaks: boolean,
    private readonly keeper: SkipKeeper,
  ) {}

  get isPending(): boolean {
    return this.#gaps.length > 0;
  }

  clear(): void {
    this.#gaps.length = this.#beforeUnknown = 0;
  }

  /** Takes a skipped record, with those of its tags that are not ignored. */
  add(skip: Skip, tags: readonly string[]): void {
    if (skip === TOO_MANY) return this.#overflow();
    if (skip.tags.length === 0) {
      this.#beforeUnknown = this.#gaps.length;
      if (this.breaks) this.#loseTrack(SKIPPED);
    } else if (tags.length === 0 && this.breaks) this.keeper.doom(SKIPPED);
    for (const tag of tags) {
      const gap = new Gap(tag);
      this.#makeWay(gap);
      const fit = this.#fitOf(gap);
      // A stray, or a record around the groups, has no place to keep.
      if (fit === 'misfit' || fit === 'follows') continue;
      if (this.breaks) this.keeper.doom(SKIPPED);
      if (this.#gaps.push(gap) > MOST_SKIPS) this.#overflow();
    }
  }

  /** Takes a node. */
  push(item: Tagged): void {
    if (this.isPending || this.#isAdrift) this.#pushAfterSkips(item);
    else this.keeper.offer(item);
  }

  #pushAfterSkips(item: Tagged): void {
    const { draft, keeper, breaks } = this;
    // Even if it passes for a resend, it may be a further item after a lost one.
    const mayLack = breaks && this.isPending && this.#fitOf(item) === 'joins';
    this.#makeWay(item);
    for (const gap of this.#gaps) {
      keeper.offer(gap);
      draft.isDamaged = true;
      if (breaks) keeper.doom(SKIPPED);
    }
    this.clear();
    keeper.offer(item);
    if (mayLack) keeper.doom(SKIPPED);
  }

  #fitOf(item: Tagged): Fit {
    return fitOf(this.draft, this.layout, this.#gaps, item);
  }

  /** Drops the gaps that an item resends, or ends a group that it is not of. */
  #makeWay(item: Tagged): void {
    if (this.draft.size > 0 || this.isPending) {
      const fit = this.#fitOf(item);
      const resent = this.#resentBy(item, fit);
      if (resent >= 0) {
        this.#gaps.length = resent;
        this.#beforeUnknown = Math.min(this.#beforeUnknown, resent);
      }
      if (resent >= 0 || fit === 'fills') return;
      if (fit === 'joins' && !this.#mayBeNext(item)) return;
      this.clear();
      this.keeper.leave();
    }
    this.#isAdrift &&= !this.layout.inner.first.some((first) => first === item.tag);
  }

  /** The index of the gap from which the sender has started again, or -1. */
  #resentBy(item: Tagged, fit: Fit): number {
    const { draft, breaks } = this;
    const tags = this.#gaps.map((gap): unknown => gap.tag);
    let at = tags.lastIndexOf(item.tag);
    if (at < tags.length - 1) {
      // Several records, such as a packet's, are resent from the first, which fits nowhere after them.
      if (fit !== 'misfit' || at < this.#beforeUnknown) return -1;
    } else if (fit === 'joins') {
      // A further gap keeps a place of its own. So does a node, if its group is lost either way.
      if (item instanceof Gap ? tags.length < MOST_SKIPS : breaks && draft.size > 0) return -1;
    } else if (breaks && fit === 'follows' && this.#beganWith(item.tag)) return -1;
    // Each try before a good resend has left a gap.
    if (!(item instanceof Gap)) while (at > 0 && tags[at - 1] === item.tag) at--;
    return at;
  }

  #beganWith(tag: unknown): boolean {
    return this.draft.size > 0 && this.draft.nodes[0]?.tag === tag;
  }

  /** Whether a group that begins and ends with this tag may have ended with an unknown record. */
  #mayBeNext(item: Tagged): boolean {
    const { draft, layout } = this;
    if (!this.#isAdrift || !this.#beganWith(item.tag)) return false;
    return fitOf(draft, layout, [...this.#gaps, new Gap(String(item.tag))], item) === 'follows';
  }

  #overflow(): void {
    this.clear();
    this.#loseTrack(SKIPPED_MANY);
  }

  /** Records are missing of which nothing is known. */
  #loseTrack(cause: Cause): void {
    this.keeper.doom(cause);
    if (this.draft.size > 0) this.draft.mayReplace = false;
    this.#isAdrift = true;
  }
}
