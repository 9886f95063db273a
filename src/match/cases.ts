import { match, P } from 'ts-pattern';
import { isObject, isPlain } from '../helpers/objects.js';
import type { Case } from './recorder.js';

/** What a step returns for a node that its case does not match. */
export const MISS = Symbol('miss');

/** One case, prepared for the nodes of one tag. */
export type Step = (node: unknown) => unknown;

/** ts-pattern's builder without its types, which were checked when the case was written. */
const untypedMatch = match as unknown as (input: unknown) => {
  with(...parts: unknown[]): { otherwise(fallback: () => unknown): unknown };
};

const miss = (): unknown => MISS;

/** Leaves the whole case to ts-pattern. */
export function wholeStep({ patterns, guard, handler }: Case): Step {
  const parts = guard ? [...patterns, guard, handler] : [...patterns, handler];
  return (node) =>
    untypedMatch(node)
      .with(...parts)
      .otherwise(miss);
}

/** Whether a pattern lists properties, unlike `P.string` and its like. */
export function isShape(pattern: unknown): pattern is Record<string, unknown> {
  return isPlain(pattern) && Object.getOwnPropertySymbols(pattern).length === 0;
}

/** Whether a pattern accepts this tag; `undefined` if ts-pattern must be asked for each node. */
function acceptsTag(pattern: unknown, tag: string): boolean | undefined {
  if (pattern === P._) return true;
  if (!isShape(pattern)) return undefined;
  if (!('tag' in pattern)) return true;
  // Of the `P` patterns only `P.when` lacks `select`. Its answer may change from call to call.
  if (isObject(pattern.tag) && !('select' in pattern.tag)) return undefined;
  const probe = { tag };
  const result = wholeStep({ patterns: [{ tag: pattern.tag }], handler: (got) => got })(probe);
  // A handler that gets anything but the probe got a selection, which only ts-pattern can hand it.
  return result === MISS ? false : result === probe || undefined;
}

/** What a pattern tests beyond the tag; `undefined` if nothing. */
function beyondTag(pattern: unknown): object | undefined {
  const rest = isShape(pattern) ? Object.entries(pattern).filter(([key]) => key !== 'tag') : [];
  return rest.length > 0 ? Object.fromEntries(rest) : undefined;
}

/** The steps that decide a node of this tag, and the handler that ends them if one always applies. */
export function planFor(tag: string, cases: readonly Case[]): [Step[], Case['handler']?] {
  const steps: Step[] = [];
  for (const one of cases) {
    const { patterns, guard, handler } = one;
    const verdicts = patterns.map((pattern) => acceptsTag(pattern, tag));
    if (verdicts.every((verdict) => verdict === false)) continue;
    const rests = patterns.map(beyondTag);
    if (verdicts.includes(undefined)) {
      steps.push(wholeStep(one));
    } else if (rests.some(Boolean)) {
      // Several patterns share their selections, those of a failed one too, so they stay whole.
      steps.push(wholeStep(patterns.length > 1 ? one : { ...one, patterns: rests }));
    } else if (guard) {
      steps.push((node) => (guard(node) ? handler(node, node) : MISS));
    } else {
      return [steps, handler];
    }
  }
  return [steps];
}
