import { match, P } from 'ts-pattern';
import type { Pass } from '../helpers/generate.js';
import { isObject, isPlain } from '../helpers/objects.js';
import {
  anonymousName,
  compile,
  depthOf,
  hasSpread,
  judge,
  judgeSource,
  type Selected,
  type Test,
} from './compile.js';
import type { Case } from './recorder.js';

/** What a case gives for a node that it does not match. */
export const MISS = Symbol('miss');

/** One case, prepared for the nodes of one tag. */
interface CaseStep {
  readonly source: Case;
  /** The node must pass one of these. `undefined` leaves the whole case to ts-pattern. */
  readonly tests: readonly Test[] | undefined;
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
export const wholeStep = (source: Case): CaseStep => ({ source, tests: undefined });

let anonymous: string | undefined;

/** What a handler is given first: the node, unless something was selected. */
function selected(selections: Selected['selections'], node: unknown): unknown {
  if (selections === undefined) return node;
  anonymous ??= anonymousName();
  return anonymous in selections ? selections[anonymous] : { ...selections };
}

/** The result of a step's handler for a node, or `MISS`. */
export function runStep({ source, tests }: CaseStep, node: unknown): unknown {
  if (tests === undefined) return ask(source, node);
  const { guard, handler } = source;
  const found: Selected = { selections: undefined };
  if (!tests.some((test) => judge(test, node, found)) || (guard && !guard(node))) return MISS;
  return handler(selected(found.selections, node), node);
}

/** The source of `runStep` for `node`. Where that misses, it goes on. */
export function stepSource({ source, tests }: CaseStep, pass: Pass): string {
  if (tests === undefined) {
    return `{ const result = ${pass(ask)}(${pass(source)}, node); if (result !== ${pass(MISS)}) return result; }`;
  }
  const { guard, handler } = source;
  const parts = Array.from(
    { length: Math.max(0, ...tests.map(depthOf)) },
    (_, at) => `part${at + 1}`,
  );
  const matches = ['false', ...tests.map((test) => `(${judgeSource(test, pass)})`)].join(' || ');
  return `{
    let ${['found', 'answer', 'part0 = node', ...parts].join()};
    if ((${matches}) ${guard ? `&& ${pass(guard)}(node)` : ''}) return ${pass(handler)}(${pass(selected)}(found, node), node);
  }`;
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
  const found: Selected = { selections: undefined };
  const isAccepted = judge(compile(pattern.tag), tag, found);
  return found.selections ? undefined : isAccepted;
}

/** What a pattern tests beyond the tag. */
function beyondTag(pattern: unknown): [string, unknown][] {
  return isShape(pattern) ? Object.entries(pattern).filter(([key]) => key !== 'tag') : [];
}

function stepOf(source: Case, tagIsSettled: boolean): CaseStep {
  const { patterns } = source;
  if (patterns.length === 1 && tagIsSettled) {
    return { source, tests: [compile(Object.fromEntries(beyondTag(patterns[0])))] };
  }
  const tests = patterns.map((pattern) => compile(pattern));
  // Several patterns share their selections, and a spread tuple that fails does not show its own.
  return tests.length > 1 && tests.some(hasSpread) ? wholeStep(source) : { source, tests };
}

/** The steps that decide a node of this tag, and the handler that ends them if one always applies. */
export function planFor(tag: string, cases: readonly Case[]): [CaseStep[], Case['handler']?] {
  const steps: CaseStep[] = [];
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
