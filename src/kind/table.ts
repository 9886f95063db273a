import { LazyCompiled } from '../helpers/generate.js';
import { isObject } from '../helpers/objects.js';
import { showAll } from '../helpers/show.js';
import { createNode, createSchemaNode, type Node } from '../node.js';
import { nodeSource, type ReadMode } from './fast.js';
import { Issue, mismatch } from './issue.js';
import type { Json } from './json.js';
import { fieldsOf, type Kinds } from './kind.js';
import { checkerOf, NO_PRIOR, priorOutputOf, type Replaced } from './prior-output.js';
import { fieldsIn, hasAdapter, type NestedShape, type Rules } from './rules.js';

/** One tag of a table. */
export interface Slot {
  /** The one string that every node of this tag holds, so that comparing tags is cheap. */
  readonly tag: string;
  readonly index: number;
  readonly rules: Rules;
  /** Whether the kind may have a schema in it, which may change a value that it checks. */
  readonly mayTransform: boolean;
}

/** Makes a node of a tag and a value, or says why there can be none. `undefined` for an unknown tag. */
export type MakeNode<V> = (tag: unknown, value: unknown) => Node<V> | Issue | undefined;

const CHECKING: ReadMode = { step: 'check', ignoresUnknown: true, readerOf: checkerOf };

const tables = new WeakMap<object, unknown>();

/** Packets are made one after another over the same kinds, and so need no look-up. */
let latest: { readonly kinds: object } | undefined;

/** The table of an object of kinds. The object is read once, when it is first used. */
export function tableOf<V>(kinds: Kinds<V>): Table<V> {
  // The table stored for these kinds was made from them.
  if (latest !== undefined && latest.kinds === kinds) return latest as Table<V>;
  let table = tables.get(kinds) as Table<V> | undefined;
  if (!table) tables.set(kinds, (table = new Table(kinds)));
  latest = table;
  return table;
}

/** The table of what a `kind.chain` or `kind.entry` holds. */
export function innerTable({ kinds }: NestedShape): Table<Record<string, unknown>> {
  // Nothing is claimed about the types of its values.
  return tableOf(kinds() as Kinds<Record<string, unknown>>);
}

/** An object of kinds, prepared for look-up. Every value passes through here to become a node. */
export class Table<V> {
  readonly tags: readonly string[];
  readonly slots: readonly Slot[];
  /** Whether any slot may. */
  readonly mayTransform: boolean;
  /** Tags that `select` left out. Handlers written for the whole chain may still name them. */
  dropped: readonly string[] = [];
  readonly #byTag = new Map<unknown, Slot>();
  /** The fast paths that higher layers have for this table, by a name of their own. */
  readonly compiled: Record<string, LazyCompiled<unknown> | undefined> = {};
  #checking: LazyCompiled<MakeNode<V>> | undefined;
  #fast: MakeNode<V> | undefined;

  constructor(readonly kinds: Kinds<V>) {
    this.slots = fieldsOf(kinds).map(({ name, rules }, index) => ({
      tag: name,
      index,
      rules,
      mayTransform: hasAdapter(rules),
    }));
    this.mayTransform = this.slots.some((slot) => slot.mayTransform);
    this.tags = Object.keys(kinds);
    for (const slot of this.slots) this.#byTag.set(slot.tag, slot);
  }

  find(tag: unknown): Slot | undefined {
    return this.#byTag.get(tag);
  }

  /** Like `find`, but an unknown tag throws. */
  slot(tag: unknown): Slot {
    const slot = this.find(tag);
    if (!slot) throw this.unknown(tag).toError();
    return slot;
  }

  unknown(tag: unknown): Issue {
    return mismatch(`one of the tags ${showAll(this.tags)}`, tag).under(tag);
  }

  /** A node of the given tag, or a `KindError` that starts with `place`. */
  node(tag: unknown, value: unknown, place?: string): Node<V> {
    // Every append comes this way. Going through `check` and `orThrow` would cost it a fifth more.
    const made = this.#fast?.(tag, value) ?? this.check(tag, value);
    if ('next' in made) return made;
    throw made.toError(place);
  }

  /** The same, but it returns the issue. */
  check(tag: unknown, value: unknown): Node<V> | Issue {
    this.#fast ??= (this.#checking ??= this.compiler(CHECKING)).after(1);
    const node = this.#fast?.(tag, value);
    if (node) return node;
    const slot = this.find(tag);
    return slot ? toNode(slot, slot.rules.check(value, NO_PRIOR)) : this.unknown(tag);
  }

  /** The fast path that makes nodes in this mode. */
  compiler(mode: ReadMode): LazyCompiled<MakeNode<V>> {
    return new LazyCompiled(this.tags, (pass) => {
      const fields = this.slots.map(({ tag, rules }) => ({ name: tag, rules }));
      return nodeSource(fields, mode, pass);
    });
  }

  /** A node of the first tag whose kind accepts the value. */
  infer(value: unknown, place?: string): Node<V> {
    let nearest: Issue | undefined;
    let furthest = -1;
    for (const slot of this.slots) {
      const { tag, rules } = slot;
      const kept = toNode<V>(slot, rules.check(value, NO_PRIOR));
      if (!(kept instanceof Issue)) return kept;
      const reach = reachOf(kept, rules, value);
      if (reach <= furthest) continue;
      nearest = kept.under(tag);
      furthest = reach;
    }
    const expected = `a value that fits one of the tags ${showAll(this.tags)}`;
    throw mismatch(expected, value, nearest?.describe('The nearest miss')).toError(place);
  }

  /**
   * The node for `{ tag, value }`, whose value is to be checked, or decoded from JSON. A schema is not
   * run again on what the entry has kept of the values that it replaces.
   */
  read(entry: unknown, step: 'check' | 'decode', replaced?: Replaced): Node<V> | Issue {
    // Stored data must not lose an unknown key unnoticed.
    const fits =
      isObject(entry) && 'value' in entry && (step === 'check' || Object.keys(entry).length === 2);
    if (!fits) return mismatch('{ tag, value }', entry);
    const slot = this.find(entry.tag);
    if (!slot) return this.unknown(entry.tag);
    const { rules, mayTransform } = slot;
    if (step === 'decode') return toNode(slot, rules.decode(entry.value));
    const prior = mayTransform ? priorOutputOf(rules, entry, replaced) : NO_PRIOR;
    if (prior === NO_PRIOR) return this.check(slot.tag, entry.value);
    return toNode(slot, rules.check(entry.value, prior));
  }

  /** The JSON form of a node's value. */
  encode(node: Node<V>): Json {
    const { tag, rules } = this.slot(node.tag);
    const json = rules.encode(node.value);
    if (json instanceof Issue) throw json.under(tag).toError();
    return json;
  }

  /** Whether every node that `other` made is valid here without a second check. */
  covers<W>(other: Table<W>): boolean {
    return (
      other.slots === this.slots ||
      other.slots.every(({ tag, rules }) => this.find(tag)?.rules === rules)
    );
  }

  /** The table of some of the tags. */
  select<T extends keyof V>(tags: readonly T[]): Table<Pick<V, T>> {
    const chosen = tags.map((tag) => this.slot(tag).tag);
    const kinds = Object.entries(this.kinds).filter(([tag]) => chosen.includes(tag));
    // These are the kinds of exactly the tags in `T`.
    const table = tableOf(Object.fromEntries(kinds) as Kinds<Pick<V, T>>);
    table.dropped = [...this.dropped, ...this.tags];
    return table;
  }
}

/** How near a value came to a kind: -1 if the issue is not inside it, else more for each field. */
function reachOf(issue: Issue, rules: Rules, value: unknown): number {
  if (issue.path.length === 0 || !isObject(value)) return -1;
  // It is another member of the union, however alike.
  if (rules.type === 'adapter' && issue.path[0] === rules.discriminant) return -1;
  const present = (fieldsIn(rules) ?? []).filter(({ name }) => name in value).length;
  const { detail } = issue;
  return present + (detail.type === 'mismatch' && detail.received !== undefined ? 1 : 0);
}

/** Makes a node of what a slot's rules returned, or passes their issue on. */
export function toNode<V>(slot: Slot, result: unknown): Node<V> | Issue {
  const { tag, rules, mayTransform } = slot;
  if (result instanceof Issue) return result.under(tag);
  return mayTransform ? createSchemaNode(tag, result, rules) : createNode(tag, result);
}
