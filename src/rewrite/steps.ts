// What an item of a run must be, and the test of one item against that.
import { usageError } from '../helpers/usage.js';
import { compile, judge, selects, type Test as Compiled } from '../match/compile.js';

export type Test = (value: unknown) => boolean;

/** One step of a run. Most compare one property with a string, and so need no `test`. */
export interface Step {
  /** Empty if there is no such property. Beside `undefined`, the engine compares strings slowly. */
  readonly key: string;
  readonly label: string;
  test: Test | undefined;
  /** A pattern that lists only its label, unless it has symbol keys. It is slow to ask, so that waits. */
  unsearched: object | undefined;
  many: Many | undefined;
}

/** What `r.many` adds to its step. */
export interface Many {
  readonly min: number;
  readonly while: ((previous: unknown, next: unknown) => unknown) | undefined;
  /** Its place among the `many` steps of all the rules, from 0. */
  readonly index: number;
}

export function createStep(key: string, label: string, test?: Test, unsearched?: object): Step {
  return { key, label, test, unsearched, many: undefined };
}

/** The string under a key of an item, or else `''`, which is no step's label. */
export function labelOf(item: unknown, key: string): string {
  // `isObject` lies in another chunk, which the engine would look up for every item.
  const label: unknown =
    typeof item === 'object' && item !== null ? (item as Record<string, unknown>)[key] : '';
  return typeof label === 'string' ? label : '';
}

export function fits(step: Step, item: unknown): boolean {
  if (step.key !== '' && labelOf(item, step.key) !== step.label) return false;
  const test = restOf(step);
  return test === undefined || test(item);
}

export const asksOnlyLabel = (step: Step): boolean => !step.many && !restOf(step);

/** What a step asks besides its label. */
function restOf(step: Step): Test | undefined {
  const { unsearched } = step;
  if (unsearched !== undefined) {
    if (Object.getOwnPropertySymbols(unsearched).length > 0) {
      step.test = testOf(compile(unsearched));
    }
    step.unsearched = undefined;
  }
  return step.test;
}

/** Whether two neighbours lie in one stretch of a `many`. */
export function joins(step: Step, previous: unknown, next: unknown): boolean {
  return fits(step, previous) && fits(step, next) && goesOn(step, previous, next);
}

/** The same, for neighbours that are known to fit. */
export function goesOn({ many }: Step, previous: unknown, next: unknown): boolean {
  return many?.while === undefined || Boolean(many.while(previous, next));
}

export const ruleName = (index: number): string => `rewrite, rule ${index + 1}`;

export function testOf(compiled: Compiled): Test {
  return (item) => judge(compiled, item);
}

/** Prepares a pattern of the rule with this index, and refuses one that selects. */
export function compileStep(pattern: unknown, rule: number): Compiled {
  const compiled = compile(pattern);
  if (!selects(compiled)) return compiled;
  const hint = 'The handler gets the whole run: read the value there.';
  throw usageError(ruleName(rule), 'a pattern that selects nothing', 'P.select', hint);
}
