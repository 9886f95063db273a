import { Chain, listOf } from '../chain/chain.js';
import type { TypeArgumentHint } from '../chain/hints.js';
import { KindError } from '../errors.js';
import { setTypeName } from '../helpers/builtins.js';
import { viewOf } from '../helpers/expose.js';
import type { InspectParameters } from '../helpers/inspect.js';
import { isIterable, isObject, isPlain } from '../helpers/objects.js';
import { show } from '../helpers/show.js';
import { usageError } from '../helpers/usage.js';
import { Issue, mismatch, orThrow } from '../kind/issue.js';
import type { Json } from '../kind/json.js';
import type { Kinds } from '../kind/kind.js';
import { namedKinds, type Named } from '../kind/named.js';
import { NO_PRIOR } from '../kind/prior-output.js';
import { tableOf, toNode, type Table } from '../kind/table.js';
import { createNode, type Entry, type Node, type ValueFor } from '../node.js';
import { copier } from '../kind/default.js';

/** A handle on one name and tag of a dictionary. `Absent` is what `get` gives without a default. */
export interface Key<T, Absent = never> {
  /** The value, or else a fresh copy of the default. Throws if the name has another tag. */
  get(): T | Absent;
  /** Checks and stores a value. */
  set(value: T): void;
}

const place = (name: unknown): string => `name ${show(name)}`;

const entriesOf = (pairs: Iterable<[string, unknown]>): unknown => new Map(pairs);

/**
 * Values by name, limited to the given kinds, in insertion order. A look-up is O(1). A method that
 * throws leaves the dictionary as it was.
 *
 * @example
 * new Dictionary({ int: kind.int, string: kind.string }).set('retries', 3).getAs('retries', 'int');
 */
export class Dictionary<in out V> implements Iterable<[string, Entry<V>]> {
  /** Only a type, as in `Chain`. */
  declare protected readonly '~typeArgument': TypeArgumentHint<V>;
  readonly #table: Table<V>;
  readonly #entries = new Map<string, Entry<V>>();
  /** @internal For deep equality. No subclass will have a member of this name. */
  private readonly '[[content]]' = viewOf(this, entriesOf);

  static {
    setTypeName(this.prototype, 'Dictionary');
  }

  /** An empty dictionary whose tags are the keys of `kinds`. */
  constructor(kinds: Kinds<V>) {
    this.#table = tableOf(kinds);
  }

  /** A dictionary of named entries, such as `parseXml` gives. A repeated name throws. O(n). */
  static from<V>(kinds: Kinds<V>, entries: Iterable<Entry<Named<NoInfer<V>>>>): Dictionary<V> {
    if (!isIterable(entries)) {
      throw usageError('Dictionary.from', 'a chain of named values', entries);
    }
    const dictionary = new Dictionary(kinds);
    // A second check would apply a schema's transform a second time.
    const checked =
      entries instanceof Chain && tableOf(namedKinds(kinds)).covers(tableOf(entries.kinds));
    const refuse = (issue: Issue): KindError => issue.toError(`entry ${dictionary.size}`);
    for (const entry of entries as Iterable<unknown>) {
      if (!isObject(entry) || !isObject(entry.value) || typeof entry.value.name !== 'string') {
        throw refuse(mismatch('{ tag, value: { name, value } }', entry));
      }
      const { name, value } = entry.value;
      if (dictionary.has(name)) {
        throw refuse(mismatch('each name once', name, 'The name is repeated.'));
      }
      const node = checked ? createNode<V>(String(entry.tag), value) : undefined;
      dictionary.#store(name, node ?? dictionary.#table.node(entry.tag, value, place(name)));
    }
    return dictionary;
  }

  /** A dictionary of a plain object's own properties, their tags inferred as by `set`. O(n). */
  static fromObject<V>(kinds: Kinds<V>, object: object): Dictionary<V> {
    if (!isPlain(object)) throw usageError('Dictionary.fromObject', 'a plain object', object);
    const dictionary = new Dictionary(kinds);
    for (const [name, value] of Object.entries(object)) {
      dictionary.#store(name, dictionary.#table.infer(value, place(name)));
    }
    return dictionary;
  }

  /** The dictionary that `toJSON` wrote, each value checked. Takes parsed JSON, not text. O(n). */
  static fromJSON<V>(kinds: Kinds<V>, json: unknown): Dictionary<V> {
    return Dictionary.from(kinds, Chain.fromJSON(namedKinds(kinds), json));
  }

  /** The number of names. */
  get size(): number {
    return this.#entries.size;
  }

  /** Stores a value under the first tag whose kind accepts it. */
  set(name: string, value: V[keyof V]): this {
    return this.#store(name, this.#table.infer(value, place(name)));
  }

  /** Stores a value under the given tag. */
  setAs<T extends keyof V>(name: string, tag: T, value: ValueFor<T, V[T]>): this {
    return this.#store(name, this.#table.node(tag, value, place(name)));
  }

  #store(name: string, { tag, value }: Node<V>): this {
    if (typeof name !== 'string') throw usageError('name', 'a string', name);
    // Frozen, as `get` hands out this very object.
    this.#entries.set(name, Object.freeze({ tag, value }));
    return this;
  }

  /** The tag and value of a name, ready for `match`, or `undefined` if it is absent. */
  get(name: string): Entry<V> | undefined {
    return this.#entries.get(name);
  }

  /** The value of a name, or `undefined` if it is absent. Throws if it has another tag. */
  getAs<T extends keyof V>(name: string, tag: T): V[T] | undefined {
    this.#table.slot(tag);
    return this.has(name) ? this.#require(name, tag) : undefined;
  }

  #require<T extends keyof V>(name: string, tag: T): V[T] {
    const entry = this.get(name);
    // The tag was tested, which does not narrow while it is generic.
    if (entry?.tag === tag) return entry.value as V[T];
    throw this.#mismatch([[name, tag]]);
  }

  /** An object of the values of these names. Throws one error for all that are absent or differ. */
  pick<const S extends Record<keyof S, keyof V>>(tags: S): { -readonly [N in keyof S]: V[S[N]] } {
    if (!isPlain(tags)) throw usageError('pick', 'an object of tags', tags);
    const wanted = Object.entries<keyof V>(tags);
    for (const [, tag] of wanted) this.#table.slot(tag);
    const wrong = wanted.filter(([name, tag]) => this.get(name)?.tag !== tag);
    if (wrong.length > 0) throw this.#mismatch(wrong);
    const values = wanted.map(([name, tag]) => [name, this.#require(name, tag)]);
    // Each name has the value of the tag that `S` gives it.
    return Object.fromEntries(values) as { [N in keyof S]: V[S[N]] };
  }

  /** One error for all these names. Its details are those of the first. */
  #mismatch(wanted: readonly [string, keyof V][]): KindError {
    const issues = wanted.map(([name, tag]) => {
      const received = this.has(name) ? `the tag ${show(this.get(name)?.tag)}` : 'nothing';
      return { tag: String(tag), path: [name], expected: `the tag ${show(tag)}`, received };
    });
    const lines = issues.map(
      ({ path, expected, received }) => `${place(path[0])}: expected ${expected}, got ${received}.`,
    );
    // There is at least one.
    return new KindError(lines.join('\n'), issues[0] as (typeof issues)[number]);
  }

  /** A typed handle on a name. Its `get` gives `undefined` while the name is absent. */
  key<T extends keyof V>(name: string, tag: T): Key<V[T], undefined>;
  /**
   * A typed handle with a default, which `get` copies each time and never stores. For a default
   * that cannot be copied, pass a function that makes one.
   */
  key<T extends keyof V>(name: string, tag: T, fallback: V[T] | (() => V[T])): Key<V[T]>;
  key<T extends keyof V>(name: string, tag: T, ...rest: unknown[]): Key<V[T], unknown> {
    if (typeof name !== 'string') throw usageError('name', 'a string', name);
    const { rules } = this.#table.slot(tag);
    const where = `the default of ${show(name)}`;
    const checked = (value: unknown): unknown => this.#table.node(tag, value, where).value;
    const [fallback] = rest;
    let make = (): unknown => undefined;
    if (typeof fallback === 'function' && rules.check(fallback, NO_PRIOR) instanceof Issue) {
      make = () => checked(fallback.call(undefined));
    } else if (rest.length > 0) {
      const value = checked(fallback);
      const copy = copier(rules, value);
      const hint = 'Pass a function that makes one.';
      if (!copy) throw usageError(where, 'a default that can be copied', value, hint);
      make = copy;
    }
    return {
      get: () => (this.has(name) ? this.#require(name, tag) : make()),
      set: (value) => void this.setAs(name, tag, value),
    };
  }

  /** Whether a name is present, whatever its value. */
  has(name: string): boolean {
    return this.#entries.has(name);
  }

  /** Removes a name. Returns whether it was present. */
  delete(name: string): boolean {
    return this.#entries.delete(name);
  }

  /** Removes every name. */
  clear(): void {
    this.#entries.clear();
  }

  /** Walks the names, in insertion order. */
  keys(): IterableIterator<string> {
    return this.#entries.keys();
  }

  /** Walks `[name, entry]` pairs, in insertion order. */
  [Symbol.iterator](): IterableIterator<[string, Entry<V>]> {
    return this.#entries.entries();
  }

  /** A new chain whose values are `{ name, value }`. O(n). */
  toChain(): Chain<Named<V>> {
    const chain = new Chain(namedKinds(this.#table.kinds));
    const table = tableOf(chain.kinds);
    for (const [name, { tag, value }] of this) {
      listOf(chain).append(orThrow(toNode(table.slot(tag), { name, value })));
    }
    return chain;
  }

  /** A plain object of the values, without their tags. O(n). */
  toObject(): Record<string, V[keyof V]> {
    return Object.fromEntries(Array.from(this, ([name, { value }]) => [name, value]));
  }

  /** The JSON of `toChain()`, which keeps tags and order, for `Dictionary.fromJSON`. O(n). */
  toJSON(): { tag: string; value: Json }[] {
    return Array.from(this, ([name, { tag, value }]) => {
      const slot = this.#table.slot(tag);
      const json = slot.rules.encode(value);
      if (json instanceof Issue) throw json.under(tag).toError(place(name));
      return { tag: slot.tag, value: { name, value: json } };
    });
  }

  /** @internal How `console.log` shows a dictionary. */
  [Symbol.for('nodejs.util.inspect.custom')](
    ...[depth, options, inspect]: InspectParameters
  ): string {
    if (typeof inspect !== 'function') return `Dictionary(${this.size}) ${show(this.toObject())}`;
    return inspect(this.#entries, { ...options, depth }).replace('Map', 'Dictionary');
  }
}
