// The kinds whose values are tagged values themselves.
import { isEntry, isObject, isPlain, partAt } from '../helpers/objects.js';
import { optionsOrIndex, usageError } from '../helpers/usage.js';
import { composite, type Conversion } from '../kind/composite.js';
import { countLayers, enter, leave, overflowIssue } from '../kind/depth.js';
import { keepDigits, twinOf } from '../kind/digits.js';
import { Issue, mismatch } from '../kind/issue.js';
import type { Kind, Kinds } from '../kind/kind.js';
import { NO_PRIOR, priorOutputOf } from '../kind/prior-output.js';
import type { ConvertEntry, NestedShape, Rules } from '../kind/rules.js';
import { tableOf, toNode, type Slot, type Table } from '../kind/table.js';
import {
  assertFieldOptions,
  FIELD_OPTIONS,
  NESTED_OPTIONS_HINT,
  type FieldOptions,
} from '../kind/tagging.js';
import type { Entry, Node } from '../node.js';
import { Chain, listOf } from './chain.js';

/** Gives the table of the kinds, which are asked for at the first call. */
function lazyTable<V>(where: string, kinds: () => Kinds<V>): () => Table<V> {
  if (typeof kinds !== 'function') {
    throw usageError(where, 'a function', kinds, `Write ${where}(() => kinds).`);
  }
  let table: Table<V> | undefined;
  function open(): Table<V> {
    const given = kinds();
    if (isPlain(given)) return tableOf(given);
    throw usageError(where, 'an object of kinds from its function', given);
  }
  return () => (table ??= open());
}

/** What both kinds make of their arguments. */
function prepare<V>(
  type: NestedShape['type'],
  kinds: () => Kinds<V>,
  given: FieldOptions | number,
): { table: () => Table<V>; walk: Walker; shape: Omit<NestedShape, 'mapEntries'> } {
  const table = lazyTable(`kind.${type}`, kinds);
  const options = { ...optionsOrIndex(given, FIELD_OPTIONS) };
  assertFieldOptions(options);
  return { table, walk: walker(type, table), shape: { type, kinds: () => table().kinds, options } };
}

/** The slot of an item that is `{ tag, value }`. */
function slotOf<V>(table: Table<V>, item: unknown): Slot | Issue {
  if (!isEntry(item)) return mismatch('{ tag, value }', item, NESTED_OPTIONS_HINT);
  return table.find(item.tag) ?? table.unknown(item.tag);
}

/** The value of an item that has a slot, with the digits from its twin if it has one. */
function valueIn(item: unknown, { rules }: Slot, digits?: unknown): unknown {
  const value = partAt(item, ['value']);
  return isObject(digits) ? keepDigits(rules, value, digits.value) : value;
}

/**
 * Converts the entries of a chain or an array, or one entry. All recursion through these kinds comes
 * here, and takes few calls, as each takes stack at every level.
 */
function walker<V>(type: NestedShape['type'], table: () => Table<V>): Walker {
  return (value, convert) => {
    const refusal = enter(table, value);
    if (refusal) return refusal;
    try {
      const isChain = type === 'chain';
      const items = isChain ? Array.from(value as Iterable<unknown>) : [value];
      const digits = isChain ? twinOf(value) : [twinOf(value)];
      for (let at = 0; at < items.length; at++) {
        const item = items[at];
        const slot = slotOf(table(), item);
        if (slot instanceof Issue) return isChain ? slot.at(at) : slot;
        const result =
          countLayers(slot.rules) ??
          convert(slot.tag, slot.rules, valueIn(item, slot, digits?.[at]), item);
        if (result instanceof Issue) {
          return isChain ? result.under(slot.tag).at(at) : result.under(slot.tag);
        }
        items[at] = result;
      }
      return isChain ? items : items[0];
    } catch (error) {
      return overflowIssue(error);
    } finally {
      leave();
    }
  };
}

type Walker = (
  value: unknown,
  convert: (tag: string, rules: Rules, value: unknown, item: unknown) => unknown,
) => unknown;

/** Converts an entry's value with one of its kind's operations. */
const entryBy =
  (conversion: Conversion): ConvertEntry =>
  (tag, rules, given) => {
    const value = rules[conversion](given);
    return value instanceof Issue ? value : { tag, value };
  };

const notChain = (value: unknown): Issue =>
  mismatch('a chain', value, 'Make one with Chain.from(kinds, entries).');

/**
 * Chains over the kinds that `kinds` gives. It is called at first use, so kinds may refer to themselves.
 * A chain over those kinds is held by reference, in O(1). One over others is checked and copied.
 * `options` say how third-party data writes the items.
 *
 * @example
 * interface Inline { text: string; bold: Chain<Inline> }
 * const inline: Kinds<Inline> = { text: kind.string, bold: kind.chain(() => inline) };
 */
export function chain<V>(
  kinds: () => Kinds<V>,
  options: FieldOptions | number = {},
): Kind<Chain<V>> {
  const { table, walk, shape } = prepare('chain', kinds, options);

  /** The chain of some items, whose values `operation` reads. */
  function load(items: Iterable<unknown>, operation: 'check' | 'decode' | 'accept'): unknown {
    const nodes = walk(items, (tag, rules, value, item) =>
      toNode(table().slot(tag), rules[operation](value, priorOutputOf(rules, item))),
    );
    if (nodes instanceof Issue) return nodes;
    const loaded = new Chain(table().kinds);
    // They are what `toNode` has made.
    listOf(loaded).replaceAll(nodes as Node<V>[]);
    return loaded;
  }

  function check(value: unknown): unknown {
    if (!(value instanceof Chain)) return notChain(value);
    const [ours, theirs] = [table(), tableOf(value.kinds)];
    // One over other kinds could later take a value that ours refuse, so it cannot be held.
    return ours.covers(theirs) && theirs.covers(ours) ? value : load(value, 'check');
  }

  const mapEntries: NestedShape['mapEntries'] = (value, convert) =>
    value instanceof Chain ? walk(value, convert) : notChain(value);

  return composite({ ...shape, mapEntries, check }, (conversion) => {
    const convert = entryBy(conversion);
    if (conversion === 'encode') return (value) => mapEntries(value, convert);
    return (value) => {
      if (Array.isArray(value)) return load(value, conversion);
      if (conversion === 'accept' && value instanceof Chain) return check(value);
      return mismatch('an array of { tag, value }', value);
    };
  });
}

/**
 * One `{ tag, value }` over the kinds that `kinds` gives: a tagged union, as a field or a list's item.
 * The function is called at first use. `options` say how third-party data writes the entry.
 *
 * @example
 * const scalars = { stringValue: kind.string, intValue: kind.bigint };
 * kind.record({ key: kind.string, value: kind.entry(() => scalars, { tagKeys: true }) });
 */
export function entry<V>(
  kinds: () => Kinds<V>,
  options: FieldOptions | number = {},
): Kind<Entry<V>> {
  const { walk: mapEntries, shape } = prepare('entry', kinds, options);

  /** The object itself, unless it is a node, or its kind stores another value. */
  const check = (given: unknown, prior: unknown): unknown =>
    mapEntries(given, (tag, rules, value) => {
      const before = isEntry(prior) && prior.tag === tag ? prior.value : NO_PRIOR;
      const kept = rules.check(value, priorOutputOf(rules, given) ?? before);
      if (kept instanceof Issue) return kept;
      return Object.is(kept, value) && isPlain(given) ? given : { tag, value: kept };
    });

  return composite({ ...shape, mapEntries, check }, (conversion) => {
    const convert = entryBy(conversion);
    return (value) => mapEntries(value, convert);
  });
}
