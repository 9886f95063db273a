// What becomes of the records that a reader has skipped, where there is no `by`. Each leaves a gap, which
// goes through the steps as its node would have. Only the next item can show whether it was resent, so
// gaps wait here first. To doom a group is to let it take its nodes, and then make it an error.
//
// | Event               | State                    | What happens                                          |
// | ------------------- | ------------------------ | ----------------------------------------------------- |
// | a gap or a node     | it resends waiting gaps  | Those are dropped. See `#resentBy`.                   |
// |                     | it is not of the group   | The waiting gaps are dropped, and the group ends.     |
// | then, a gap         | it fits nowhere          | It is dropped.                                        |
// |                     | it lies around groups    | It is dropped. With no resends, the steps take it.    |
// |                     | no resends, a group open | The group takes it.                                   |
// |                     | any other                | It waits.                                             |
// | then, a node        | any                      | The group takes the waiting gaps, and then the node.  |
// | an unreadable tag   | any                      | No gap before it is resent as a packet's first.       |
// | too many gaps       | any                      | They are dropped, and the tracker loses track.        |
// | idle, a bad entry   | any                      | The waiting gaps are dropped.                         |
// | a group's first tag | track is lost            | Track is found again.                                 |
//
// With `onSkip: 'break'`, each skipped record also dooms its group, and an unreadable tag loses track.
// While track is lost, a node that could end the open group or begin the next begins the next.
// `damage.ts` has the rules inside an `anyOrder`. `without-gaps.ts` says what is left of a group.
import { MOST_SKIPS, TOO_MANY, type Skip } from '../../chain/origin.js';
import { SKIPPED, SKIPPED_MANY, type Cause } from '../broken.js';
import { Gap, type Draft, type Tagged } from '../draft.js';
import type { StepLayout } from '../layout.js';
import { damageOf } from './damage.js';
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
  /** The gaps that wait. They lie in one group: the open one, if there is one. */
  readonly #gaps: Gap[] = [];
  /** How many of them came before a record whose tag is unreadable. */
  #beforeUnreadable = 0;
  #hasLostTrack = false;

  constructor(
    private readonly draft: Draft,
    private readonly layout: StepLayout,
    private readonly breaks: boolean,
    private readonly keeper: SkipKeeper,
  ) {}

  get isWaiting(): boolean {
    return this.#gaps.length > 0;
  }

  dropGaps(from = 0): void {
    this.#gaps.length = from;
    this.#beforeUnreadable = Math.min(this.#beforeUnreadable, from);
  }

  /** Takes a skipped record, with those of its tags that are not ignored. */
  onSkip(skip: Skip, tags: readonly string[]): void {
    if (skip === TOO_MANY) this.#onTooMany();
    else if (skip.tags.length === 0) this.#onUnreadable();
    else if (tags.length === 0) this.#doomIfBreaking();
    else for (const tag of tags) this.#onGap(new Gap(tag));
  }

  onNode(node: Tagged): void {
    if (!this.isWaiting && !this.#hasLostTrack) return this.keeper.offer(node);
    // Even if it passes for a resend, it may be a further item after a lost one.
    const mayLack = this.isWaiting && this.#fitOf(node) === 'joins';
    this.#makeWay(node);
    for (const gap of this.#gaps) this.#place(gap);
    this.dropGaps();
    this.keeper.offer(node);
    if (mayLack) this.#doomIfBreaking();
  }

  #onGap(gap: Gap): void {
    const { draft } = this;
    const { resends } = draft.keeper;
    this.#makeWay(gap);
    const fit = this.#fitOf(gap);
    if (fit === 'misfit' || (fit === 'follows' && resends)) return;
    if (fit === 'follows') {
      this.keeper.offer(gap);
      // It lies in no group.
      draft.damage = undefined;
      return;
    }
    this.#doomIfBreaking();
    if (!resends && draft.size > 0) {
      // The gap may end the group.
      damageOf(draft);
      this.keeper.offer(gap);
    } else if (this.#gaps.push(gap) > MOST_SKIPS) this.#onTooMany();
  }

  #onUnreadable(): void {
    this.#beforeUnreadable = this.#gaps.length;
    if (this.breaks) this.#loseTrack(SKIPPED);
  }

  #onTooMany(): void {
    this.dropGaps();
    this.#loseTrack(SKIPPED_MANY);
  }

  /** Drops the gaps that an item resends, or ends a group that it is not of. */
  #makeWay(item: Tagged): void {
    if (this.draft.size > 0 || this.isWaiting) {
      const fit = this.#fitOf(item);
      const resent = this.#resentBy(item, fit);
      if (resent >= 0) return this.dropGaps(resent);
      if (fit === 'fills' || (fit === 'joins' && !this.#mayBeginNext(item))) return;
      this.dropGaps();
      this.keeper.leave();
    }
    if (this.layout.inner.first.some((first) => first === item.tag)) this.#hasLostTrack = false;
  }

  /** The index of the gap from which the sender has started again, or -1. */
  #resentBy(item: Tagged, fit: Fit): number {
    const tags = this.#gaps.map((gap): unknown => gap.tag);
    let at = tags.lastIndexOf(item.tag);
    if (!this.draft.keeper.resends || !this.#isResend(item, fit, at)) return -1;
    // Each try before a good resend has left a gap.
    if (!(item instanceof Gap)) while (at > 0 && tags[at - 1] === item.tag) at--;
    return at;
  }

  /** `at` is the index of the last gap that has the item's tag. */
  #isResend(item: Tagged, fit: Fit, at: number): boolean {
    const { length } = this.#gaps;
    // Several records, such as a packet's, are resent from the first, which fits nowhere after them.
    if (at < length - 1) return fit === 'misfit' && at >= this.#beforeUnreadable;
    // A further gap keeps a place of its own, while there is room.
    if (fit === 'joins' && item instanceof Gap) return length >= MOST_SKIPS;
    // So does a node, if its group is lost either way.
    if (fit === 'joins') return !(this.breaks && this.draft.size > 0);
    return !(fit === 'follows' && this.breaks && this.#beganWith(item.tag));
  }

  /** Whether a group that begins and ends with this tag may have ended with an unreadable record. */
  #mayBeginNext(item: Tagged): boolean {
    const { draft, layout } = this;
    if (!this.#hasLostTrack || !this.#beganWith(item.tag)) return false;
    return fitOf(draft, layout, [...this.#gaps, new Gap(String(item.tag))], item) === 'follows';
  }

  #beganWith(tag: unknown): boolean {
    return this.draft.size > 0 && this.draft.nodes[0]?.tag === tag;
  }

  #fitOf(item: Tagged): Fit {
    return fitOf(this.draft, this.layout, this.#gaps, item);
  }

  #place(gap: Gap): void {
    this.keeper.offer(gap);
    damageOf(this.draft);
    this.#doomIfBreaking();
  }

  #doomIfBreaking(): void {
    if (this.breaks) this.keeper.doom(SKIPPED);
  }

  /** Records are missing of which nothing is known. */
  #loseTrack(cause: Cause): void {
    this.keeper.doom(cause);
    if (this.draft.size > 0) damageOf(this.draft).mayReplace = false;
    this.#hasLostTrack = true;
  }
}
