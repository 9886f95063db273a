import { TagchainError } from '../errors.js';
import { show } from '../helpers/show.js';
import type { GapBuffer } from './gap-buffer.js';
import { placeOf, type Rule } from './rules.js';
import { fits, goesOn, type Step } from './steps.js';

/** Stands for the end of a stretch that has an item which the next step accepts too. */
export const AMBIGUOUS = -2;

/**
 * Where the stretches of one `many` end, by the places of unread items. An end depends only on what
 * follows, so it stays true whatever is rewritten before.
 */
export class Stretches {
  readonly #step: Step;
  /** The steps that may take the item after a stretch. */
  readonly #followers: readonly Step[];
  /** For each place up to `#known`, the end of the stretch that would start there. */
  readonly #ends: number[];
  #known = 0;

  constructor(
    private readonly rule: Rule,
    at: number,
    private readonly items: GapBuffer,
  ) {
    this.#step = rule.steps[at] as Step;
    this.#ends = new Array<number>(items.unread + 1);
    this.#ends[0] = 0;
    const later = rule.steps.slice(at + 1);
    const required = later.findIndex(({ many }) => many?.min !== 0);
    this.#followers = required < 0 ? later : later.slice(0, required + 1);
  }

  /** The place after all that the step takes from this one, or `AMBIGUOUS`. Amortised O(1). */
  endFrom(place: number): number {
    const { items } = this;
    const ends = this.#ends;
    for (let after = this.#known; after < place; this.#known = ++after) {
      const item = items.atPlace(after + 1);
      const rest = ends[after] as number;
      let end = after + 1;
      if (fits(this.#step, item)) {
        if (this.#isAmbiguous(item)) end = AMBIGUOUS;
        else end = rest !== after && goesOn(this.#step, item, items.atPlace(after)) ? rest : after;
      }
      ends[after + 1] = end;
    }
    return ends[place] as number;
  }

  /** Notes that the items before this place have been replaced. */
  forgetBefore(place: number): void {
    if (place < this.#known) this.#known = place;
  }

  #isAmbiguous(item: unknown): boolean {
    for (const step of this.#followers) if (fits(step, item)) return true;
    return false;
  }

  /** The error for a place whose end is `AMBIGUOUS`. */
  ambiguity(place: number): Error {
    while (place > 1 && !this.#isAmbiguous(this.items.atPlace(place))) place--;
    return new TagchainError(
      'USAGE',
      `${placeOf(this.rule)}: r.many would take ${show(this.items.atPlace(place))}, which the step after it accepts too, and it never gives an item back. ` +
        'List what belongs in the stretch, or keep items out with P.not. Between brackets, keep out both the opening and the closing one.',
    );
  }
}
