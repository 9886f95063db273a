// Most rules are ruled out at most places by the labels of two items, such as their `type` or `tag`.
import type { Rule } from './rules.js';
import { asksOnlyLabel, type Step } from './steps.js';

/** One of a list of rules. The list is linked, because that is quicker to walk than an array. */
export interface Candidate {
  readonly rule: Rule;
  /** The labels that the first two items of its run must have; `''` where that is not fixed. */
  readonly label: string;
  readonly nextLabel: string;
  /** What `settledOf` gives, once that is needed. */
  settled: number | undefined;
  readonly next: Candidate | null;
}

/** `key` is the property that holds an item's label. */
export function candidatesOf(rules: readonly Rule[], key: string): Candidate | null {
  let next: Candidate | null = null;
  for (let at = rules.length - 1; at >= 0; at--) {
    const rule = rules[at] as Rule;
    const first = rule.steps[0] as Step;
    const label = labelUnder(key, first);
    const nextLabel = first.many ? '' : labelUnder(key, rule.steps[1]);
    next = { rule, label, nextLabel, settled: undefined, next };
  }
  return next;
}

export const labelUnder = (key: string, step: Step | undefined): string =>
  step?.key === key && step.many?.min !== 0 ? step.label : '';

/** How many steps at the start of a run ask for nothing but those labels. */
export function settledOf({ rule: { steps }, label, nextLabel }: Candidate): number {
  if (label === '' || !asksOnlyLabel(steps[0] as Step)) return 0;
  return nextLabel !== '' && asksOnlyLabel(steps[1] as Step) ? 2 : 1;
}
