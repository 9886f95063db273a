import { NonExhaustiveError, type match } from 'ts-pattern';
import type { Kinds } from '../kind/kind.js';
import { tableOf } from '../kind/table.js';
import type { Entry, Node } from '../node.js';
import { isObject } from '../helpers/objects.js';
import { misuse, needFunction } from '../helpers/usage.js';
import { isShape, MISS, planFor, runStep, wholeStep, type Step } from './cases.js';
import { Recorder, type Case } from './recorder.js';

type Builder<V> = ReturnType<typeof match<Node<V>>>;

/** Takes a node, or an entry as a node whose `next` is `null`. */
// `Parameters` reads the last signature. The first is a method's, which is compared loosely, so that a
// function of nodes can still be assigned to a variable that holds a matcher.
type Matcher<V, R> = { of(entry: Entry<V>): R }['of'] & ((node: Node<V>) => R);

/** No builder is this. It puts the mend into the error for `.exhaustive()` and `.otherwise()`. */
type Mend =
  'End with a .with() for every case. Leave out .exhaustive(); for .otherwise(f), write .with(P._, f)';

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
export function matcher<V, R>(
  kinds: Kinds<V>,
  build: (m: Builder<V>) => { exhaustive: () => unknown; run: () => R } | Mend,
): Matcher<V, R> {
  const table = tableOf(kinds);
  needFunction('matcher', build);
  // The recorder has the builder's methods; the builder's types check the cases.
  const recorded: unknown = build(new Recorder() as unknown as Builder<V>);
  if (!(recorded instanceof Recorder)) throw misuse('matcher', 'the builder back', recorded);
  const { cases } = recorded;

  for (const pattern of cases.flatMap(({ patterns }) => patterns)) {
    for (let part = pattern; isShape(part); part = part.next) {
      if (typeof part.tag === 'string') table.slot(part.tag);
    }
  }

  const deciders = table.tags.map((tag) => decider(...planFor(tag, cases)));
  const anyOther = decider(cases.map(wholeStep));

  // As in `fold`, the first four tags have a call of their own, which the engine can inline.
  const [tag0, tag1, tag2, tag3] = table.tags;
  const [on0 = anyOther, on1 = anyOther, on2 = anyOther, on3 = anyOther] = deciders;
  function decide(given: Node<V> | Entry<V>): unknown {
    const node = isObject(given) && !('next' in given) ? { ...given, next: null } : given;
    const tag = node?.tag;
    if (tag === tag0) return on0(node, node);
    if (tag === tag1) return on1(node, node);
    if (tag === tag2) return on2(node, node);
    if (tag === tag3) return on3(node, node);
    return (deciders[table.find(tag)?.index ?? -1] ?? anyOther)(node, node);
  }
  // `R` is the union of what the handlers return.
  return decide as Matcher<V, R>;
}

function decider(steps: readonly Step[], last: Case['handler'] = unmatched): Case['handler'] {
  if (steps.length === 0) return last;
  return (node) => {
    for (let at = 0; at < steps.length; at++) {
      // Whatever is not a node meets only steps that are left to ts-pattern.
      const result = runStep(steps[at] as Step, node as Node<{ any: unknown }>);
      if (result !== MISS) return result;
    }
    return last(node, node);
  };
}

function unmatched(node: unknown): never {
  throw new NonExhaustiveError(node);
}
