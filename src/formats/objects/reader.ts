// The one reader of plain values, whether a binary decoder or `JSON.parse` has made them. It finds an
// item's tag and value, and `values.ts` reads the value.
import type { Parcel } from '../../chain/feed.js';
import { asObject, hasKey, isObject } from '../../helpers/objects.js';
import { messageOf, show, showAll } from '../../helpers/show.js';
import { keepDigits } from '../../kind/digits.js';
import { attempt, Fault } from '../../kind/fault.js';
import { hidesFraction } from '../../kind/number.js';
import { toNode, type Slot, type Table } from '../../kind/table.js';
import type { Node } from '../../node.js';
import { Problem } from '../problem.js';
import { tagTexts } from '../tags.js';
import { adopter, type Adopter } from './adopt.js';
import type { ObjectOptions } from './options.js';
import type { Maker } from './values.js';

/** `digits` is the twin of parsed JSON, with exact numbers. `null` passes the item over. */
type Reader<T> = (item: unknown, digits?: unknown) => T | Fault | null;

/** Reads an item, or an array of them as a packet. It never throws. */
export function itemReader<V>(
  table: Table<V>,
  options: ObjectOptions<V>,
  maker: Maker,
): Reader<Parcel<V>> {
  const { tagField, tagOf } = options;
  const isEntry = tagField === undefined && !tagOf;
  const readNode = isEntry ? entryReader(table, maker) : foreignReader(table, options, maker);

  function readPacket(items: readonly unknown[], digits: unknown): Node<V>[] | Fault | null {
    const packet: Node<V>[] = [];
    for (const [index, item] of items.entries()) {
      const node = readNode(item, isObject(digits) ? digits[index] : undefined);
      if (node instanceof Fault) return Object.assign(node, { entry: index });
      if (node) packet.push(node);
    }
    return packet.length === 0 && items.length > 0 ? null : packet;
  }

  return (item, digits) => {
    try {
      return Array.isArray(item) && !tagOf ? readPacket(item, digits) : readNode(item, digits);
    } catch (cause) {
      // A getter has thrown, or the value nests deeper than the stack.
      return Object.assign(new Problem(`it cannot be read: ${messageOf(cause)}`), { cause });
    }
  };
}

/** Reads `{ tag, value }`. As JSON that is our own stored format, which is read strictly. */
function entryReader<V>(table: Table<V>, maker: Maker): Reader<Node<V>> {
  const adopters: Adopter[] = [];
  const refuse = (entry: unknown, mend = ''): Fault => new Fault('{ tag, value }', entry, mend);
  return (item, digits) => {
    const entry = asObject(item);
    if (entry === undefined) return refuse(item);
    if (!('tag' in entry && 'value' in entry)) {
      return refuse(
        entry,
        'If another key says what it is, pass that key as tagField. If none does, pass a function as tagOf.',
      );
    }
    if (Object.keys(entry).length !== 2) {
      return refuse(
        entry,
        "To pass over further keys, pass tagField: 'tag' and valueField: 'value'.",
      );
    }
    const slot = table.find(entry.tag);
    if (!slot) return table.unknown(entry.tag);
    const { rules, index } = slot;
    const read = (adopters[index] ??=
      maker === 'JSON' ? rules.decode : adopter(rules, { maker, foreign: false }));
    return toNode(slot, read(keepDigits(rules, entry.value, partOf(digits, 'value'))));
  };
}

/** Reads what others wrote: the tag is where they chose, and there is more than a record lists. */
function foreignReader<V>(
  table: Table<V>,
  options: ObjectOptions<V>,
  maker: Maker,
): Reader<Node<V>> {
  const { tagField, valueField, tagOf } = options;
  const manner = { maker, foreign: true };
  const adopters: Adopter[] = [];

  function readValue(slot: Slot, holder: unknown, digits: unknown): Node<V> | Fault {
    const { rules, index } = slot;
    const ownKey = valueField === undefined ? tagField : undefined;
    const read = (adopters[index] ??= adopter(rules, manner, ownKey));
    // A tag with no value is all that such an item has to say.
    let value = rules.sort === 'null' ? null : holder;
    if (valueField !== undefined) {
      const object = asObject(holder);
      if (object === undefined) return notKeyed(valueField, holder).under(slot.tag);
      if (hasKey(object, valueField)) value = object[valueField];
      else if (rules.sort === 'null' || rules.sort === 'optional') value = null;
      else return lacking('valueField', valueField, object).under(slot.tag);
    }
    if (digits !== undefined) value = keepDigits(rules, value, partOf(digits, valueField));
    return toNode(slot, read(value));
  }

  if (tagOf) {
    return (item, digits) => {
      const slot = slotBy(table, tagOf, item);
      return slot === null || slot instanceof Fault ? slot : readValue(slot, item, digits);
    };
  }
  const key = tagField ?? '';
  const tags = tagTexts(table, options.tags);
  return (item, digits) => {
    const object = asObject(item);
    if (object === undefined) return notKeyed(key, item);
    const tag = object[key];
    const text = typeof tag === 'string' ? tag : numberAsTag(object, key, partOf(digits, key));
    if (typeof text !== 'string') return text;
    const slot = tags.read(text, object);
    if (!(slot instanceof Fault)) return slot && readValue(slot, object, digits);
    const mend = 'Map it with tags: to a tag, or to null to pass it over.';
    return 'cause' in slot ? slot : new Fault(slot.expected, tag, mend);
  };
}

function slotBy<V>(
  table: Table<V>,
  tagOf: (item: unknown) => unknown,
  item: unknown,
): Slot | Fault | null {
  return attempt('an item that tagOf can read', item, () => {
    const tag = tagOf(item);
    if (tag === null) return null;
    return (
      table.find(typeof tag === 'number' ? String(tag) : tag) ??
      new Problem(
        `tagOf gave ${show(tag)} for ${show(item)}. It must give one of the tags ${showAll(table.tags)}, or null to pass the item over.`,
      )
    );
  });
}

/** A number counts as its text, if it is exact. */
function numberAsTag(
  object: Record<string, unknown>,
  key: string,
  digits: unknown,
): string | Fault {
  const tag = object[key];
  if (typeof tag === 'bigint') return String(tag);
  if (typeof tag === 'number') {
    const rounded = typeof digits === 'string' && hidesFraction(tag, digits);
    if (!rounded && !(Math.abs(tag) > Number.MAX_SAFE_INTEGER)) return String(tag);
    return new Problem('the tag is a number too long to be exact. It must be in quotes.').at(key);
  }
  return Object.hasOwn(object, key)
    ? new Fault('text or a number as the tag', tag).at(key)
    : lacking('tagField', key, object, ' If no key says what it is, pass a function as tagOf.');
}

const partOf = (digits: unknown, key: string | undefined): unknown =>
  key === undefined ? digits : isObject(digits) ? digits[key] : undefined;

const notKeyed = (key: string, item: unknown): Fault =>
  new Fault(`an object with the key ${show(key)}`, item);

function lacking(option: string, key: string, object: object, mend = ''): Fault {
  const keys = Object.keys(object);
  const has = keys.length > 0 ? `only ${showAll(keys)}` : 'no keys';
  return new Problem(`${option} is ${show(key)}, but the object has ${has}.${mend}`);
}
