import { setTypeName } from '../helpers/builtins.js';
import { viewOf } from '../helpers/expose.js';
import { inspector, type InspectParameters } from '../helpers/inspect.js';
import { isIterable, isObject } from '../helpers/objects.js';
import { show } from '../helpers/show.js';
import {
  assertCount,
  assertFunction,
  assertSyncFunction,
  SECOND_COPY,
  usageError,
} from '../helpers/usage.js';
import { Issue, mismatch, orThrow } from '../kind/issue.js';
import type { Json } from '../kind/json.js';
import type { Kinds } from '../kind/kind.js';
import { scalars, type Scalars } from '../kind/scalars.js';
import { tableOf, type Table } from '../kind/table.js';
import type { Handlers, UpdateHandlers } from '../match/handlers.js';
import {
  copyNode,
  hasTag,
  tagOf,
  type Entry,
  type Node,
  type NodeOf,
  type ValueFor,
} from '../node.js';
import type { RewriteRules } from '../rewrite/chain-types.js';
import type { RewriteOptions } from '../rewrite/types.js';
import { Comparison } from './compare.js';
import { createCursor, type Cursor } from './cursor.js';
import { removeWhere, sort, update } from './edits.js';
import { dispatcher, fold } from './dispatch.js';
import type { HandlersOfFold, TypeArgumentHint } from './hints.js';
import { APPEND_CHAIN, List } from './list.js';
import { print } from './print.js';
import { rewrite } from './rewrite.js';
import { mapTo, slice } from './transform.js';
import { drain, mapNodes, valuesOf, Walk } from './walk.js';

/** The scalar tags that values of type `X` can get; all of them where there is no value. */
type ScalarsOf<X> = {
  [T in keyof Scalars as [X] extends [never] ? T : X extends Scalars[T] ? T : never]: Scalars[T];
} & {};

// prettier-ignore
type Mutator =
  | 'append' | 'prepend' | 'add' | 'shift' | 'clear' | 'appendChain' | 'take' | 'drain'
  | 'update' | 'remove' | 'removeWhere' | 'reverse' | 'sort' | 'cursor' | 'rewrite';

/** A chain without the methods that change it. */
// An interface, so that hover text and errors show this name.
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface ReadonlyChain<in out V> extends Omit<Chain<V>, Mutator> {}

/** A chain's links, for the parts of the library that hold nodes which are checked already. */
export let listOf: <V>(chain: Chain<V>) => List<V>;

const entriesOf = (nodes: Iterable<{ tag: unknown; value: unknown }>): unknown =>
  Array.from(nodes, ({ tag, value }) => ({ tag, value }));

/**
 * A singly linked list of tagged values. A tag is checked when its value goes in, and narrows the
 * value's type when it comes out. A method that throws leaves the chain as it was.
 *
 * @example
 * new Chain({ int: kind.int, string: kind.string }).add(73).append('string', 'Good luck!');
 */
export class Chain<in out V> implements Iterable<Node<V>> {
  /** Only a type. The compiler compares it first, and so names the fix for `Chain<typeof kinds>`. */
  declare protected readonly '~typeArgument': TypeArgumentHint<V>;
  readonly #table: Table<V>;
  readonly #list = new List<V>();
  /** @internal For deep equality. No subclass will have a member of this name. */
  private readonly '[[content]]' = viewOf(this, entriesOf);

  static {
    listOf = (chain) => chain.#list;
    setTypeName(this.prototype, 'Chain');
  }

  /** An empty chain whose tags are the keys of `kinds`. */
  constructor(kinds: Kinds<V>) {
    this.#table = tableOf(kinds);
  }

  /**
   * A chain of scalars, typed by its arguments. A number may be an `int` or a `float`.
   *
   * @example
   * Chain.of(73, 'Good luck!'); // Chain<{ int: number; float: number; string: string }>
   */
  static of<A extends Scalars[keyof Scalars][]>(...values: A): Chain<ScalarsOf<A[number]>> {
    // The type leaves out only tags that none of these values can get.
    return new Chain(scalars).add(...values) as unknown as Chain<ScalarsOf<A[number]>>;
  }

  /** A chain of these entries, each one checked. O(n). */
  static from<V>(kinds: Kinds<V>, entries: Iterable<Entry<NoInfer<V>>>): Chain<V> {
    return new Chain(kinds).#load(entries, 'check');
  }

  /** The chain that `toJSON` wrote, each entry checked. Takes parsed JSON, not text. O(n). */
  static fromJSON<V>(kinds: Kinds<V>, json: unknown): Chain<V> {
    return new Chain(kinds).#load(json, 'decode');
  }

  #load(entries: unknown, step: 'check' | 'decode'): this {
    if (!isIterable(entries)) throw mismatch('an array of { tag, value }', entries).toError();
    for (const entry of entries) {
      const node = this.#table.read(entry, step);
      if (node instanceof Issue) throw node.toError(`entry ${this.size}`);
      this.#list.append(node);
    }
    return this;
  }

  /** The number of nodes. O(1). */
  get size(): number {
    return this.#list.size;
  }

  /** The first node, or `null` if the chain is empty. O(1). */
  get head(): Node<V> | null {
    return this.#list.head;
  }

  /** The last node, or `null` if the chain is empty. O(1). */
  get tail(): Node<V> | null {
    return this.#list.tail;
  }

  /** The object of kinds that the chain was built over. */
  get kinds(): Kinds<V> {
    return this.#table.kinds;
  }

  /** Adds an entry, or a copy of a node, at the end. O(1). */
  // With `Given`, a subclass that overrides only the other signature compiles, and a wrong value is
  // still reported against that one alone.
  append<Given extends [entry: Entry<V>]>(...given: Given): this;
  /** Adds a value at the end. Throws a `KindError` if it does not fit the tag. O(1). */
  append<T extends keyof V>(tag: T, value: ValueFor<T, V[T]>): this;
  append(first: unknown, value?: unknown): this {
    // The usual call goes past `#nodeOf`, as the engine inlines only a few calls deep.
    this.#list.append(
      typeof first === 'string' ? this.#table.node(first, value) : this.#nodeOf(first, value),
    );
    return this;
  }

  /** Adds an entry, or a copy of a node, at the front. O(1). */
  prepend<Given extends [entry: Entry<V>]>(...given: Given): this;
  /** Adds a value at the front. Throws a `KindError` if it does not fit the tag. O(1). */
  prepend<T extends keyof V>(tag: T, value: ValueFor<T, V[T]>): this;
  prepend(first: unknown, value?: unknown): this {
    this.#list.insertAfter(null, this.#nodeOf(first, value));
    return this;
  }

  #nodeOf(first: unknown, value: unknown): Node<V> {
    if (value === undefined && isObject(first)) return orThrow(this.#table.read(first, 'check'));
    return this.#table.node(first, value);
  }

  /**
   * Appends all the values or none, each under the first tag whose kind accepts it. O(1) each.
   *
   * A record accepts an object with more fields. So `{ device, at, celsius }` gets the tag of an earlier
   * `{ device, at }`. List the record with more fields first, or use `append`.
   */
  add(...values: V[keyof V][]): this {
    for (const node of values.map((value) => this.#table.infer(value))) this.#list.append(node);
    return this;
  }

  /**
   * Removes the first node and returns it, or `undefined` if the chain is empty. O(1).
   *
   * @example
   * Chain.of(73, 'Good luck!').shift(); // { tag: 'int', value: 73 }
   */
  shift(): Node<V> | undefined {
    return this.#list.shift();
  }

  /** Lets go of all the nodes, which stay linked to each other. O(1). */
  clear(): this {
    this.#list.clear();
    this.#list.emptied = undefined;
    return this;
  }

  /**
   * Moves all of `other`, which ends empty, to the end of this chain. O(1) if its tags have the same
   * kinds here; otherwise each value is checked. A chain cannot be appended to itself. To leave
   * both chains as they are, use `concat`.
   */
  appendChain<W>(other: Chain<W> & Iterable<Entry<V>>): this {
    assertChain('appendChain', other);
    if (Object.is(other, this)) {
      throw usageError(
        'appendChain',
        'another chain',
        other,
        'To repeat a chain, append its clone().',
      );
    }
    const checked = this.#table.covers(other.#table) ? other : Chain.from(this.kinds, other);
    const moved = other.#list;
    if (moved.size === 0) return this;
    // Either way, its nodes are valid here.
    this.#list.join(checked.#list as unknown as List<V>);
    other.clear();
    // A reader's chain is no buffer that a program fills and flushes again.
    if (moved.origin) moved.emptied = { by: APPEND_CHAIN, version: moved.version };
    return this;
  }

  /**
   * A new chain of this one's nodes, and then of each of these entries, which are checked. Unlike
   * `appendChain`, it changes nothing, and so suits the state of a user interface. O(n).
   */
  concat(...others: Iterable<Entry<V>>[]): Chain<V> {
    const all = this.slice();
    for (const other of others) all.#list.join(Chain.from(this.kinds, other).#list);
    return all;
  }

  /** Detaches the first `count` nodes, or all if there are fewer, as a new chain. O(count). */
  take(count: number): Chain<V> {
    assertCount('take', count, 0);
    const taken = new Chain(this.kinds);
    while (taken.size < count) {
      const node = this.shift();
      if (!node) break;
      taken.#list.append(node);
    }
    return taken;
  }

  /** Walks the nodes, also those appended meanwhile. Any other change throws a `ChangedError`. */
  [Symbol.iterator](): IterableIterator<Node<V>> {
    return new Walk(this.#list);
  }

  /** Walks the values of one tag, lazily. */
  values<T extends keyof V>(tag: T): IterableIterator<V[T]> {
    this.#table.slot(tag);
    return valuesOf(new Walk(this.#list), tag);
  }

  /** Shifts each node as the walk reaches it. Leaving the loop early leaves the rest in place. */
  drain(): IterableIterator<Node<V>> {
    return drain(this.#list);
  }

  /**
   * Folds the chain with one handler for each tag. For some tags only, `select` them first. O(n).
   *
   * @example
   * chain.fold(0, { int: (sum, n) => sum + n, string: (sum, s) => sum + s.length });
   */
  // With a bare `A` as the result, a missing handler is reported as "number is not assignable to 0".
  fold<A>(initial: A, handlers: HandlersOfFold<V, A>): NoInfer<A> {
    return fold(this.#list, this.#table, initial, handlers);
  }

  /** Calls the handler of each node's tag. For handlers that are async, use `visitAsync`. O(n). */
  visit(handlers: Handlers<V, unknown>): void {
    const handle = dispatcher(this.#table, handlers, this.size);
    for (const node of this) handle(node);
  }

  /** Calls the handler of each node's tag, and awaits it before the next. O(n). */
  async visitAsync(handlers: Handlers<V, unknown>): Promise<void> {
    const handle = dispatcher(this.#table, handlers, this.size);
    for (const node of this) await handle(node);
  }

  /** An array of what the handler of each node's tag returns. O(n). */
  map<R>(handlers: Handlers<V, R>): R[];
  /** An array of what a function, such as a matcher, returns for each node. O(n). */
  // With `Given`, a subclass that overrides only the form with handlers compiles.
  map<R, Given = unknown>(convert: ((node: Node<V>) => R) & Given): R[];
  /** Handlers that return different types give an array of their union. */
  map<H extends Handlers<V, unknown>>(
    handlers: H & Record<Exclude<keyof H, keyof V>, never>,
  ): ReturnType<H[keyof V]>[];
  map<R>(how: Handlers<V, R> | ((node: Node<V>) => R)): R[] {
    if (typeof how === 'function') return mapNodes(this.#list, how);
    return mapNodes(this.#list, dispatcher<V, R>(this.#table, how, this.size));
  }

  /** Folds the chain with one function for all nodes, such as one that calls a matcher. O(n). */
  reduce<A>(reducer: (accumulator: A, node: Node<V>) => A, initial: A): A {
    assertFunction('reduce', reducer);
    let accumulator = initial;
    for (const node of this) accumulator = reducer(accumulator, node);
    return accumulator;
  }

  /** The node at an index, or `undefined`. A negative index counts from the end. O(n). */
  at(index: number): Node<V> | undefined {
    if (!Number.isInteger(index)) throw usageError('at', 'a whole number', index);
    let remaining = index < 0 ? index + this.size : index;
    return this.find(() => remaining-- === 0);
  }

  /** The first node that passes the test, or `undefined`. O(n). */
  find<N extends Node<V>>(test: (node: Node<V>) => node is N): N | undefined;
  find(test: (node: Node<V>) => unknown): Node<V> | undefined;
  find(test: (node: Node<V>) => unknown): Node<V> | undefined {
    assertSyncFunction('find', test);
    for (const node of this) if (test(node)) return node;
    return undefined;
  }

  /** The first node of a tag, or `undefined`. O(n). */
  first<T extends keyof V>(tag: T): NodeOf<V, T> | undefined {
    this.#table.slot(tag);
    return this.find((node) => hasTag(node, tag));
  }

  /** Whether a node has this tag and a value of the same content. O(n). */
  includes<T extends keyof V>(tag: T, value: V[T]): boolean {
    return this.find(this.#holds(tag, value)) !== undefined;
  }

  #holds(tag: keyof V, value: unknown): (node: Node<V>) => boolean {
    this.#table.slot(tag);
    const comparison = new Comparison(this.#table);
    return (node) => hasTag(node, tag) && comparison.holds(node, value);
  }

  /** The number of nodes of each tag, zeros included. O(n). */
  counts(): Record<keyof V, number> {
    const counts = Object.fromEntries(this.#table.tags.map((tag) => [tag, 0]));
    for (const node of this) counts[tagOf(node)] = (counts[tagOf(node)] ?? 0) + 1;
    // It has an own property for every tag.
    return counts as Record<keyof V, number>;
  }

  /** The values of each tag, in order, with an empty array for a tag that has none. O(n). */
  byTag(): { [T in keyof V]: V[T][] } {
    const values = Object.fromEntries(
      this.#table.tags.map((tag): [string, unknown[]] => [tag, []]),
    );
    for (const node of this) values[tagOf(node)]?.push(node.value);
    // Every tag has an array, of the values of its nodes.
    return values as { [T in keyof V]: V[T][] };
  }

  /** Whether both chains have the same tags and values, by content, in the same order. O(n). */
  equals<W>(other: ReadonlyChain<W>): boolean {
    assertChain('equals', other);
    const comparison = new Comparison(this.#table);
    let theirs = other.head;
    for (let ours = this.head; ours && theirs; ours = ours.next, theirs = theirs.next) {
      if (tagOf(ours) !== tagOf(theirs) || !comparison.holds(ours, theirs.value)) return false;
    }
    return this.size === other.size;
  }

  /** A new chain of the nodes with these tags, whose type has only these tags. O(n). */
  select<T extends keyof V>(...tags: T[]): Chain<Pick<V, T>> {
    const selected = new Chain(this.#table.select(tags).kinds);
    return this.#copyTo(selected, (node) => selected.#table.find(node.tag));
  }

  /** A new chain of the nodes that pass the test. O(n). */
  filter(test: (node: Node<V>) => unknown): Chain<V> {
    assertSyncFunction('filter', test);
    return this.#copyTo(new Chain(this.kinds), test);
  }

  #copyTo<W>(target: Chain<W>, test: (node: Node<V>) => unknown): Chain<W> {
    for (const node of this) {
      if (test(node)) target.#list.append(copyNode(node));
    }
    return target;
  }

  /** A new chain of the nodes from `start` to before `end`. A negative index counts from the end. O(n). */
  slice(start = 0, end = this.size): Chain<V> {
    const part = new Chain(this.kinds);
    slice(this.#list, part.#list, start, end);
    return part;
  }

  /** A new chain for each key, in the order in which the keys first came. O(n). */
  groupBy<K>(keyOf: (node: Node<V>) => K): Map<K, Chain<V>> {
    assertSyncFunction('groupBy', keyOf);
    const groups = new Map<K, Chain<V>>();
    for (const node of this) {
      const key = keyOf(node);
      let group = groups.get(key);
      if (!group) groups.set(key, (group = new Chain(this.kinds)));
      group.#list.append(copyNode(node));
    }
    return groups;
  }

  /**
   * A new chain over other kinds. The handler of each node's tag gives an entry, an array of entries,
   * or `null` for none. Each entry is checked. O(n).
   *
   * @example
   * chain.mapTo({ celsius: kind.float }, {
   *   fahrenheit: (f) => ({ tag: 'celsius', value: (f - 32) / 1.8 }),
   *   noise: () => null,
   * });
   */
  mapTo<W>(
    kinds: Kinds<W>,
    handlers: Handlers<V, Entry<NoInfer<W>> | readonly Entry<NoInfer<W>>[] | null>,
  ): Chain<W> {
    const mapped = new Chain(kinds);
    mapTo(this.#list, mapped.#list, mapped.#table, dispatcher(this.#table, handlers, this.size));
    return mapped;
  }

  /** A new chain of new nodes that hold the same values. O(n). */
  clone(): Chain<V> {
    return this.slice();
  }

  /** The entries, as plain objects. O(n). */
  toArray(): Entry<V>[] {
    return mapNodes(this.#list, ({ tag, value }) => ({ tag, value }));
  }

  /** The entries as JSON, for `Chain.fromJSON`. Throws for a value that would not round-trip. O(n). */
  toJSON(): { tag: string; value: Json }[] {
    return mapNodes(this.#list, (node) => ({ tag: tagOf(node), value: this.#table.encode(node) }));
  }

  /** The size and the first 20 nodes, for people to read. O(1). */
  toString(): string {
    return print(this.#list, show);
  }

  /** @internal How `console.log` shows a chain. */
  [Symbol.for('nodejs.util.inspect.custom')](...parameters: InspectParameters): string {
    return print(this.#list, inspector(...parameters));
  }

  /** Gives the nodes of some tags new values, which are checked. The nodes stay in place. O(n). */
  update(handlers: UpdateHandlers<V>): this {
    update(this.#list, this.#table, handlers);
    return this;
  }

  /**
   * Replaces runs of neighbours, in place, until no rule applies. The leftmost place goes first, and
   * there the first rule. What a rule writes is checked, and matched again.
   * O(n + rewrites + the runs that guards and handlers get).
   *
   * @example
   * chain.rewrite((r) =>
   *   r.with(['text', 'text'], ([a, b]) => ({ tag: 'text', value: a.value + b.value })),
   * );
   */
  rewrite(rules: (r: RewriteRules<V>) => RewriteRules<V>, options?: RewriteOptions): this {
    rewrite(this.#list, this.#table, rules, options);
    return this;
  }

  /** Removes the first node with this tag and content. Returns whether there was one. O(n). */
  remove<T extends keyof V>(tag: T, value: V[T]): boolean {
    const holds = this.#holds(tag, value);
    const cursor = this.cursor();
    let node = cursor.next();
    while (node && !holds(node)) node = cursor.next();
    if (node) cursor.remove();
    return node !== null;
  }

  /** Removes every node that passes the test. Returns how many there were. O(n). */
  removeWhere(test: (node: Node<V>) => unknown): number {
    assertSyncFunction('removeWhere', test);
    return removeWhere(this.#list, test);
  }

  /** Reverses the chain in place. O(n). */
  reverse(): this {
    this.#list.reverse();
    return this;
  }

  /** Sorts the nodes in place. Equal nodes keep their order. O(n log n). */
  sort(compare: (a: Node<V>, b: Node<V>) => number): this {
    assertSyncFunction('sort', compare);
    sort(this.#list, compare);
    return this;
  }

  /** A cursor before the head, for edits in the middle. O(1). */
  cursor(): Cursor<V> {
    return createCursor(this.#list, this.#table);
  }
}

/** Throws unless `value` is a chain. */
export function assertChain(where: string, value: unknown): void {
  if (!(value instanceof Chain)) throw notChain(where, 'a chain', value);
}

/** The error for a value that is not one of our chains, though it may look like one. */
export function notChain(where: string, expected: string, value: unknown, hint = ''): Error {
  const lookalike = isObject(value) && 'appendChain' in value && 'kinds' in value;
  return usageError(where, expected, value, lookalike ? SECOND_COPY : hint);
}
