// The rules of `Chain.rewrite`: their builder, and the test of a run against some nodes.
import { isObject } from '../helpers/objects.js';
import { usageError, assertFunction, assertSyncFunction } from '../helpers/usage.js';
import type { Table } from '../kind/table.js';
import type { Node } from '../node.js';
import { isShape } from './cases.js';
import { compile, judge, selects, type Test } from './compile.js';

/** What one node of a run must be. It has either a tag or a test of the tag. */
interface RunStep {
  readonly tag: string | undefined;
  readonly tagTest: Test | undefined;
  readonly valueTest: Test | undefined;
}

/** One `.with` of a rewrite. */
export interface Rule {
  /** Its place among the rules, from 0. */
  readonly index: number;
  readonly steps: readonly RunStep[];
  readonly guard: ((run: unknown[]) => unknown) | undefined;
  readonly handler: (run: unknown[]) => unknown;
}

/** Notes the rules. Like ts-pattern's builder, it never changes. */
class RuleBuilder<V> {
  constructor(
    private readonly table: Table<V>,
    readonly rules: readonly Rule[],
  ) {}

  with(run: unknown, ...functions: unknown[]): RuleBuilder<V> {
    const { table, rules } = this;
    const index = rules.length;
    const where = `rewrite, rule ${index + 1}`;
    if (!Array.isArray(run) || run.length === 0) {
      throw usageError(where, "a run of one or more steps, such as ['a', 'b']", run);
    }
    const steps: RunStep[] = [];
    for (const step of run) steps.push(stepOf(table, step, where));
    const handler = functions.pop();
    const [guard] = functions;
    assertFunction(where, handler);
    if (functions.length > 1) throw usageError(where, 'one guard at most', functions);
    if (functions.length === 1) assertSyncFunction(where, guard);
    // Both were found to be functions, and `RewriteRules` has vouched for their parameters.
    return new RuleBuilder(table, [...rules, { index, steps, guard, handler } as Rule]);
  }
}

function stepOf<V>(table: Table<V>, step: unknown, where: string): RunStep {
  if (typeof step === 'string') {
    return { tag: knownTag(table, step, where), tagTest: undefined, valueTest: undefined };
  }
  if (!isShape(step) || !('tag' in step)) {
    const hint = 'Put a pattern under tag or value, as in { tag: P._ }, which is any node.';
    throw usageError(where, 'a tag or { tag, value? } as a step', step, hint);
  }
  for (const key in step) {
    if (key === 'tag' || key === 'value') continue;
    throw usageError(
      where,
      'only tag and value in a step',
      key,
      'A neighbour is a step of its own.',
    );
  }
  const tagTest = isObject(step.tag) ? testOf(step.tag, where) : undefined;
  return {
    tag: tagTest?.leaf ? undefined : knownTag(table, step.tag, where),
    tagTest,
    valueTest: 'value' in step ? testOf(step.value, where) : undefined,
  };
}

function knownTag<V>(table: Table<V>, tag: unknown, where: string): string {
  const slot = table.find(tag);
  if (!slot) throw table.unknown(tag).toError(where);
  return slot.tag;
}

function testOf(pattern: unknown, where: string): Test {
  const test = compile(pattern);
  if (!selects(test)) return test;
  const hint = 'The handler gets the whole run: read the value there.';
  throw usageError(where, 'a pattern that selects nothing', 'P.select', hint);
}

/** The rules that `build` adds to a builder, each one checked. */
export function rulesFrom<V>(table: Table<V>, build: (builder: never) => unknown): readonly Rule[] {
  assertFunction('rewrite', build);
  // The builder has the method of `RewriteRules`, whose types check the rules.
  const built = build(new RuleBuilder(table, []) as never);
  if (built instanceof RuleBuilder && built.rules.length > 0) return built.rules;
  const got = built instanceof RuleBuilder ? built.rules : built;
  throw usageError('rewrite', 'one or more rules', got, 'Return the result of the last .with().');
}

/** Whether a rule's run starts at this index of the nodes. */
export function hasRunAt<V>(nodes: readonly Node<V>[], start: number, { steps }: Rule): boolean {
  if (start + steps.length > nodes.length) return false;
  for (let at = 0; at < steps.length; at++) {
    // Both are long enough.
    const { tag, tagTest, valueTest } = steps[at] as RunStep;
    const node = nodes[start + at] as Node<V>;
    if (tagTest === undefined ? node.tag !== tag : !judge(tagTest, node.tag)) return false;
    if (valueTest !== undefined && !judge(valueTest, node.value)) return false;
  }
  return true;
}

/** Names a rule for a message, by its number and its tags. */
export function describeRule({ index, steps }: Rule): string {
  return `rule ${index + 1} [${steps.map(({ tag }) => tag ?? '<pattern>').join(', ')}]`;
}
