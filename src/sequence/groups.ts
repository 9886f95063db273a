// Gives each node to the draft of its key, and decides what becomes of a group that cannot go on.
import type { Skip } from '../chain/origin.js';
import { show } from '../helpers/show.js';
import * as causes from './broken.js';
import { BrokenGroup, type Cause, type Expected, type Position } from './broken.js';
import { Expectation, type Draft, type Tagged, type Keeper } from './draft.js';
import { OpenGroups } from './keys.js';
import type { StepLayout } from './layout.js';
import { damageOf } from './recovery/damage.js';
import { SkipTracker, type SkipKeeper } from './recovery/tracker.js';
import { withoutGaps } from './recovery/without-gaps.js';
import { END, LEAVE } from './steps.js';

/** How one input is grouped. */
interface Settings {
  readonly layout: StepLayout;
  readonly by: ((item: Tagged) => unknown) | undefined;
  readonly maxKeys: number;
  readonly maxNodes: number;
  /** Whether reading goes on after an issue. */
  readonly recovers: boolean;
  readonly breaksOnSkip: boolean;
  readonly resends: boolean;
}

/** A longer run of nodes that fit nowhere is reported in pieces, so that it is seen and not held. */
const MOST_LOST = 10_000;

/** What `next` gives while nothing is ready. */
export const NOTHING = Symbol('nothing');

/** Turns the nodes of one input into groups and broken groups. */
export class Groups implements Keeper, SkipKeeper {
  /** How many nodes have come, and the line of the last. */
  count = 0;
  line: number | undefined = undefined;
  /** How long the source has been waited for. */
  clock = 0;
  readonly #newDraft: () => Draft;
  /** The one draft that there is without `by`. */
  readonly #only: Draft;
  readonly #open: OpenGroups | undefined;
  /** The number of nodes in all open groups, and whether one more has just been refused. */
  #held = 0;
  #overflowed = false;
  /** The broken group that gathers nodes until one can start a group. */
  #broken: BrokenGroup | undefined;
  readonly #skips: SkipTracker;
  /** The error that the open group will be, once it has all its nodes. */
  #doomed: BrokenGroup | undefined;
  /** What has not been handed over lies from `#first` to `#end`. A shift would shrink the array. */
  readonly #ready: unknown[] = [NOTHING];
  #first = 0;
  #end = 0;

  constructor(private readonly settings: Settings) {
    this.#newDraft = () => settings.layout.draft(this);
    this.#only = this.#newDraft();
    this.#open = settings.by && new OpenGroups();
    this.#skips = new SkipTracker(this.#only, settings.layout, settings.breaksOnSkip, this);
  }

  get resends(): boolean {
    return this.settings.resends;
  }

  get hasNext(): boolean {
    return this.#end > 0;
  }

  /** The oldest group or `BrokenGroup` that is ready. */
  next(): unknown {
    if (this.#end === 0) return NOTHING;
    const outcome = this.#ready[this.#first];
    this.#ready[this.#first++] = NOTHING;
    if (this.#first === this.#end) this.#first = this.#end = 0;
    return outcome;
  }

  /** Takes the next node. */
  push(item: Tagged): void {
    if (this.#open) this.#pushByKey(item, this.#open);
    else {
      this.#skips.onNode(item);
      this.#only.seen = this.clock;
    }
    this.count++;
  }

  /** Takes a record that the reader has skipped. With `by` it has no key, and so no place. */
  skip(skip: Skip, tags: readonly string[]): void {
    if (!this.#open) {
      this.#skips.onSkip(skip, tags);
      if (this.#only.size === 0 && this.#skips.isWaiting) this.#only.seen = this.clock;
    } else if (this.settings.breaksOnSkip) this.breakAll(causes.SKIPPED);
  }

  offer(item: Tagged): void {
    this.#offer(this.#only, item);
  }

  doom(cause: Cause): void {
    const only = this.#only;
    if (only.size === 0) return;
    damageOf(only);
    this.#doomed ??= new BrokenGroup(cause, new Expectation(only), this.#positionOf(only));
    if (!this.settings.recovers) this.#cut(only, cause);
  }

  leave(): void {
    const only = this.#only;
    if (only.size === 0) return;
    if (!this.#doomed && new Expectation(only).mayLeave) return void only.step.take(only, LEAVE);
    this.#break(only, causes.SKIPPED_END);
    if (!this.settings.recovers) this.#flush();
  }

  deliverDamaged(draft: Draft): void {
    const nodes = draft.nodes.slice(0, draft.size);
    const { value, lacks } = withoutGaps(this.settings.layout.inner, draft.open[0], nodes);
    if (!lacks && !this.#doomed) return this.deliver(value, draft.size);
    const expectation = { tags: new Set([lacks?.tag]), path: lacks?.path };
    this.deliver(this.#brokenGroup(draft, causes.SKIPPED_PART, expectation, nodes), draft.size);
  }

  /** Takes an entry that cannot be trusted. With `by` it has no key, and breaks no group. */
  refuse(item: Tagged, cause: Cause): void {
    this.#skips.dropGaps();
    this.#lose(this.#broken ?? this.#break(this.#only, cause), item);
    this.#only.seen = this.clock;
    this.count++;
  }

  #pushByKey(item: Tagged, open: OpenGroups): void {
    const { by, maxKeys } = this.settings;
    const key = by?.(item);
    if (typeof key !== 'string' && typeof key !== 'number' && typeof key !== 'bigint') {
      const reason = `by must give a string, a number or a bigint, but gave ${show(key)}. To ignore a tag, list it in ignore.`;
      return this.#lose(this.#break(this.#only, causes.refusal(item, reason)), item);
    }
    const draft = open.touch(key, this.#newDraft);
    draft.line = this.line;
    draft.seen = this.clock;
    this.#offer(draft, item);
    if (draft.size === 0) return open.remove(draft);
    if (draft.size === 1) draft.began = this.count;
    if (open.size > maxKeys && open.oldest) this.#cut(open.oldest, causes.tooManyKeys(maxKeys));
  }

  #offer(draft: Draft, item: Tagged): void {
    if (this.#broken) {
      if (!this.settings.layout.resume(draft, item.tag)) return this.#lose(this.#broken, item);
      this.#flush();
    }
    if (!draft.step.take(draft, item)) this.#misfit(draft, item);
  }

  #misfit(draft: Draft, item: Tagged): void {
    const { maxNodes, recovers } = this.settings;
    if (this.#overflowed) {
      this.#overflowed = false;
      const expectation = new Expectation(draft);
      // The list has already counted the item that it could not hold.
      if (typeof expectation.path?.at(-1) === 'number') expectation.path.pop();
      const cause = causes.refusal(item, causes.tooManyNodes(maxNodes, this.#open !== undefined));
      this.#break(draft, cause, expectation).nodes.push(item);
      return this.#flush();
    }
    const broken = this.#break(draft, causes.misfit(item));
    if (recovers) this.#offer(draft, item);
    else this.#lose(broken, item);
  }

  reserve(draft: Draft): boolean {
    const { maxNodes } = this.settings;
    if (this.#held === maxNodes) {
      // Else groups that never end could keep every new one out.
      const oldest = this.#open?.oldest;
      this.#overflowed = !oldest || oldest.size <= draft.size;
      if (!oldest || this.#overflowed) return false;
      this.#cut(oldest, {
        received: 'another key',
        reason: () => causes.tooManyNodes(maxNodes, true),
      });
    }
    this.#held++;
    return true;
  }

  release(): void {
    this.#held--;
  }

  deliver(outcome: unknown, size: number): void {
    this.#held -= size;
    this.#ready[this.#end++] = outcome;
  }

  /** Notes that the input has ended. */
  end(): void {
    this.#flush();
    for (const draft of this.#open?.all() ?? []) this.#close(draft, causes.ENDED);
    const only = this.#only;
    if (new Expectation(only).mayEnd) return void only.step.take(only, END);
    // A group that might be whole is not yielded, as it is probably the part that was cut.
    this.#cut(only, causes.ENDED);
  }

  /** Breaks every open group. */
  breakAll(cause: Cause): void {
    for (const draft of this.#open?.all() ?? []) this.#cut(draft, cause);
    if (this.#only.size > 0) this.#break(this.#only, cause);
    this.#flush();
  }

  /** The group that has been idle longest. Nodes that are gathered for an error count as one. */
  get oldest(): Draft | undefined {
    if (this.#open) return this.#open.oldest;
    return this.#only.size > 0 || this.#broken || this.#skips.isWaiting ? this.#only : undefined;
  }

  /** Ends the groups that have had no node for this long. */
  expire(idleMs: number): void {
    for (let draft = this.oldest; draft && draft.seen + idleMs <= this.clock; draft = this.oldest) {
      this.#skips.dropGaps();
      if (draft.size === 0) this.#flush();
      else this.#close(draft, causes.idle(idleMs));
    }
  }

  /** Yields a group if it can be whole, and else makes it an error. */
  #close(draft: Draft, cause: Cause): void {
    if (!new Expectation(draft).mayLeave) return this.#cut(draft, cause);
    draft.step.take(draft, LEAVE);
    this.#open?.remove(draft);
  }

  /** Makes a group an error at once. */
  #cut(draft: Draft, cause: Cause): void {
    this.#break(draft, cause);
    this.#flush();
    if (draft !== this.#only) this.#open?.remove(draft);
  }

  #break(draft: Draft, cause: Cause, expectation = new Expectation(draft)): BrokenGroup {
    this.#held -= draft.size;
    return (this.#broken = this.#brokenGroup(draft, cause, expectation, draft.abandon()));
  }

  /** The error for the nodes of a group. One that was doomed keeps its first cause. */
  #brokenGroup(draft: Draft, cause: Cause, expected: Expected, nodes: Tagged[]): BrokenGroup {
    const brokenGroup = this.#doomed ?? new BrokenGroup(cause, expected, this.#positionOf(draft));
    this.#doomed = undefined;
    brokenGroup.nodes = nodes;
    return brokenGroup;
  }

  #positionOf({ key, line }: Draft): Position {
    return { index: this.count, line: key === undefined ? this.line : line, key };
  }

  #lose(broken: BrokenGroup, item: Tagged): void {
    const { recovers, maxNodes } = this.settings;
    const isFull = broken.nodes.push(item) >= Math.min(maxNodes, MOST_LOST);
    // Under a key, the next node may never come.
    if (isFull || !recovers || this.#open) this.#flush();
  }

  #flush(): void {
    if (this.#broken) this.deliver(this.#broken, 0);
    this.#broken = undefined;
  }
}
