import { match, P } from 'ts-pattern';
import { isObject, isPlain } from '../helpers/objects.js';
import { anonymousName, compile, judge, selects, type Test, type Verdict } from './compile.js';
import type { Case } from './recorder.js';

/** What a case gives for a node that it does not match. */
export const MISS = Symbol('miss');

/** One case, prepared for the nodes of one tag. */
export interface Step {
  readonly source: Case;
  /** The node must pass one of these. `undefined` leaves the whole case to ts-pattern. */
  readonly tests: readonly Test[] | undefined;
  /** In their place, the one test of the node's value, which is all that most cases have. */
  readonly ofValue: Test | undefined;
}

/** ts-pattern's builder without its types, which were checked when the case was written. */
const untypedMatch = match as unknown as (input: unknown) => {
  with(...parts: unknown[]): { otherwise(fallback: () => unknown): unknown };
};

/** What ts-pattern itself makes of one case, or `MISS`. */
function ask({ patterns, guard, handler }: Case, node: unknown): unknown {
  return untypedMatch(node)
    .with(...patterns, ...(guard ? [guard] : []), handler)
    .otherwise(() => MISS);
}

/** The step that leaves a whole case to ts-pattern. */
export const wholeStep = (source: Case): Step => ({ source, tests: undefined, ofValue: undefined });

let anonymous: string | undefined;

/** The result of a step's handler for a node, or `MISS`. */
export function runStep(
  { source, tests, ofValue }: Step,
  node: { readonly value: unknown },
): unknown {
  if (tests === undefined) return ask(source, node);
  let verdict: Verdict = ofValue !== undefined && judge(ofValue, node.value);
  for (let at = 0; verdict === false && at < tests.length; at++) {
    verdict = judge(tests[at] as Test, node);
  }
  if (verdict === false) return MISS;

  const { guard, handler } = source;
  if (guard && !guard(node)) return MISS;
  if (verdict === true) return handler(node, node);
  anonymous ??= anonymousName();
  return handler(anonymous in verdict ? verdict[anonymous] : { ...verdict }, node);
}

/** Whether a pattern lists properties, unlike `P.string` and its like. */
export function isShape(pattern: unknown): pattern is Record<string, unknown> {
  return isPlain(pattern) && Object.getOwnPropertySymbols(pattern).length === 0;
}

/** Whether a pattern accepts this tag; `undefined` if that must be asked for each node. */
function acceptsTag(pattern: unknown, tag: string): boolean | undefined {
  if (pattern === P._) return true;
  if (!isShape(pattern)) return undefined;
  if (!('tag' in pattern)) return true;
  // Of the `P` patterns only `P.when` lacks `select`. Its answer may change from call to call.
  if (isObject(pattern.tag) && !('select' in pattern.tag)) return undefined;
  const verdict = judge(compile(pattern.tag), tag);
  return typeof verdict === 'boolean' ? verdict : undefined;
}

/** What a pattern tests beyond the tag. */
function beyondTag(pattern: unknown): [string, unknown][] {
  return isShape(pattern) ? Object.entries(pattern).filter(([key]) => key !== 'tag') : [];
}

function stepOf(source: Case, tagIsSettled: boolean): Step {
  const { patterns } = source;
  if (patterns.length === 1 && tagIsSettled) {
    const rest = beyondTag(patterns[0]);
    const [only, another] = rest;
    if (only?.[0] === 'value' && !another) return { source, tests: [], ofValue: compile(only[1]) };
    return { source, tests: [compile(Object.fromEntries(rest))], ofValue: undefined };
  }
  const tests = patterns.map((pattern) => compile(pattern));
  // Several patterns share their selections, those of a failed one too, so those stay whole.
  return tests.length > 1 && tests.some(selects)
    ? wholeStep(source)
    : { source, tests, ofValue: undefined };
}

/** The steps that decide a node of this tag, and the handler that ends them if one always applies. */
export function planFor(tag: string, cases: readonly Case[]): [Step[], Case['handler']?] {
  const steps: Step[] = [];
  for (const one of cases) {
    const { patterns, guard, handler } = one;
    const verdicts = patterns.map((pattern) => acceptsTag(pattern, tag));
    if (verdicts.every((verdict) => verdict === false)) continue;
    const tagIsSettled = !verdicts.includes(undefined);
    const onlyTag = tagIsSettled && patterns.every((pattern) => beyondTag(pattern).length === 0);
    if (onlyTag && !guard) return [steps, handler];
    steps.push(stepOf(one, tagIsSettled));
  }
  return [steps];
}
