// The rules of a chain. They work on arrays of its nodes, which are linked only at the end, so that a
// throw leaves the list as it was.
import { P } from 'ts-pattern';
import { ChangedError } from '../errors.js';
import { isIterable, isObject } from '../helpers/objects.js';
import { usageError } from '../helpers/usage.js';
import { Issue } from '../kind/issue.js';
import { PriorOutputs } from '../kind/prior-output.js';
import { toNode, type Slot, type Table } from '../kind/table.js';
import { isShape } from '../match/cases.js';
import { judge } from '../match/compile.js';
import { copyNode, createNode, tagOf, type Node } from '../node.js';
import type { RewriteRules } from '../rewrite/chain-types.js';
import { assertRewriteOptions, Rewriter, type Caller } from '../rewrite/engine.js';
import { assertResult, isAccepted, placeOf, rulesFrom } from '../rewrite/rules.js';
import type { Notation, Rule } from '../rewrite/rules.js';
import { compileStep, createStep, ruleName, type Step, type Test } from '../rewrite/steps.js';
import type { RewriteOptions } from '../rewrite/types.js';
import type { List } from './list.js';

export function rewrite<V>(
  list: List<V>,
  table: Table<V>,
  build: (rules: RewriteRules<V>) => unknown,
  options: RewriteOptions | undefined,
): void {
  assertRewriteOptions(options);
  const rules = rulesFrom(new TagNotation(table), build);
  const caller = new NodeCaller(list, table);
  const nodes = new Rewriter(nodesOf(list), rules, caller, options).run();
  caller.assertUnchanged();
  // They are its own nodes, and those that `caller` has checked.
  if (caller.hasReplaced) list.replaceAll(nodes as Node<V>[]);
}

function nodesOf<V>(list: List<V>): Node<V>[] {
  const nodes = new Array<Node<V>>(list.size);
  for (let node = list.head, at = 0; node !== null; node = node.next) nodes[at++] = node;
  return nodes;
}

/** A step is a tag, or `{ tag, value? }`. */
class TagNotation<V> implements Notation {
  constructor(private readonly table: Table<V>) {}

  // Copies have no `next`, which on the nodes themselves would be out of date.
  view(node: Node<V>): Node<V> {
    return copyNode(node);
  }

  stepOf(step: unknown, rule: number): Step {
    if (step === '') return this.stepOf({ tag: step }, rule);
    if (typeof step === 'string') return createStep('tag', this.#known(step, rule));
    if (!isShape(step) || !('tag' in step)) {
      const hint = 'Put a pattern under tag or value, as in { tag: P._ }, which is any node.';
      throw usageError(ruleName(rule), 'a tag or { tag, value? } as a step', step, hint);
    }
    for (const key in step) {
      if (key === 'tag' || key === 'value') continue;
      const hint = 'A neighbour is a step of its own.';
      throw usageError(ruleName(rule), 'only tag and value in a step', key, hint);
    }
    // An empty tag cannot be a label.
    const isPattern = isObject(step.tag) && P.matcher in step.tag;
    const label = isPattern ? '' : this.#known(step.tag, rule);
    const tagTest = label === '' ? compileStep(step.tag, rule) : undefined;
    const valueTest = 'value' in step ? compileStep(step.value, rule) : undefined;
    const test = (node: Node<V>): boolean =>
      (!tagTest || judge(tagTest, node.tag)) && (!valueTest || judge(valueTest, node.value));
    // Every item is a node.
    return createStep(label && 'tag', label, test as Test);
  }

  #known(tag: unknown, rule: number): string {
    const slot = this.table.find(tag);
    if (!slot) throw this.table.unknown(tag).toError(ruleName(rule));
    return slot.tag;
  }
}

/** The tuple of a run: a node for each step, or an array of them for a `many`. */
type Run<V> = (Node<V> | Node<V>[])[];

/** Gives guards and handlers copies of the nodes, and checks what comes back. */
class NodeCaller<V> implements Caller {
  hasReplaced = false;
  /** How the list was at the start. */
  readonly #changes: number;
  readonly #size: number;
  /** The nodes of the present run, and at the same indexes their copies. */
  #nodes: Node<V>[] = [];
  #copies: Node<V>[] = [];
  /** What is looked up in those, once it is needed. */
  #indexes: Map<unknown, number> | undefined;
  #outputs: Map<unknown, PriorOutputs> | undefined;

  constructor(
    private readonly list: List<V>,
    private readonly table: Table<V>,
  ) {
    this.#changes = list.version + list.updates;
    this.#size = list.size;
  }

  accepts(rule: Rule, run: Run<V>): boolean {
    const { guard } = rule;
    this.#copy(rule, run);
    return isAccepted(guard?.(this.#tupleLike(rule, run)), rule);
  }

  replace(rule: Rule, run: Run<V>): Node<V> | Node<V>[] {
    const { guard, handler } = rule;
    if (!guard) this.#copy(rule, run);
    const result = handler(this.#tupleLike(rule, run));
    this.assertUnchanged();
    assertResult(result, rule, 'an entry or an iterable of entries');
    this.hasReplaced = true;
    if (!Array.isArray(result) && !isIterable(result)) return this.#nodeOf(result, rule);
    const nodes: Node<V>[] = [];
    for (const entry of result) nodes.push(this.#nodeOf(entry, rule));
    return nodes;
  }

  #copy(rule: Rule, run: Run<V>): void {
    // Only a `many` gives an array.
    const nodes = rule.hasMany ? ([] as Node<V>[]).concat(...run) : (run as Node<V>[]);
    const copies = new Array<Node<V>>(nodes.length);
    for (let at = 0; at < nodes.length; at++) {
      const node = nodes[at] as Node<V>;
      copies[at] = this.table.mayTransform ? copyNode(node) : createNode(tagOf(node), node.value);
    }
    this.#nodes = nodes;
    this.#copies = copies;
    this.#indexes &&= undefined;
    this.#outputs &&= undefined;
  }

  /** A tuple of the copies, which the user's code may change. */
  #tupleLike(rule: Rule, run: Run<V>): unknown[] {
    const copies = this.#copies;
    // The engine does not inline `slice`, and most runs are pairs.
    if (!rule.hasMany) return copies.length === 2 ? [copies[0], copies[1]] : copies.slice();
    const tuple = new Array<unknown>(run.length);
    for (let at = 0, next = 0; at < run.length; at++) {
      const part = run[at];
      tuple[at] = Array.isArray(part) ? copies.slice(next, (next += part.length)) : copies[next++];
    }
    return tuple;
  }

  /** An entry of the run keeps its node, the first time that it is handed back. */
  #nodeOf(entry: unknown, rule: Rule): Node<V> {
    const node = this.#checked(entry);
    if (node instanceof Issue) throw node.toError(placeOf(rule));
    const at = this.#indexOf(entry);
    const original = at < 0 ? undefined : this.#nodes[at];
    if (!original || original.tag !== node.tag || !Object.is(original.value, node.value)) {
      return node;
    }
    this.#nodes[at] = node;
    return original;
  }

  #indexOf(entry: unknown): number {
    const copies: unknown[] = this.#copies;
    if (copies.length <= 32) return copies.indexOf(entry);
    if (!isObject(entry) || !('next' in entry)) return -1;
    this.#indexes ??= new Map(copies.map((copy, at) => [copy, at]));
    return this.#indexes.get(entry) ?? -1;
  }

  /** A schema is not run on what it has made for a node of the run. */
  #checked(entry: unknown): Node<V> | Issue {
    const { table } = this;
    if (!isObject(entry) || !('value' in entry)) return table.read(entry, 'check');
    const { tag, value } = entry;
    const slot = table.mayTransform ? table.find(tag) : undefined;
    if (!slot?.mayTransform) return table.check(tag, value);
    const outputs = this.#outputs?.get(slot) ?? this.#outputsOf(slot);
    return outputs.has(value) ? toNode(slot, value) : table.read(entry, 'check', outputs);
  }

  #outputsOf(slot: Slot): PriorOutputs {
    const values = this.#nodes.filter(({ tag }) => tag === slot.tag).map(({ value }) => value);
    const outputs = new PriorOutputs(slot.rules, values);
    (this.#outputs ??= new Map()).set(slot, outputs);
    return outputs;
  }

  assertUnchanged(): void {
    const { version, updates, size } = this.list;
    if (version + updates !== this.#changes || size !== this.#size) throw new ChangedError();
  }
}
