import { Draft, Gap, type Tagged, type Place } from './draft.js';
import type { StepLayout } from './layout.js';
import { pathOf } from './place.js';

/** A node joins a group, fills a gap in it, is taken by what follows it, or fits nowhere. */
export type Fit = 'joins' | 'fills' | 'follows' | 'misfit';

/** What an item would do to a draft's group after these gaps. The draft stays as it is. */
export function fitOf(draft: Draft, layout: StepLayout, gaps: readonly Gap[], item: Tagged): Fit {
  const trial = new Trial(draft);
  if (draft.size === 0) layout.resume(trial, (gaps[0] ?? item).tag);
  for (const gap of gaps) trial.step.take(trial, gap);
  trial.fit = 'follows';
  return trial.step.take(trial, item) ? trial.fit : 'misfit';
}

/** Goes through the steps from where a draft is, and keeps no value. */
class Trial extends Draft {
  fit: Fit = 'follows';
  #hasBegun: boolean;
  #hasEnded = false;

  constructor(private readonly draft: Draft) {
    super(draft.step, [...draft.counts], [...draft.open], draft.keeper);
    this.mayReplace = draft.mayReplace;
    this.awaited = draft.awaited;
    this.#hasBegun = draft.size > 0;
  }

  override hold(item: Tagged, place: Place): boolean {
    if (this.#hasEnded) return true;
    this.#hasBegun = true;
    if (this.fit !== 'fills') this.fit = 'joins';
    if (item instanceof Gap) item.path ??= pathOf(this, place);
    return true;
  }

  override hasNodesAfter(gap: Gap, tags: readonly unknown[]): boolean {
    return this.draft.hasNodesAfter(gap, tags);
  }

  override fill(tag: unknown, counter: number, inner: readonly unknown[]): boolean {
    const fills = super.fill(tag, counter, inner);
    if (fills) this.fit = 'fills';
    return fills;
  }

  override store(): void {}

  override finish(): void {
    this.#hasEnded = this.#hasBegun;
  }
}
