import { Draft, Gap, type Tagged, type Place } from '../draft.js';
import type { StepLayout } from '../layout.js';
import { pathOf } from '../place.js';

/** A node joins a group, fills a gap in it, is taken by what follows it, or fits nowhere. */
export type Fit = 'joins' | 'fills' | 'follows' | 'misfit';

/** What an item would do to a draft's group after these gaps. The draft stays as it is. */
export function fitOf(draft: Draft, layout: StepLayout, gaps: readonly Gap[], item: Tagged): Fit {
  const trial = new Trial(draft);
  if (draft.size === 0) layout.resume(trial, (gaps[0] ?? item).tag);
  for (const gap of gaps) trial.step.take(trial, gap);
  trial.fit = 'follows';
  if (trial.damage) trial.damage.hasFilled = false;
  if (!trial.step.take(trial, item)) return 'misfit';
  return trial.damage?.hasFilled ? 'fills' : trial.fit;
}

/** Goes through the steps from where a draft is, and keeps no value. */
class Trial extends Draft {
  fit: Fit = 'follows';
  #hasBegun: boolean;
  #hasEnded = false;

  constructor(draft: Draft) {
    super(draft.step, [...draft.counts], [...draft.open], draft.keeper);
    this.damage = draft.damage && { ...draft.damage };
    this.#hasBegun = draft.size > 0;
  }

  override hold(item: Tagged, place: Place): boolean {
    if (this.#hasEnded) return true;
    this.#hasBegun = true;
    this.fit = 'joins';
    if (item instanceof Gap) item.path ??= pathOf(this, place);
    return true;
  }

  override store(): void {}

  override finish(): void {
    this.#hasEnded = this.#hasBegun;
  }
}
