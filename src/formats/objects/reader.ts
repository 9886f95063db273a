// The one reader of plain values, whether a binary decoder or `JSON.parse` has made them. It finds an
// item's tag and value, and `coerce.ts` reads the value.
import type { ParsedRecord } from '../../chain/feed.js';
import { memoize } from '../../helpers/memoize.js';
import { hasKey, isObject } from '../../helpers/objects.js';
import { messageOf, show, showAll } from '../../helpers/show.js';
import { attempt, customIssue, Issue, mismatch } from '../../kind/issue.js';
import { hidesFraction } from '../../kind/number.js';
import { toNode, type Slot, type Table } from '../../kind/table.js';
import { isThirdParty, NESTED_OPTIONS_HINT, type FieldOptions } from '../../kind/tagging.js';
import type { Node } from '../../node.js';
import { tagsIn } from '../parse-error.js';
import { tagTexts } from '../tags.js';
import { nodeReader } from './coerce.js';
import { keySlots } from './keys.js';
import { nestedReader } from './nested.js';
import type { ObjectOptions } from './options.js';
import { PacketBuilder } from './packet.js';
import { isUnsent, sentKeys } from './presence.js';
import { asObject, mapKeysHint, withoutLong } from './spellings.js';
import type { DecodeOptions, Producer } from './values.js';

/** `digits` is the twin of parsed JSON, with exact numbers. `null` skips the item. */
type Reader<V> = (item: unknown, digits?: unknown) => ParsedRecord<V> | Issue | null;

/** What to do about an item whose tag is not found. */
const HINTS = {
  notEntry:
    'If another key says what it is, pass that key as tagField. If its keys are the tags, pass tagKeys: true. Else pass a function as tagOf.',
  moreKeys: "To ignore the other keys, pass tagField: 'tag' and valueField: 'value'.",
  noTagKey: 'To skip such an item, map a key of it to null with tags.',
  noKeys: 'It has no keys. To skip such an item, pass onError.',
  unknownTag: 'Map it with tags: to a tag, or to null to skip it.',
  noTagField: ' If no key says what it is, pass a function as tagOf.',
};

type Hints = typeof HINTS;

/** The reader's `tags` and `tagOf` do not reach inside a value. */
const NESTED_HINTS: Hints = {
  notEntry: NESTED_OPTIONS_HINT,
  moreKeys: NESTED_OPTIONS_HINT,
  noTagKey: '',
  noKeys: 'It has no keys. In a kind.optional of a kind.entry, {} is null.',
  unknownTag: 'Add it to the kinds of this kind.chain or kind.entry.',
  noTagField: '',
};

function decodingOf(producer: Producer, lenient: boolean): DecodeOptions {
  const decoding: DecodeOptions = {
    producer,
    lenient,
    nestedReader: (rules) =>
      nestedReader(rules, (table) =>
        oneReader(table, lenient ? rules.options : {}, decoding, NESTED_HINTS),
      ),
  };
  return decoding;
}

function oneReader<V>(
  table: Table<V>,
  options: ObjectOptions<V>,
  decoding: DecodeOptions,
  hints: Hints,
): Reader<V> {
  if (options.tagKeys) return keysReader(table, options, decoding, hints);
  if (isThirdParty(options)) return fieldReader(table, options, decoding, hints);
  return entryReader(table, decoding, hints);
}

/** The readers of a table that run no function of the user's, with what each was made for. */
const readersOf = memoize<object, [FieldOptions, Producer, unknown][]>(() => []);

/** Reads an item, or an array of them as a packet. It never throws. */
export function itemReader<V>(
  table: Table<V>,
  options: ObjectOptions<V>,
  producer: Producer,
): Reader<V> {
  const { tagField, valueField, tagKeys, tags, tagOf } = options;
  if (tags !== undefined || tagOf !== undefined) return newItemReader(table, options, producer);
  // A new one costs as much as ten items, and the engine drops its compiled code along with it.
  const readers = readersOf(table);
  for (const [own, by, read] of readers) {
    const isSame =
      own.tagField === tagField && own.valueField === valueField && own.tagKeys === tagKeys;
    // It was made for this table.
    if (isSame && by === producer) return read as Reader<V>;
  }
  const own = { tagField, valueField, tagKeys };
  const read = newItemReader(table, own, producer);
  readers.push([own, producer, read]);
  return read;
}

function newItemReader<V>(
  table: Table<V>,
  options: ObjectOptions<V>,
  producer: Producer,
): Reader<V> {
  const { tagOf } = options;
  const read = oneReader(table, options, decodingOf(producer, isThirdParty(options)), HINTS);

  function readPacket(items: readonly unknown[], digits: unknown): ParsedRecord<V> | Issue | null {
    const packet = new PacketBuilder<V>();
    for (let entry = 0; entry < items.length; entry++) {
      const item = items[entry];
      // The rest of a bad packet is read only for its tags, and a number or the like has none.
      if (packet.isBad && !isObject(item) && typeof item !== 'string') continue;
      const part = read(item, partOf(digits, entry));
      packet.add(part instanceof Issue ? part.inEntry(entry) : part);
    }
    return items.length === 0 ? [] : packet.outcome();
  }

  return (item, digits) => {
    try {
      return Array.isArray(item) && !tagOf ? readPacket(item, digits) : read(item, digits);
    } catch (cause) {
      // A getter has thrown, or the value nests deeper than the stack.
      return customIssue(`it cannot be read: ${messageOf(cause)}`).causedBy(cause);
    }
  };
}

/** Reads `{ tag, value }`. As JSON that is our own stored format, which is read strictly. */
function entryReader<V>(table: Table<V>, decoding: DecodeOptions, hints: Hints): Reader<V> {
  const read = nodeReader(table, decoding);
  function refuse(entry: unknown, hint: string): Issue {
    const tags = isObject(entry) ? tagsIn({ tag: entry.tag }) : [];
    return mismatch('{ tag, value }', entry, hint).costing(tags);
  }
  return (item, digits) => {
    const entry = asObject(item);
    if (entry === undefined) return refuse(item, mapKeysHint(item));
    if (!('tag' in entry && 'value' in entry)) {
      return refuse(entry, hints.notEntry);
    }
    if (Object.keys(entry).length !== 2) {
      return refuse(entry, hints.moreKeys);
    }
    const slot = table.find(entry.tag);
    return slot ? read(slot, entry.value, partOf(digits, 'value')) : table.unknown(entry.tag);
  };
}

/** Reads third-party items whose keys are tags. */
function keysReader<V>(
  table: Table<V>,
  options: ObjectOptions<V>,
  decoding: DecodeOptions,
  hints: Hints,
): Reader<V> {
  const read = nodeReader(table, decoding);
  const slotOf = keySlots(table, options.tags);
  return (item, digits) => {
    // A bare string is a key with no value.
    const isBare = typeof item === 'string';
    const object = (isBare ? { [item]: null } : asObject(item)) ?? {};
    const packet = new PacketBuilder<V>();
    const nulls: string[] = [];
    const keys = sentKeys(object);
    for (const key of keys) {
      const value = object[key];
      const slot = slotOf(key, object);
      if (slot === null || slot instanceof Issue) packet.add(slot);
      else if (slot && isBare && slot.rules.type !== 'null') {
        packet.add(
          customIssue('the tag has no value, which only a kind.null may lack.').under(slot.tag),
        );
      } else if (slot && value !== undefined) {
        const node = read(slot, value, partOf(digits, key));
        if (!(node instanceof Issue)) packet.add(node);
        else if (value === null) nulls.push(slot.tag);
        else if (!isUnsent(object, key, node)) packet.add(node);
      }
    }
    if (packet.parts === 0) {
      const hint =
        mapKeysHint(item) ||
        (keys.length > 0 ? hints.noTagKey : isObject(item) ? hints.noKeys : '');
      const expected = `a value under one of the keys ${showAll(table.tags)}`;
      return mismatch(expected, item, hint).costing(nulls);
    }
    const outcome = packet.outcome();
    return packet.parts === 1 && Array.isArray(outcome) ? (outcome[0] ?? null) : outcome;
  };
}

/** Reads third-party items whose tag lies in a field, or is given by `tagOf`. */
function fieldReader<V>(
  table: Table<V>,
  options: ObjectOptions<V>,
  decoding: DecodeOptions,
  hints: Hints,
): Reader<V> {
  const { tagField, valueField, tagOf } = options;
  const ownKey = valueField === undefined ? tagField : undefined;
  const read = nodeReader(table, decoding, ownKey);

  function readValue(slot: Slot, holder: unknown, digits: unknown): Node<V> | Issue {
    const { type, absent } = slot.rules;
    // A tag with no value is all that such an item has to say.
    if (valueField === undefined) return read(slot, type === 'null' ? null : holder, digits);
    const object = asObject(holder);
    if (object === undefined) return notKeyed(valueField, holder).under(slot.tag);
    if (absent && (object[valueField] === undefined || isUnsent(object, valueField))) {
      return toNode(slot, absent());
    }
    if (hasKey(object, valueField)) {
      const node = read(slot, object[valueField], partOf(digits, valueField));
      const isAbsent = absent && node instanceof Issue && isUnsent(object, valueField, node);
      return isAbsent ? toNode(slot, absent()) : node;
    }
    return toNode(slot, type === 'null' ? null : lacking('valueField', valueField, object));
  }

  if (tagOf) {
    return (item, digits) => {
      const slot = slotBy(table, tagOf, item);
      return slot === null || slot instanceof Issue ? slot : readValue(slot, item, digits);
    };
  }
  const key = tagField ?? '';
  const tags = tagTexts(table, options.tags);
  return (item, digits) => {
    const object = asObject(item);
    if (object === undefined) return notKeyed(key, item);
    const tag = object[key];
    const text =
      typeof tag === 'string' ? tag : numberAsTag(object, key, partOf(digits, key), hints);
    if (typeof text !== 'string') return text;
    const slot = tags.read(text, object);
    if (!(slot instanceof Issue)) return slot && readValue(slot, object, digits);
    const { detail, thrown } = slot;
    return thrown || detail.type !== 'mismatch'
      ? slot
      : mismatch(detail.expected, tag, hints.unknownTag);
  };
}

function slotBy<V>(
  table: Table<V>,
  tagOf: (item: unknown) => unknown,
  item: unknown,
): Slot | Issue | null {
  return attempt('an item that tagOf can read', item, () => {
    const tag = tagOf(item);
    if (tag === null) return null;
    return (
      table.find(typeof tag === 'number' ? String(tag) : tag) ??
      customIssue(
        `tagOf gave ${show(tag)} for ${show(item)}. It must give one of the tags ${showAll(table.tags)}, or null to skip the item.`,
      )
    );
  });
}

/** A boolean counts as its text, and so does a number if it is exact. */
function numberAsTag(
  object: Record<string, unknown>,
  key: string,
  digits: unknown,
  hints: Hints,
): string | Issue {
  const tag = withoutLong(object[key]);
  if (typeof tag === 'bigint' || typeof tag === 'boolean') return String(tag);
  if (typeof tag === 'number') {
    const rounded = typeof digits === 'string' && hidesFraction(tag, digits);
    if (!rounded && !(Math.abs(tag) > Number.MAX_SAFE_INTEGER)) return String(tag);
    return customIssue('the tag is a number too long to be exact. It must be in quotes.').at(key);
  }
  return Object.hasOwn(object, key)
    ? mismatch('text or a number as the tag', tag).at(key)
    : lacking('tagField', key, object, hints.noTagField);
}

const partOf = (digits: unknown, key: string | number): unknown =>
  isObject(digits) ? digits[key] : undefined;

const notKeyed = (key: string, item: unknown): Issue =>
  mismatch(`an object with the key ${show(key)}`, item, mapKeysHint(item));

function lacking(option: string, key: string, object: object, hint = ''): Issue {
  const keys = Object.keys(object);
  const has = keys.length > 0 ? `only ${showAll(keys)}` : 'no keys';
  return customIssue(`${option} is ${show(key)}, but the object has ${has}.${hint}`);
}
