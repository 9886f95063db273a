// The builder of rules, which checks each one before anything runs.
import { P } from 'ts-pattern';
import { dismissPromise } from '../helpers/builtins.js';
import { printable } from '../helpers/show.js';
import { assertFunction, assertOptions, assertSyncFunction, usageError } from '../helpers/usage.js';
import { ruleName, type Many, type Step } from './steps.js';

/** One `.with` of a rewrite. */
export interface Rule {
  /** Its place among the rules, from 0. */
  readonly index: number;
  /** The steps between its edges. */
  readonly steps: readonly Step[];
  readonly atStart: boolean;
  readonly atEnd: boolean;
  readonly hasMany: boolean;
  readonly guard: ((run: unknown[]) => unknown) | undefined;
  readonly handler: (run: unknown[]) => unknown;
}

/** How the rules of a chain differ from those of an array. */
export interface Notation {
  /** Checks what the user has written for one item, in the rule of this index. */
  stepOf(written: unknown, rule: number): Step;
  /** What the user's code gets for an item. */
  view(item: unknown): unknown;
}

/** An edge, or what `r.many` gives. The rule that takes it checks it, and so an error can name that rule. */
class Special {
  constructor(
    readonly name: string,
    readonly step?: unknown,
    readonly options?: { min?: unknown; while?: Many['while'] },
  ) {}

  /** ts-pattern calls this where it lies inside a pattern, and would else just never match. */
  [P.matcher](): never {
    throw usageError('rewrite', 'a step for one item inside a pattern', this.name);
  }
}

const START = new Special('r.start');
const END = new Special('r.end');

/** Notes the rules. Like ts-pattern's builder, it never changes. */
class RuleBuilder {
  constructor(
    private readonly notation: Notation,
    /** The last rule, and the builder to which it was added. */
    readonly rule: Rule | undefined,
    readonly before: RuleBuilder | undefined,
    private readonly manyCount: number,
  ) {}

  get start(): Special {
    return START;
  }

  get end(): Special {
    return END;
  }

  many(this: void, step: unknown, options: Special['options']): Special {
    return new Special('r.many', step, options);
  }

  with(run: unknown, ...functions: unknown[]): RuleBuilder {
    const { notation } = this;
    const index = this.rule ? this.rule.index + 1 : 0;
    if (!Array.isArray(run) || run.length === 0) {
      throw usageError(ruleName(index), "a run of one or more steps, such as ['a', 'b']", run);
    }
    const atStart = run[0] === START;
    const atEnd = run[run.length - 1] === END;
    const steps = new Array<Step>(run.length - Number(atStart) - Number(atEnd));
    let { manyCount } = this;
    let fewest = 0;
    for (let at = 0; at < steps.length; at++) {
      const written: unknown = run[at + Number(atStart)];
      const step = (steps[at] =
        written instanceof Special
          ? manyOf(notation, written, index, manyCount++)
          : notation.stepOf(written, index));
      fewest += step.many?.min ?? 1;
    }
    if (fewest === 0) {
      const hint = 'Add a step, or give an r.many a min above 0.';
      throw usageError(ruleName(index), 'a run that cannot be empty', run, hint);
    }
    const handler = functions[functions.length - 1];
    const guard = functions.length > 1 ? functions[0] : undefined;
    if (functions.length !== 1 || typeof handler !== 'function') assertFunctions(functions, index);
    const hasMany = manyCount > this.manyCount;
    // Both were found to be functions, and the builder's type has vouched for their parameters.
    const rule = { index, steps, atStart, atEnd, hasMany, guard, handler } as Rule;
    return new RuleBuilder(notation, rule, this, manyCount);
  }
}

function assertFunctions(functions: readonly unknown[], rule: number): void {
  const where = ruleName(rule);
  assertFunction(where, functions.at(-1));
  if (functions.length > 2) throw usageError(where, 'one guard at most', functions.slice(0, -1));
  if (functions.length === 2) assertSyncFunction(where, functions[0]);
}

function manyOf(notation: Notation, written: Special, rule: number, index: number): Step {
  const { step, options = {} } = written;
  if (written === START || written === END) {
    throw usageError(ruleName(rule), 'r.start only first, and r.end only last', written.name);
  }
  const where = `${ruleName(rule)}, r.many`;
  if (step instanceof Special) throw usageError(where, 'a step for one item', step.name);
  assertOptions(options, ['min', 'while']);
  const { min, while: test } = options;
  if (typeof min !== 'number' || !Number.isInteger(min) || min < 0) {
    const hint = 'Write r.many(step, { min: 1 }).';
    throw usageError(where, 'a whole number of 0 or more as min', min, hint);
  }
  if (test !== undefined) assertSyncFunction(`${where}, while`, test);
  const goesOn: Many['while'] =
    test &&
    ((previous, next) => {
      const verdict = test(notation.view(previous), notation.view(next));
      if (dismissPromise(verdict)) throw usageError(where, 'a while that answers at once', verdict);
      return verdict;
    });
  const checked = notation.stepOf(step, rule);
  checked.many = { min, while: goesOn, index };
  return checked;
}

/** The rules that `build` adds to a builder, each one checked. */
export function rulesFrom(notation: Notation, build: (builder: never) => unknown): Rule[] {
  assertFunction('rewrite', build);
  // The builder has the members of `RewriteRules` and `ArrayRules`, whose types check the rules.
  const built = build(new RuleBuilder(notation, undefined, undefined, 0) as never);
  if (!(built instanceof RuleBuilder && built.rule)) {
    const got = built instanceof RuleBuilder ? [] : built;
    throw usageError('rewrite', 'one or more rules', got, 'Return the result of the last .with().');
  }
  const rules = new Array<Rule>(built.rule.index + 1);
  for (let at: RuleBuilder | undefined = built; at?.rule; at = at.before) {
    rules[at.rule.index] = at.rule;
  }
  return rules;
}

/** Names a rule for a message, by its number and its tags. */
export function describeRule({ index, steps, atStart, atEnd }: Rule): string {
  const names = steps.map(({ label, many }) => {
    const name = label || '<pattern>';
    return many ? `many(${name})` : name;
  });
  const all = [...(atStart ? ['start'] : []), ...names, ...(atEnd ? ['end'] : [])];
  return printable(`rule ${index + 1} [${all.join(', ')}]`);
}

/** The start of a message about a rule that is running. */
export const placeOf = (rule: Rule): string => `rewrite, ${describeRule(rule)}`;

/** Whether a guard's answer is yes. */
export function isAccepted(verdict: unknown, rule: Rule): boolean {
  if (!dismissPromise(verdict)) return Boolean(verdict);
  throw usageError(placeOf(rule), 'a guard that answers at once', verdict);
}

/** Throws for what a handler must not return. `expected` says what it may. */
export function assertResult(result: unknown, rule: Rule, expected: string): void {
  if (result !== null && result !== undefined && !dismissPromise(result)) return;
  const hint = 'Return [] to remove the run. To leave it as it is, give the rule a guard.';
  throw usageError(placeOf(rule), `${expected} from the handler`, result, hint);
}
