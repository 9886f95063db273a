// The kinds whose values are tagged values themselves.
import { isObject, isPlain } from '../helpers/objects.js';
import { optionsOrIndex, usageError } from '../helpers/usage.js';
import { composite } from '../kind/composite.js';
import { descend } from '../kind/depth.js';
import { keepDigits, twinOf } from '../kind/digits.js';
import type { Read } from '../kind/fields.js';
import { Issue, mismatch } from '../kind/issue.js';
import type { Kind, Kinds } from '../kind/kind.js';
import type { ConvertEntry, NestedShape } from '../kind/rules.js';
import { Table, tableOf } from '../kind/table.js';
import {
  assertFieldOptions,
  FIELD_OPTIONS,
  NESTED_OPTIONS_HINT,
  type FieldOptions,
} from '../kind/tagging.js';
import { makerOf, type Entry, type Node } from '../node.js';
import { Chain, listOf } from './chain.js';

type Operation = 'check' | 'decode' | 'accept';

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

function checkedOptions(given: FieldOptions | number): FieldOptions {
  const options = { ...optionsOrIndex(given, FIELD_OPTIONS) };
  assertFieldOptions(options);
  return options;
}

/** The node of one `{ tag, value }`. `digits` is its twin, if it is JSON with long numbers. */
function readNode<V>(
  table: Table<V>,
  item: unknown,
  step: Operation,
  digits: unknown,
): Node<V> | Issue {
  if (!isEntry(item)) return mismatch('{ tag, value }', item, NESTED_OPTIONS_HINT);
  const slot = table.find(item.tag);
  if (!slot || !isObject(digits)) return table.read(item, step);
  return table.read(
    { tag: slot.tag, value: keepDigits(slot.rules, item.value, digits.value) },
    step,
  );
}

function convertEntry<V>(table: Table<V>, entry: unknown, convert: ConvertEntry): unknown {
  if (!isEntry(entry)) return mismatch('{ tag, value }', entry);
  const slot = table.find(entry.tag);
  return slot ? convert(slot.tag, slot.rules, entry.value) : table.unknown(entry.tag);
}

const isEntry = (value: unknown): value is { tag: unknown; value: unknown } =>
  isObject(value) && 'tag' in value && 'value' in value && Object.keys(value).length === 2;

const encodeEntry: ConvertEntry = (tag, rules, given) => {
  const value = rules.encode(given);
  return value instanceof Issue ? value.under(tag) : { tag, value };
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
  const table = lazyTable('kind.chain', kinds);

  function loader(step: Operation): Read {
    function load(items: unknown): Chain<V> | Issue {
      if (!Array.isArray(items) && !(step === 'check' && items instanceof Chain)) {
        return mismatch('an array of { tag, value }', items);
      }
      const loaded = new Chain(table().kinds);
      const list = listOf(loaded);
      const digits = twinOf(items);
      for (const item of items as Iterable<unknown>) {
        const node = readNode(table(), item, step, digits?.[list.size]);
        if (node instanceof Issue) return node.at(list.size);
        list.append(node);
      }
      return loaded;
    }
    return (items) => descend(table, items, load);
  }
  const [copy, decode, accept] = [loader('check'), loader('decode'), loader('accept')];

  function check(value: unknown): unknown {
    if (!(value instanceof Chain)) return notChain(value);
    const [ours, theirs] = [table(), tableOf(value.kinds)];
    // One over other kinds could later take a value that ours refuse, so it cannot be held.
    return ours.covers(theirs) && theirs.covers(ours) ? value : copy(value);
  }

  const mapEntries: NestedShape['mapEntries'] = (value, convert) =>
    descend(table, value, () => {
      if (!(value instanceof Chain)) return notChain(value);
      const results: unknown[] = [];
      for (const node of value) {
        const result = convertEntry(table(), node, convert);
        if (result instanceof Issue) return result.at(results.length);
        results.push(result);
      }
      return results;
    });

  return composite(
    {
      type: 'chain',
      kinds: () => table().kinds,
      options: checkedOptions(options),
      mapEntries,
      check,
    },
    (conversion) => {
      if (conversion === 'encode') return (value) => mapEntries(value, encodeEntry);
      if (conversion === 'decode') return decode;
      return (value) => (value instanceof Chain ? check(value) : accept(value));
    },
  );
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
  const table = lazyTable('kind.entry', kinds);

  const mapEntries: NestedShape['mapEntries'] = (value, convert) =>
    descend(table, value, () => convertEntry(table(), value, convert));

  /** The object itself, unless it is a node, or its kind stores another value. */
  const check = (given: unknown, held?: unknown): unknown =>
    mapEntries(given, (tag, rules, value) => {
      const origin = isObject(given) && makerOf(given) === rules ? given : held;
      const kept = rules.check(
        value,
        isEntry(origin) && origin.tag === tag ? origin.value : undefined,
      );
      if (kept instanceof Issue) return kept.under(tag);
      return Object.is(kept, value) && isPlain(given) ? given : { tag, value: kept };
    });

  return composite(
    {
      type: 'entry',
      kinds: () => table().kinds,
      options: checkedOptions(options),
      mapEntries,
      check,
    },
    (conversion) => {
      if (conversion === 'encode') return (value) => mapEntries(value, encodeEntry);
      const load = (item: unknown): unknown => {
        const node = readNode(table(), item, conversion, twinOf(item));
        return node instanceof Issue ? node : { tag: node.tag, value: node.value };
      };
      return (item) => descend(table, item, load);
    },
  );
}
