// Applies rules until none applies. It works in an array, and links the nodes only at the end, so
// that a throw leaves the list as it was.
import { ChangedError, TagchainError } from '../errors.js';
import { dismissPromise } from '../helpers/builtins.js';
import { isIterable, isObject } from '../helpers/objects.js';
import { printable } from '../helpers/show.js';
import { assertCount, assertOptions, usageError } from '../helpers/usage.js';
import { heldAmong } from '../kind/held.js';
import { Issue } from '../kind/issue.js';
import { toNode, type Slot, type Table } from '../kind/table.js';
import type { RewriteOptions, RewriteRules } from '../match/rule-types.js';
import { describeRule, hasRunAt, rulesFrom, type Rule } from '../match/rules.js';
import { copyNode, makerOf, type Node } from '../node.js';
import { GapBuffer } from './gap-buffer.js';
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
  /** No rule applies at any node before its place. */
  readonly #nodes: GapBuffer<Node<V>>;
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
    const nodes = new Array<Node<V>>(list.size);
    for (let node = list.head, at = 0; node !== null; node = node.next) nodes[at++] = node;
    this.#nodes = new GapBuffer(nodes);
    this.#counts = rules.map(() => 0);
    this.#changes = list.version + list.updates;
    this.#size = list.size;
  }

  run(): void {
    const nodes = this.#nodes;
    // A run that starts further back than this cannot reach what a rule has written.
    const reach = this.rules.reduce((most, { steps }) => Math.max(most, steps.length - 1), 0);
    while (!nodes.isAtEnd) {
      if (this.#applyFirstRule()) nodes.back(reach);
      else nodes.forward();
    }
    this.#assertUnchanged();
    nodes.items.length = nodes.passed;
    if (this.#rewrites > 0) this.list.replaceAll(nodes.items);
  }

  #applyFirstRule(): boolean {
    const { items, next } = this.#nodes;
    const rules = this.#rulesFor(items[next]?.tag);
    for (let index = 0; index < rules.length; index++) {
      const rule = rules[index] as Rule;
      if (hasRunAt(items, next, rule) && this.#apply(rule)) return true;
    }
    return false;
  }

  /** Applies a rule whose run is at the place, unless its guard refuses. */
  #apply(rule: Rule): boolean {
    const { items, next } = this.#nodes;
    const { guard, handler, steps } = rule;
    // Copies have no `next`, which on the nodes themselves would be out of date.
    const run = new Array<Node<V>>(steps.length);
    for (let at = 0; at < run.length; at++) run[at] = copyNode(items[next + at] as Node<V>);
    if (guard && !isAccepted(guard(run.slice()), rule)) return false;
    if (this.#rewrites++ === this.maxRewrites) throw this.#neverSettles(rule);
    this.#counts[rule.index] = (this.#counts[rule.index] ?? 0) + 1;
    // The handler may change its tuple.
    const result = handler(run.slice());
    this.#assertUnchanged();
    this.#replace(rule, run, result);
    return true;
  }

  #rulesFor(tag: unknown): readonly Rule[] {
    return this.#byTag.get(tag) ?? this.#fileRules(tag);
  }

  // A method of its own, as the closure would else cost an allocation for every node.
  #fileRules(tag: unknown): readonly Rule[] {
    const rules = this.rules.filter(({ steps }) => (steps[0]?.tag ?? tag) === tag);
    this.#byTag.set(tag, rules);
    return rules;
  }

  /** Puts what a handler has returned in the place of its run. */
  #replace(rule: Rule, run: readonly unknown[], result: unknown): void {
    if (result === null || result === undefined || dismissPromise(result)) {
      const hint = 'Return [] to remove the run. To leave it as it is, give the rule a guard.';
      const expected = 'an entry or an iterable of entries from the handler';
      throw usageError(where(rule), expected, result, hint);
    }
    const nodes = this.#nodes;
    const old = nodes.remove(rule.steps.length);
    if (!isIterable(result)) return nodes.insert(this.#nodeOf(result, rule, run, old));
    let count = 0;
    for (const entry of result) {
      nodes.insert(this.#nodeOf(entry, rule, run, old));
      nodes.forward();
      count++;
    }
    nodes.back(count);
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
  if (dismissPromise(verdict)) {
    throw usageError(where(rule), 'a guard that answers at once', verdict);
  }
  return Boolean(verdict);
}

function checked<V>(table: Table<V>, entry: unknown, old: readonly Node<V>[]): Node<V> | Issue {
  if (!isObject(entry) || !('value' in entry)) return table.read(entry, 'check');
  const { tag, value } = entry;
  const slot = table.find(tag);
  return slot?.mayTransform ? rechecked(table, slot, entry, old) : table.check(tag, value);
}

/** A schema is not run on what it has made for one of the `old` nodes. */
function rechecked<V>(
  table: Table<V>,
  slot: Slot,
  entry: Record<string, unknown>,
  old: readonly Node<V>[],
): Node<V> | Issue {
  const { value } = entry;
  const earlier = old.filter((node) => node.tag === slot.tag).map((node): unknown => node.value);
  if (earlier.some((one) => Object.is(one, value))) return toNode(slot, value);
  if (makerOf(entry) === slot.rules) return table.read(entry, 'check');
  return toNode(slot, slot.rules.check(value, heldAmong(slot.rules, value, earlier)));
}
