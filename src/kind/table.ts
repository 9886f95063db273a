import { createNode, tagOf, type Node } from '../node.js';
import { isObject, isPlain } from '../objects.js';
import { show, showAll } from '../show.js';
import { misuse } from '../usage.js';
import { Fault, orThrow } from './fault.js';
import { rulesOf, type Json, type Kinds, type Rules } from './kind.js';

/** One tag of a table. */
export interface Slot {
  /** The one string that every node of this tag holds, so that comparing tags is cheap. */
  readonly tag: string;
  readonly index: number;
  readonly rules: Rules;
}

const tables = new WeakMap<object, unknown>();

/** The table of an object of kinds. The object is read once, when it is first used. */
export function tableOf<V>(kinds: Kinds<V>): Table<V> {
  // The table stored for these kinds was made from them.
  let table = tables.get(kinds) as Table<V> | undefined;
  if (!table) tables.set(kinds, (table = new Table(kinds)));
  return table;
}

/** An object of kinds, prepared for look-up. Every value passes through here to become a node. */
export class Table<V> {
  readonly tags: readonly string[];
  readonly slots: readonly Slot[];
  /** Tags that `select` left out. Handlers written for the whole chain may still name them. */
  dropped: readonly string[] = [];
  readonly #byTag: Map<unknown, Slot>;
  /** Slots by `hash`. Where two collide, one is found here and the other in the map. */
  readonly #byHash = Array<Slot | undefined>(256);
  /** The first tag of each sort of kind. */
  readonly #bySort: Partial<Record<Rules['sort'], string>> = {};

  constructor(readonly kinds: Kinds<V>) {
    if (!isPlain(kinds)) throw misuse('kinds', 'an object such as { int: kind.int }', kinds);
    this.tags = Object.keys(kinds);
    this.slots = Object.entries(kinds).map(([tag, kind], index) => {
      return { tag, index, rules: rulesOf(kind, `tag ${show(tag)}`) };
    });
    this.#byTag = new Map(this.slots.map((slot) => [slot.tag, slot]));
    for (const slot of this.slots) {
      this.#byHash[hash(slot.tag)] = slot;
      this.#bySort[slot.rules.sort] ??= slot.tag;
    }
  }

  find(tag: unknown): Slot | undefined {
    const slot = typeof tag === 'string' ? this.#byHash[hash(tag)] : undefined;
    return slot !== undefined && slot.tag === tag ? slot : this.#byTag.get(tag);
  }

  /** Like `find`, but an unknown tag throws. */
  slot(tag: unknown): Slot {
    return this.find(tag) ?? orThrow<Slot>(this.unknown(tag));
  }

  unknown(tag: unknown): Fault {
    const fault = new Fault(`one of the tags ${showAll(this.tags)}`, tag);
    return typeof tag === 'string' ? fault.under(tag) : fault;
  }

  /** A node of the given tag, or a `KindError` that starts with `place`. */
  node(tag: unknown, value: unknown, place?: string): Node<V> {
    // The commonest values are checked right here, which halves the time of an append.
    const { int, float, string, boolean } = this.#bySort;
    let fitting: string | undefined;
    if (typeof value === 'number')
      fitting = tag === int && Number.isSafeInteger(value) ? int : float;
    else if (typeof value === 'string') fitting = string;
    else if (typeof value === 'boolean') fitting = boolean;
    if (fitting !== undefined && fitting === tag) return createNode(fitting, value);
    return orThrow(this.check({ tag, value }), place);
  }

  /** A node of the first tag whose kind accepts the value. */
  infer(value: unknown, place?: string): Node<V> {
    let inside: Fault | undefined;
    for (const { tag, rules } of this.slots) {
      const kept = rules.check(value);
      if (!(kept instanceof Fault)) return createNode(tag, kept);
      if (kept.path.length > 0) inside ??= kept.under(tag);
    }
    const hint = inside?.describe('The nearest miss');
    throw new Fault(`a value for one of the tags ${showAll(this.tags)}`, value, hint).toError(
      place,
    );
  }

  /** The node for `{ tag, value }`. */
  check(entry: unknown): Node<V> | Fault {
    if (!isEntry(entry)) return new Fault('{ tag, value }', entry);
    const slot = this.find(entry.tag);
    return slot ? toNode(slot, slot.rules.check(entry.value)) : this.unknown(entry.tag);
  }

  /** The node for `{ tag, value }` in its JSON form. */
  decode(entry: unknown): Node<V> | Fault {
    if (!isEntry(entry)) return new Fault('{ tag, value }', entry);
    for (const key in entry) {
      if (key !== 'tag' && key !== 'value') return new Fault('only "tag" and "value"', key);
    }
    const slot = this.find(entry.tag);
    return slot ? toNode(slot, slot.rules.decode(entry.value)) : this.unknown(entry.tag);
  }

  /** The JSON form of a node's value. */
  encode(node: Node<V>): Json {
    const json = this.slot(node.tag).rules.encode(node.value);
    if (json instanceof Fault) throw json.under(tagOf(node)).toError();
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
    const chosen = new Set(tags.map((tag) => this.slot(tag)));
    const kinds = Object.entries(this.kinds).filter(([tag]) => chosen.has(this.slot(tag)));
    // These are the kinds of exactly the tags in `T`.
    const table = tableOf(Object.fromEntries(kinds) as Kinds<Pick<V, T>>);
    table.dropped = [...this.dropped, ...this.tags];
    return table;
  }
}

// A Map's own look-up branches on the tag, which costs 10 ns a node when tags come in random order.
function hash(tag: string): number {
  const last = tag.length - 1;
  return (
    (last + tag.charCodeAt(0) * 3 + tag.charCodeAt(last >> 1) * 59 + tag.charCodeAt(last) * 17) &
    255
  );
}

function isEntry(value: unknown): value is { tag: unknown; value: unknown } {
  return isObject(value) && 'tag' in value && 'value' in value;
}

/** Makes a node of what a slot's rules returned, or passes their fault on. */
export function toNode<V>(slot: Slot, result: unknown): Node<V> | Fault {
  return result instanceof Fault ? result.under(slot.tag) : createNode(slot.tag, result);
}
