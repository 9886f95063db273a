import { NonExhaustiveError, type match } from 'ts-pattern';
import type { Kinds } from '../kind/kind.js';
import { tableOf } from '../kind/table.js';
import type { Entry, Node } from '../node.js';
import { quote, LazyCompiled, type Pass } from '../helpers/generate.js';
import { isObject } from '../helpers/objects.js';
import { usageError, assertFunction } from '../helpers/usage.js';
import { isShape, MISS, planFor, runStep, stepSource, wholeStep } from './cases.js';
import type {
  AllCases,
  EndWithWith,
  Finished,
  FromCases,
  InWrapper,
  NotInferred,
} from './hints.js';
import { Recorder } from './recorder.js';

type Builder<V> = ReturnType<typeof match<Node<V>>>;

// `Parameters` reads the last signature. The first is a method's, which is compared loosely, so that a
// function of nodes can still be assigned to a variable that holds a matcher.
/** What `matcher` gives. It takes a node, or an entry as a node whose `next` is `null`. */
export type Matcher<V, R> = { of(entry: Entry<V>): R }['of'] & ((node: Node<V>) => R);

/**
 * Turns ts-pattern cases into a function from a node to a result. The cases are filed by tag once,
 * so one that tests only the tag is a direct call. The result is what `match(node)` would give.
 *
 * `build` returns the builder before `.exhaustive()`. A missing case does not compile; from
 * JavaScript, a node that no case matches throws ts-pattern's `NonExhaustiveError`.
 *
 * @example
 * const describe = matcher({ int: kind.int, string: kind.string }, (m) =>
 *   m.with({ tag: 'int' }, ({ value }) => value.toFixed()).with(P._, () => 'text'),
 * );
 */
export function matcher<
  V,
  R = NotInferred,
  Exhaustive = () => unknown,
  Cases = unknown,
  Wrapped = never,
>(
  this: NoInfer<AllCases<Exhaustive, Cases> | InWrapper<Wrapped>>,
  kinds: Kinds<V>,
  build: (m: Builder<V>) => (Cases & Finished<R, Exhaustive, Wrapped>) | EndWithWith,
): Matcher<V, FromCases<R>> {
  const table = tableOf(kinds);
  assertFunction('matcher', build);
  // The recorder has the builder's methods; the builder's types check the cases.
  const recorded: unknown = build(new Recorder() as unknown as Builder<V>);
  if (!(recorded instanceof Recorder)) throw usageError('matcher', 'the builder back', recorded);
  const { cases } = recorded;

  for (const pattern of cases.flatMap(({ patterns }) => patterns)) {
    for (let part = pattern; isShape(part); part = part.next) {
      if (typeof part.tag === 'string') table.slot(part.tag);
    }
  }

  const plans = new Map<unknown, Plan>(table.tags.map((tag) => [tag, planFor(tag, cases)]));
  // Whatever is not a node of these kinds is left to ts-pattern.
  const anyOther: Plan = [cases.map(wholeStep)];

  function general(node: Entry<V> | undefined): unknown {
    const [steps, last = unmatched] = plans.get(node?.tag) ?? anyOther;
    for (const step of steps) {
      const result = runStep(step, node);
      if (result !== MISS) return result;
    }
    return last(node, node);
  }

  const compiler = new LazyCompiled<typeof general>(table.tags, (pass) =>
    fastSource(plans, general, pass),
  );
  function decide(given: Entry<V>): unknown {
    const node = isObject(given) && !('next' in given) ? { ...given, next: null } : given;
    const fast = compiler.after(1);
    return fast ? fast(node) : general(node);
  }
  // `R` is the union of what the handlers return.
  return decide as Matcher<V, FromCases<R>>;
}

type Plan = ReturnType<typeof planFor>;

function fastSource(plans: ReadonlyMap<unknown, Plan>, general: unknown, pass: Pass): string {
  const cases = Array.from(
    plans,
    ([tag, [steps, last = unmatched]]) => `case ${quote(String(tag))}:
      ${steps.map((step) => stepSource(step, pass)).join('\n')}
      return ${pass(last)}(node, node);`,
  );
  return `(node) => {
    switch (node?.tag) { ${cases.join('\n')} }
    return ${pass(general)}(node);
  }`;
}

function unmatched(node: unknown): never {
  throw new NonExhaustiveError(node);
}
