import { createNode, createSchemaNode, makerOf, type Node } from '../node.js';
import { isObject } from '../helpers/objects.js';
import { showAll } from '../helpers/show.js';
import { Fault, orThrow } from './fault.js';
import { fieldsOf, hasAdapter, type Json, type Kinds, type Rules } from './kind.js';

/** One tag of a table. */
export interface Slot {
  /** The one string that every node of this tag holds, so that comparing tags is cheap. */
  readonly tag: string;
  readonly index: number;
  readonly rules: Rules;
  /** Whether the kind may have a schema in it, which may change a value that it checks. */
  readonly mayTransform: boolean;
}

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

/** An object of kinds, prepared for look-up. Every value passes through here to become a node. */
export class Table<V> {
  readonly tags: readonly string[];
  readonly slots: readonly Slot[];
  readonly firstFour: ReturnType<typeof firstFourOf>;
  /** Tags that `select` left out. Handlers written for the whole chain may still name them. */
  dropped: readonly string[] = [];
  readonly #byTag = new Map<unknown, Slot>();
  /** The first tag of each sort of kind. */
  readonly #bySort: Partial<Record<Rules['sort'], string>> = {};

  constructor(readonly kinds: Kinds<V>) {
    this.slots = fieldsOf(kinds).map(({ name, rules }, index) => ({
      tag: name,
      index,
      rules,
      mayTransform: hasAdapter(rules),
    }));
    this.tags = Object.keys(kinds);
    this.firstFour = firstFourOf(this.tags);
    for (const slot of this.slots) {
      this.#byTag.set(slot.tag, slot);
      this.#bySort[slot.rules.sort] ??= slot.tag;
    }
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

  unknown(tag: unknown): Fault {
    return new Fault(`one of the tags ${showAll(this.tags)}`, tag).under(tag);
  }

  /** A node of the given tag, or a `KindError` that starts with `place`. */
  node(tag: unknown, value: unknown, place?: string): Node<V> {
    // The commonest values are checked right here, which halves the time of an append.
    const { int, float, string, boolean } = this.#bySort;
    let fitting: string | undefined;
    if (typeof value === 'number') {
      fitting = tag === int && Number.isSafeInteger(value) ? int : float;
    } else if (typeof value === 'string') fitting = string;
    else if (typeof value === 'boolean') fitting = boolean;
    if (fitting && fitting === tag) return createNode(fitting, value);
    const slot = this.find(tag);
    return orThrow(slot ? toNode(slot, slot.rules.check(value)) : this.unknown(tag), place);
  }

  /** A node of the first tag whose kind accepts the value. */
  infer(value: unknown, place?: string): Node<V> {
    let nearest: Fault | undefined;
    let furthest = -1;
    for (const slot of this.slots) {
      const { tag, rules } = slot;
      const kept = toNode<V>(slot, rules.check(value));
      if (!(kept instanceof Fault)) return kept;
      const reach = reachOf(kept, rules, value);
      if (reach <= furthest) continue;
      nearest = kept.under(tag);
      furthest = reach;
    }
    const expected = `a value that fits one of the tags ${showAll(this.tags)}`;
    throw new Fault(expected, value, nearest?.describe('The nearest miss')).toError(place);
  }

  /**
   * The node for `{ tag, value }`, whose value is to be checked, or decoded from JSON. `origin` is the
   * node from which the entry was made. What it has kept of a value of the same kind stays as it is.
   */
  read(entry: unknown, step: 'check' | 'decode', origin?: unknown): Node<V> | Fault {
    // Stored data must not lose a further key unnoticed.
    const fits =
      isObject(entry) && 'value' in entry && (step === 'check' || Object.keys(entry).length === 2);
    if (!fits) return new Fault('{ tag, value }', entry);
    const slot = this.find(entry.tag);
    if (!slot) return this.unknown(entry.tag);
    const { rules, mayTransform } = slot;
    const source =
      mayTransform && [entry, origin].find((one) => isObject(one) && makerOf(one) === rules);
    const held = isObject(source) ? source.value : undefined;
    return toNode(slot, rules[step](entry.value, held));
  }

  /** The JSON form of a node's value. */
  encode(node: Node<V>): Json {
    const { tag, rules } = this.slot(node.tag);
    const json = rules.encode(node.value);
    if (json instanceof Fault) throw json.under(tag).toError();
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

/** The tags that get a call of their own in a fold. One that is absent equals no node's tag. */
export function firstFourOf([tag0, tag1, tag2, tag3]: readonly string[]): Record<
  `tag${0 | 1 | 2 | 3}`,
  string | undefined
> {
  return { tag0, tag1, tag2, tag3 };
}

/** How near a value came to a kind: -1 if the fault is not inside it, else more for each field. */
function reachOf(fault: Fault, { fields = [] }: Rules, value: unknown): number {
  if (fault.path.length === 0 || !isObject(value)) return -1;
  const present = fields.filter(({ name }) => name in value).length;
  return present + (fault.received === undefined ? 0 : 1);
}

/** Makes a node of what a slot's rules returned, or passes their fault on. */
export function toNode<V>(slot: Slot, result: unknown): Node<V> | Fault {
  const { tag, rules, mayTransform } = slot;
  if (result instanceof Fault) return result.under(tag);
  return mayTransform ? createSchemaNode(tag, result, rules) : createNode(tag, result);
}
