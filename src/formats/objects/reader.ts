// The one reader of plain values, whether a binary decoder or `JSON.parse` has made them. It finds an
// item's tag and value, and `values.ts` reads the value.
import type { Parcel } from '../../chain/feed.js';
import { hasKey, isObject } from '../../helpers/objects.js';
import { messageOf, show, showAll } from '../../helpers/show.js';
import { adopter, type Adopter } from '../../kind/adopt.js';
import { attempt } from '../../kind/conversions.js';
import { hidesFraction, keepDigits } from '../../kind/digits.js';
import { Fault } from '../../kind/fault.js';
import { toNode, type Slot, type Table } from '../../kind/table.js';
import type { Node } from '../../node.js';
import { Problem } from '../problem.js';
import { tagTexts } from '../tags.js';
import type { ObjectOptions } from './options.js';
import { mannerOf, type Maker } from './values.js';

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
  return (entry, digits) => {
    if (!isObject(entry) || Array.isArray(entry)) return refuse(entry);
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
      maker === 'JSON' ? rules.decode : adopter(rules, mannerOf(maker, false)));
    return toNode(slot, read(keepDigits(rules, entry.value, partOf(digits, 'value'))));
  };
}

/** Reads what others wrote: the tag is where they chose, and there is more than a record lists. */
function foreignReader<V>(
  table: Table<V>,
  options: ObjectOptions<V>,
  maker: Maker,
): Reader<Node<V>> {
  const { tagField, valueField } = options;
  const slotOf = slotFinder(table, options);
  const manner = mannerOf(maker, true);
  const adopters: Adopter[] = [];
  return (item, digits) => {
    const slot = slotOf(item, digits);
    if (slot === null || slot instanceof Fault) return slot;
    const { rules, index } = slot;
    let value = item;
    if (valueField === undefined) {
      // A tag with no value is all that such an item has to say.
      if (rules.sort === 'null') value = null;
    } else if (!isObject(item)) {
      return new Fault(`an object with the key ${show(valueField)}`, item).under(slot.tag);
    } else if (hasKey(item, valueField)) {
      value = item[valueField];
    } else if (rules.sort === 'null' || rules.sort === 'optional') value = null;
    else return lacking('valueField', valueField, item).under(slot.tag);

    const read = (adopters[index] ??= adopter(
      rules,
      manner,
      valueField === undefined ? tagField : undefined,
    ));
    if (digits !== undefined) value = keepDigits(rules, value, partOf(digits, valueField));
    return toNode(slot, read(value));
  };
}

function slotFinder<V>(table: Table<V>, options: ObjectOptions<V>): Reader<Slot> {
  const { tagField = '', tagOf } = options;
  if (tagOf) {
    const expected = `an item to which tagOf gives one of the tags ${showAll(table.tags)}`;
    return (item) =>
      attempt(expected, item, () => {
        const tag: unknown = tagOf(item);
        if (tag === null) return null;
        const slot = table.find(typeof tag === 'number' ? String(tag) : tag);
        return (
          slot ??
          new Fault(expected, item, `It gave ${show(tag)}. To pass an item over, give null.`)
        );
      });
  }

  const tags = tagTexts(table, options.tags);
  return (item, digits) => {
    if (!isObject(item) || Array.isArray(item)) {
      return new Fault(`an object with the key ${show(tagField)}`, item);
    }
    const tag = item[tagField];
    if (typeof tag === 'number') {
      const written = partOf(digits, tagField);
      const rounded = typeof written === 'string' && hidesFraction(tag, written);
      if (rounded || Math.abs(tag) > Number.MAX_SAFE_INTEGER) {
        return new Problem('the tag is a number too long to be exact. It must be in quotes.').at(
          tagField,
        );
      }
    } else if (typeof tag !== 'string' && typeof tag !== 'bigint') {
      return Object.hasOwn(item, tagField)
        ? new Fault('text or a number as the tag', tag).at(tagField)
        : lacking(
            'tagField',
            tagField,
            item,
            ' If no key says what it is, pass a function as tagOf.',
          );
    }
    const slot = tags.read(typeof tag === 'string' ? tag : String(tag), item);
    if (!(slot instanceof Fault) || 'cause' in slot) return slot;
    return new Fault(slot.expected, tag, 'Map it with tags: to a tag, or to null to pass it over.');
  };
}

const partOf = (digits: unknown, key: string | undefined): unknown =>
  key === undefined ? digits : isObject(digits) ? digits[key] : undefined;

function lacking(option: string, key: string, item: object, mend = ''): Fault {
  // The keys of bytes or a Map would say nothing.
  const has =
    Symbol.iterator in item ? `is ${show(item)}` : `has only ${showAll(Object.keys(item))}`;
  return new Problem(`${option} is ${show(key)}, but the object ${has}.${mend}`);
}
