// Applies rules until none applies. It works on two stacks, and links the nodes only at the end, so
// that a throw leaves the list as it was.
import { ChangedError, TagchainError } from '../errors.js';
import { dismissPromise } from '../helpers/builtins.js';
import { isIterable, isObject } from '../helpers/objects.js';
import { printable } from '../helpers/show.js';
import { usageError, assertCount, assertOptions } from '../helpers/usage.js';
import { Issue } from '../kind/issue.js';
import { heldAmong } from '../kind/held.js';
import { toNode, type Table } from '../kind/table.js';
import type { RewriteOptions, RewriteRules } from '../match/rule-types.js';
import { describeRule, rulesFrom, startsWithRun, type Rule } from '../match/rules.js';
import { copyNode, makerOf, type Node } from '../node.js';
import type { List } from './list.js';

export function rewrite<V>(
  list: List<V>,
  table: Table<V>,
  build: (rules: RewriteRules<V>) => unknown,
  options: RewriteOptions | undefined,
): void {
  if (options !== undefined) assertOptions(options, ['maxRewrites']);
  const rules = rulesFrom(table, build);
  const { maxRewrites = 10 * list.size + 10_000 } = options ?? {};
  assertCount('maxRewrites', maxRewrites, 0);
  new Rewriter(list, table, rules, maxRewrites).run();
}

class Rewriter<V> {
  /** The nodes at which no rule applies, in order. */
  readonly #passed: Node<V>[] = [];
  /** The other nodes, with the next one on top. */
  readonly #ahead: Node<V>[] = [];
  /** The rules whose run may start with a tag. */
  readonly #byTag = new Map<unknown, readonly Rule[]>();
  /** How often each rule was applied. */
  readonly #counts: number[];
  #rewrites = 0;
  /** How the list was at the start. */
  readonly #changes: number;
  readonly #size: number;

  constructor(
    private readonly list: List<V>,
    private readonly table: Table<V>,
    private readonly rules: readonly Rule[],
    private readonly maxRewrites: number,
  ) {
    for (let node = list.head; node !== null; node = node.next) this.#ahead.push(node);
    this.#ahead.reverse();
    this.#counts = rules.map(() => 0);
    this.#changes = list.version + list.updates;
    this.#size = list.size;
  }

  run(): void {
    const passed = this.#passed;
    const ahead = this.#ahead;
    // A run that starts further back than this cannot reach what a rule has written.
    const reach = this.rules.reduce((most, { steps }) => Math.max(most, steps.length - 1), 0);
    while (ahead.length > 0) {
      if (!this.#applyFirstRule()) move(ahead, passed);
      else for (let back = Math.min(reach, passed.length); back > 0; back--) move(passed, ahead);
    }
    this.#assertUnchanged();
    if (this.#rewrites > 0) this.list.replaceAll(passed);
  }

  #applyFirstRule(): boolean {
    const ahead = this.#ahead;
    for (const rule of this.#rulesFor(ahead[ahead.length - 1]?.tag)) {
      if (!startsWithRun(ahead, rule)) continue;
      const { guard, handler, steps } = rule;
      // Copies have no `next`, which on the nodes themselves would be out of date.
      const run = steps.map((_, at) => copyNode(ahead[ahead.length - 1 - at] as Node<V>));
      if (guard && !isAccepted(guard(run), rule)) continue;
      if (this.#rewrites++ === this.maxRewrites) throw this.#neverSettles(rule);
      this.#counts[rule.index] = (this.#counts[rule.index] ?? 0) + 1;
      const result = handler(run);
      this.#assertUnchanged();
      this.#replace(rule, run, result);
      return true;
    }
    return false;
  }

  #rulesFor(tag: unknown): readonly Rule[] {
    let rules = this.#byTag.get(tag);
    if (!rules) {
      rules = this.rules.filter(({ steps }) => (steps[0]?.tag ?? tag) === tag);
      this.#byTag.set(tag, rules);
    }
    return rules;
  }

  /** Puts what a handler has returned in the place of its run. */
  #replace(rule: Rule, run: readonly unknown[], result: unknown): void {
    if (result === null || result === undefined || dismissPromise(result)) {
      const hint = 'Return [] to remove the run. To leave it as it is, give the rule a guard.';
      const expected = 'an entry or an iterable of entries from the handler';
      throw usageError(where(rule), expected, result, hint);
    }
    const ahead = this.#ahead;
    const old = rule.steps.map(() => ahead.pop() as Node<V>);
    if (!isIterable(result)) return void ahead.push(this.#nodeOf(result, rule, run, old));
    const start = ahead.length;
    for (const entry of result) ahead.push(this.#nodeOf(entry, rule, run, old));
    reverseFrom(ahead, start);
  }

  /** An entry of the run keeps its node, the first time that it is handed back. */
  #nodeOf(entry: unknown, rule: Rule, run: readonly unknown[], old: Node<V>[]): Node<V> {
    const node = checked(this.table, entry, old);
    if (node instanceof Issue) throw node.toError(where(rule));
    const at = run.indexOf(entry);
    const original = at < 0 ? undefined : old[at];
    if (!original || original.tag !== node.tag || !Object.is(original.value, node.value)) {
      return node;
    }
    old[at] = node;
    return original;
  }

  #assertUnchanged(): void {
    const { version, updates, size } = this.list;
    if (version + updates !== this.#changes || size !== this.#size) throw new ChangedError();
  }

  #neverSettles(next: Rule): Error {
    const count = (rule: Rule): number => this.#counts[rule.index] ?? 0;
    const most = this.rules.reduce((one, other) => (count(other) > count(one) ? other : one), next);
    return new TagchainError(
      'USAGE',
      `rewrite: the rules still apply after ${this.maxRewrites} rewrites, ${count(most)} of them by ${printable(describeRule(most))}. ` +
        'What a rule writes is matched again: give it a guard that ends this, or use update for a change that should happen once. ' +
        'If the rules do settle, raise maxRewrites.',
    );
  }
}

const where = (rule: Rule): string => printable(`rewrite, ${describeRule(rule)}`);

function isAccepted(verdict: unknown, rule: Rule): boolean {
  if (dismissPromise(verdict))
    throw usageError(where(rule), 'a guard that answers at once', verdict);
  return Boolean(verdict);
}

/** The node for an entry. A schema is not run on what it has made for one of the `old` nodes. */
function checked<V>(table: Table<V>, entry: unknown, old: readonly Node<V>[]): Node<V> | Issue {
  if (!isObject(entry) || !('value' in entry)) return table.read(entry, 'check');
  const { tag, value } = entry;
  const slot = table.find(tag);
  if (!slot?.mayTransform) return table.check(tag, value);
  const earlier = old.filter((node) => node.tag === tag).map((node): unknown => node.value);
  if (earlier.some((one) => Object.is(one, value))) return toNode(slot, value);
  if (makerOf(entry) === slot.rules) return table.read(entry, 'check');
  return toNode(slot, slot.rules.check(value, heldAmong(slot.rules, value, earlier)));
}

/** Moves the top of a stack that is not empty to another. */
function move<T>(from: T[], to: T[]): void {
  to.push(from.pop() as T);
}

function reverseFrom(items: unknown[], start: number): void {
  for (let low = start, high = items.length - 1; low < high; low++, high--) {
    const item = items[low];
    items[low] = items[high];
    items[high] = item;
  }
}
