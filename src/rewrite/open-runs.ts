// A rewrite can complete a run with a `many` that began any distance before it. Going back to look
// would take quadratic time, so the runs that are under way are kept beside each item that is read.
import type { GapBuffer } from './gap-buffer.js';
import type { Rule } from './rules.js';
import { fits, joins, type Step } from './steps.js';

/** A run that has taken every item from `start` up to some place. */
export interface OpenRun {
  readonly rule: Rule;
  readonly start: number;
  /** The index of the step that took the last of them, and how many that step has taken. */
  readonly at: number;
  readonly count: number;
  /** The run that began next. */
  next: OpenRun | undefined;
}

export class OpenRuns {
  /** For each number of items up to `#known`, the first of the runs that are open after so many. */
  readonly #after: (OpenRun | undefined)[] = [undefined];
  #known = 0;

  constructor(
    /** The rules that have a `many`. */
    private readonly rules: readonly Rule[],
    private readonly items: GapBuffer,
  ) {}

  /** The first of the runs that are open after all that is read. Amortised O(1). */
  first(): OpenRun | undefined {
    const { items, rules } = this;
    if (items.read === 0 || !this.#isTaken(items.atIndex(items.read - 1))) return undefined;
    for (let index = this.#known; index < items.read; this.#known = ++index) {
      this.#after[index + 1] = undefined;
      for (let run = this.#after[index]; run; run = run.next) {
        this.#extend(run.rule, run.start, run.at, run.count, index);
      }
      for (const rule of rules) {
        if (index === 0 || !rule.atStart) this.#extend(rule, index, 0, 0, index);
      }
    }
    return this.#after[items.read];
  }

  /** Whether any step takes an item. If none does, all that came before it may go unexamined. */
  #isTaken(item: unknown): boolean {
    for (const { steps } of this.rules) for (const step of steps) if (fits(step, item)) return true;
    return false;
  }

  /** Notes that items have been put back among the unread ones. */
  forgetUnread(): void {
    this.#known = Math.min(this.#known, this.items.read);
  }

  /** Keeps a run open, if it takes the item at `index`. */
  #extend(rule: Rule, start: number, at: number, count: number, index: number): void {
    const item = this.items.atIndex(index);
    for (; at < rule.steps.length; at++, count = 0) {
      const step = rule.steps[at] as Step;
      if (count === 0 ? fits(step, item) : step.many && this.#joins(step, index)) {
        const isMidStretch = index === start && at === 0 && step.many && this.#joins(step, index);
        if (!isMidStretch) this.#add({ rule, start, at, count: count + 1, next: undefined }, index);
        return;
      }
      if (count < (step.many?.min ?? 1)) return;
    }
  }

  #joins(step: Step, index: number): boolean {
    return index > 0 && joins(step, this.items.atIndex(index - 1), this.items.atIndex(index));
  }

  /** Runs at one step of one rule end alike, and the earliest has most items. So only that is kept. */
  #add(run: OpenRun, index: number): void {
    let last = this.#after[index + 1];
    if (!last) return void (this.#after[index + 1] = run);
    while (last.rule !== run.rule || last.at !== run.at) {
      if (!last.next) return void (last.next = run);
      last = last.next;
    }
  }
}
