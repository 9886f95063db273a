// Applies rules to items, for chains and arrays alike.
import { TagchainError } from '../errors.js';
import { assertChoice, assertCount, assertOptions } from '../helpers/usage.js';
import { candidatesOf, labelUnder, settledOf, type Candidate } from './candidates.js';
import { GapBuffer } from './gap-buffer.js';
import { OpenRuns, type OpenRun } from './open-runs.js';
import { describeRule, type Rule } from './rules.js';
import { fits, goesOn, joins, labelOf, type Step } from './steps.js';
import { AMBIGUOUS, Stretches } from './stretches.js';
import type { RewriteOptions } from './types.js';

/** Runs the user's code on the tuple of a run. */
export interface Caller {
  /** Whether the rule's guard accepts it. The tuple must stay as it is. */
  accepts(rule: Rule, run: unknown[]): boolean;
  /** The item, or the array of items, to put in the place of the run. */
  replace(rule: Rule, run: unknown[]): unknown;
}

/** Towards `maxRewrites`, so many items of a run with a `many` count as one more rewrite. */
const ITEMS_PER_REWRITE = 100;

/** With more rules than this, a look-up by label beats trying each. */
const FEW_RULES = 8;

const MISS = -1;

export function assertRewriteOptions(options: RewriteOptions | undefined): void {
  if (options === undefined) return;
  assertOptions(options, ['maxRewrites', 'rematch']);
  if (options.maxRewrites !== undefined) assertCount('maxRewrites', options.maxRewrites, 0);
  assertChoice('rematch', options.rematch, [true, false]);
}

export class Rewriter {
  /** No rule applies at any item that is read. */
  readonly #items: GapBuffer;
  readonly #rules: readonly Rule[];
  readonly #caller: Caller;
  readonly #size: number;
  readonly #rematch: boolean;
  readonly #maxRewrites: number;
  /** How many rewrites there have been, in all and by each rule. */
  #rewrites = 0;
  readonly #counts: number[];
  /** A run with no `many` that starts further back than this cannot reach a rewrite. */
  readonly #reach: number = 0;
  /** One for each `many`, by its index. */
  readonly #stretches: Stretches[] = [];
  #openRuns: OpenRuns | undefined;
  /** In one pass, the number of read items after the last rewrite. No stretch goes back past it. */
  #written = 0;
  /** The property by which the first step of a rule may rule an item out. */
  readonly #key: string = '';
  /** All the rules, if they are few. Others are filed by the label of an item. */
  readonly #few: Candidate | null;
  #byLabel: Map<string, Candidate | null> | undefined;

  /** The array of items is used up. */
  constructor(items: unknown[], rules: Rule[], caller: Caller, options?: RewriteOptions) {
    this.#items = new GapBuffer(items);
    this.#rules = rules;
    this.#caller = caller;
    this.#size = items.length;
    this.#rematch = options?.rematch ?? true;
    this.#maxRewrites = options?.maxRewrites ?? 10 * items.length + 10_000;
    this.#counts = new Array<number>(rules.length);
    for (const rule of rules) {
      const { steps, hasMany, atEnd } = rule;
      this.#key ||= (steps[0] as Step).key;
      if (!hasMany) this.#reach = Math.max(this.#reach, steps.length - (atEnd ? 0 : 1));
      for (let at = 0; hasMany && at < steps.length; at++) {
        if (steps[at]?.many) this.#stretches.push(new Stretches(rule, at, this.#items));
      }
    }
    this.#few = rules.length > FEW_RULES ? null : candidatesOf(rules, this.#key);
  }

  /** The items once no rule applies. */
  run(): unknown[] {
    const items = this.#items;
    let place = items.unread;
    let label = this.#labelAt(place);
    while (place > 0) {
      const nextLabel = this.#labelAt(place - 1);
      let one = this.#few ?? this.#filedUnder(label);
      for (; one !== null; one = one.next) {
        if (one.label !== label && one.label !== '') continue;
        if (one.nextLabel !== nextLabel && one.nextLabel !== '') continue;
        items.forwardTo(place);
        const end = this.#endOfRun(one);
        if (end !== MISS && this.#apply(one.rule, end)) break;
      }
      place = one === null ? place - 1 : items.unread;
      label = one === null ? nextLabel : this.#labelAt(place);
    }
    return items.finish();
  }

  #labelAt(place: number): string {
    return place > 0 && this.#key !== '' ? labelOf(this.#items.atPlace(place), this.#key) : '';
  }

  #filedUnder(label: string): Candidate | null {
    const filed = this.#byLabel?.get(label);
    return filed === undefined ? this.#file(label) : filed;
  }

  // A method of its own, as the closure would else cost an allocation for every item.
  #file(label: string): Candidate | null {
    const admits = ({ steps }: Rule): boolean =>
      (labelUnder(this.#key, steps[0]) || label) === label;
    const filed = candidatesOf(this.#rules.filter(admits), this.#key);
    // A longer one is the item's text, which must not be kept alive.
    if (label.length < 100) (this.#byLabel ??= new Map()).set(label, filed);
    return filed;
  }

  /** The place after a candidate's run that starts with the next item, or `MISS`. */
  #endOfRun(candidate: Candidate): number {
    const { rule } = candidate;
    const settled = (candidate.settled ??= settledOf(candidate));
    const place = this.#items.unread - settled;
    if (settled === rule.steps.length && !rule.atStart && !rule.atEnd) return place;
    return this.#mayStart(rule) ? this.#endOf(rule, settled, place, true) : MISS;
  }

  #mayStart({ steps, atStart }: Rule): boolean {
    const items = this.#items;
    if (atStart) return this.#rematch ? items.read === 0 : items.unread === this.#size;
    const first = steps[0] as Step;
    if (!first.many || items.read === this.#written) return true;
    return !joins(first, items.atIndex(items.read - 1), items.atPlace(items.unread));
  }

  /** The place after what the steps from `at` on take from `place`, or `MISS`, or `AMBIGUOUS`. */
  #endOf(rule: Rule, at: number, place: number, throws: boolean): number {
    const { steps } = rule;
    for (; at < steps.length; at++) {
      const step = steps[at] as Step;
      if (step.many) {
        const stretches = this.#stretches[step.many.index] as Stretches;
        const end = stretches.endFrom(place);
        if (end === AMBIGUOUS && throws) throw stretches.ambiguity(place);
        if (end === AMBIGUOUS) return end;
        if (place - end < step.many.min) return MISS;
        place = end;
      } else if (place === 0 || !fits(step, this.#items.atPlace(place--))) return MISS;
    }
    return rule.atEnd && place > 0 ? MISS : place;
  }

  /** What a guard or handler gets for the run that starts with the next item. */
  #tupleOf({ steps }: Rule): unknown[] {
    const items = this.#items;
    const tuple = new Array<unknown>(steps.length);
    for (let at = 0, place = items.unread; at < steps.length; at++) {
      const { many } = steps[at] as Step;
      if (many) {
        const end = (this.#stretches[many.index] as Stretches).endFrom(place);
        const stretch = (tuple[at] = new Array<unknown>(place - end));
        for (let n = 0; n < stretch.length; n++) stretch[n] = items.atPlace(place--);
      } else tuple[at] = items.atPlace(place--);
    }
    return tuple;
  }

  /** Applies a rule whose run goes from the next item to `end`, unless its guard refuses. */
  #apply(rule: Rule, end: number): boolean {
    const items = this.#items;
    const run = this.#tupleOf(rule);
    if (rule.guard && !this.#caller.accepts(rule, run)) return false;
    if (this.#rematch) this.#count(rule, items.unread - end);
    const result = this.#caller.replace(rule, run);
    const replaced = items.atPlace(items.unread);
    items.replaceTo(end, result);

    if (this.#rematch) {
      const start = this.#stretches.length > 0 ? this.#startOfCompleted(end, replaced) : items.read;
      items.backTo(Math.max(Math.min(start, items.read - this.#reach), 0));
      this.#openRuns?.forgetUnread();
    } else {
      items.forwardTo(end);
      this.#written = items.read;
    }
    return true;
  }

  /** After a rewrite, where the first run with a `many` began that now matches. */
  #startOfCompleted(end: number, replaced: unknown): number {
    for (const stretches of this.#stretches) stretches.forgetBefore(end);
    this.#openRuns ??= new OpenRuns(this.#rules.filter(hasMany), this.#items);
    for (let run = this.#openRuns.first(); run; run = run.next) {
      if (this.#completes(run, replaced)) return run.start;
    }
    return this.#items.read;
  }

  /** Whether an open run matches, or throws, in a way that it did not when `replaced` came next. */
  #completes({ rule, at, count }: OpenRun, replaced: unknown): boolean {
    const step = rule.steps[at] as Step;
    const items = this.#items;
    const last = items.atIndex(items.read - 1);
    const place = items.unread;
    let end = place;
    if (step.many) {
      const further = (this.#stretches[step.many.index] as Stretches).endFrom(place);
      if (further !== place && goesOn(step, last, items.atPlace(place))) end = further;
      if (end === AMBIGUOUS) return true;
      if (count + place - end < step.many.min) return false;
    }
    end = this.#endOf(rule, at + 1, end, false);
    if (end !== place) return end !== MISS;
    // It takes no more. If it stopped before the replaced item too, its guard has refused it already.
    if (rule.atEnd || (step.many && joins(step, last, replaced))) return true;
    return rule.steps.some((later, index) => index > at && fits(later, replaced));
  }

  #count(rule: Rule, length: number): void {
    const cost = rule.hasMany ? 1 + Math.floor(length / ITEMS_PER_REWRITE) : 1;
    if ((this.#rewrites += cost) > this.#maxRewrites) throw this.#neverSettles(rule);
    this.#counts[rule.index] = (this.#counts[rule.index] ?? 0) + cost;
  }

  #neverSettles(next: Rule): Error {
    const count = (rule: Rule): number => this.#counts[rule.index] ?? 0;
    const most = this.#rules.reduce(
      (one, other) => (count(other) > count(one) ? other : one),
      next,
    );
    const weight = next.hasMany
      ? ` Each ${ITEMS_PER_REWRITE} items of a run count as one more.`
      : '';
    return new TagchainError(
      'USAGE',
      `rewrite: the rules still apply after ${this.#maxRewrites} rewrites, ${count(most)} of them by ${describeRule(most)}.${weight} ` +
        "What a rule writes is matched again: give it a guard that ends this. For a change that should happen once, pass { rematch: false }, or use a chain's update. " +
        'If the rules do settle, raise maxRewrites.',
    );
  }
}

const hasMany = (rule: Rule): boolean => rule.hasMany;
