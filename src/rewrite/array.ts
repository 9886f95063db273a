import { P } from 'ts-pattern';
import { isIterable, isObject } from '../helpers/objects.js';
import { usageError } from '../helpers/usage.js';
import type { ArrayRules } from './array-types.js';
import { assertRewriteOptions, Rewriter, type Caller } from './engine.js';
import { assertResult, isAccepted, rulesFrom, type Notation } from './rules.js';
import { compileStep, createStep, ruleName, testOf, type Step } from './steps.js';
import type { RewriteOptions } from './types.js';

/**
 * A new array of the items, with runs of neighbours replaced until no rule applies. The leftmost place
 * goes first, and there the first rule. A step is a ts-pattern pattern. Nothing is checked or copied.
 * O(n + rewrites + the runs that guards and handlers get).
 *
 * @example
 * rewrite([1, 2, 'and', 3], (r) => r.with([P.number, P.number], ([a, b]) => a + b)); // [3, 'and', 3]
 */
export function rewrite<T>(
  items: Iterable<T>,
  rules: (r: ArrayRules<T>) => ArrayRules<T>,
  options?: RewriteOptions,
): T[] {
  if (!Array.isArray(items) && !isIterable(items) && typeof items !== 'string') {
    throw usageError('rewrite', 'an array, or another iterable', items);
  }
  assertRewriteOptions(options);
  const checked = rulesFrom(ARRAY, rules);
  // Every item is one that was given, or one that a handler has returned.
  return new Rewriter([...items], checked, ARRAY, options).run() as T[];
}

const ARRAY: Notation & Caller = {
  stepOf,
  view: (item) => item,
  accepts(rule, run) {
    const { guard, hasMany, steps } = rule;
    // A `many` has an array in the tuple.
    const copy = hasMany
      ? run.map((part, at) => (steps[at]?.many ? (part as unknown[]).slice() : part))
      : run.slice();
    return isAccepted(guard?.(copy), rule);
  },
  replace(rule, run) {
    const { handler } = rule;
    const result = handler(run);
    assertResult(result, rule, 'an item or an array of items');
    return result;
  },
};

// `P` is a dictionary to the engine, and slow to read.
const MATCHER = P.matcher;

/** The first string that an object pattern lists is its label, as in `{ type: 'text' }`. */
function stepOf(pattern: unknown, rule: number): Step {
  // ts-pattern would compare it with each item, and never call it.
  if (typeof pattern === 'function') {
    const hint = 'For a test of your own, write P.when(test).';
    throw usageError(ruleName(rule), 'a pattern as a step', pattern, hint);
  }
  if (!isObject(pattern) || Array.isArray(pattern) || MATCHER in pattern) {
    return createStep('', '', testOf(compileStep(pattern, rule)));
  }
  let key = '';
  let label = '';
  let others = 0;
  for (const name in pattern) {
    // Inside `for…in` the engine knows the answer to this, and not to `Object.hasOwn`.
    if (!Object.prototype.hasOwnProperty.call(pattern, name)) continue;
    const part = pattern[name];
    if (key === '' && name !== '' && typeof part === 'string' && part !== '') {
      key = name;
      label = part;
    } else others++;
  }
  if (key !== '' && others === 0 && pattern.constructor === Object) {
    return createStep(key, label, undefined, pattern);
  }
  return createStep(key, label, testOf(compileStep(pattern, rule)));
}
