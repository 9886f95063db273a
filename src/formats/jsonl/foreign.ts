// Objects that others wrote: the tag is in a field of their choice, and there is more in them than
// a record lists.
import { isObject } from '../../helpers/objects.js';
import { show, showAll } from '../../helpers/show.js';
import { keepDigits } from '../../kind/digits.js';
import { Fault } from '../../kind/fault.js';
import type { Fields, Rules } from '../../kind/kind.js';
import { mapItems } from '../../kind/list.js';
import { required } from '../../kind/optional.js';
import { blankRecord, furtherField, isPlainScalar, notRecord } from '../../kind/record.js';
import { toNode, type Table } from '../../kind/table.js';
import type { Node } from '../../node.js';
import { Problem } from '../problem.js';
import { tagTexts } from '../tags.js';
import type { JsonLinesOptions } from './options.js';

/** Reads one parsed object. `digits` is its twin with exact numbers; `null` passes it over. */
export type ObjectReader<V> = (object: unknown, digits: unknown) => Node<V> | Fault | null;

/** Gives a kind's value for parsed JSON, or a `Fault`. */
type Adopter = (json: unknown) => unknown;

export function foreignReader<V>(
  table: Table<V>,
  tagField: string,
  options: JsonLinesOptions<V>,
): ObjectReader<V> {
  const { valueField } = options;
  const tags = tagTexts(table, options.tags);
  const adopters = table.slots.map(({ rules }) =>
    // A tag with no value is all that such an object has to say.
    valueField === undefined && rules.sort === 'null'
      ? () => null
      : adopter(rules, valueField === undefined ? tagField : undefined),
  );

  return (object, digits) => {
    if (!isObject(object) || Array.isArray(object)) {
      return new Fault(`an object with the key ${show(tagField)}`, object);
    }
    const tag = object[tagField];
    if (typeof tag !== 'string' && typeof tag !== 'number') {
      if (Object.hasOwn(object, tagField)) {
        return new Fault('text or a number as the tag', tag).at(tagField);
      }
      return new Problem(
        `tagField is ${show(tagField)}, but the object has only ${showAll(Object.keys(object))}.`,
      );
    }
    if (typeof tag === 'number' && Math.abs(tag) > Number.MAX_SAFE_INTEGER) {
      return new Problem('the tag is a number too long to be exact. It must be in quotes.').at(
        tagField,
      );
    }
    const slot = tags.read(String(tag), object);
    if (slot === null) return null;
    if (slot instanceof Fault) {
      return 'cause' in slot
        ? slot
        : new Fault(slot.expected, tag, 'Map it with tags: to a tag, or to null to pass it over.');
    }

    let json: unknown = object;
    if (valueField !== undefined) {
      if (Object.hasOwn(object, valueField)) json = object[valueField];
      else if (slot.rules.sort === 'null' || slot.rules.sort === 'optional') json = null;
      else {
        return new Problem(
          `valueField is ${show(valueField)}, but the object has only ${showAll(Object.keys(object))}.`,
        ).under(slot.tag);
      }
    }
    if (isObject(digits)) {
      json = keepDigits(slot.rules, json, valueField === undefined ? digits : digits[valueField]);
    }
    return toNode(slot, adopters[slot.index]?.(json));
  };
}

/** Like a kind's `decode`, but it reads text where text is not wanted, and passes over further keys. */
function adopter(rules: Rules, tagField?: string): Adopter {
  const { sort, inner, fields, parse, decode } = rules;
  if (fields) return recordAdopter(rules, fields, tagField);
  if (inner && sort === 'list') {
    const item = adopter(inner);
    return (json) => (Array.isArray(json) ? mapItems(json, item) : new Fault('an array', json));
  }
  if (inner) {
    const present = adopter(inner, tagField);
    const blankIsNull = /^(int|float|bigint|boolean|date)$/.test(required(inner).sort);
    return (json) => (json === null || (blankIsNull && json === '') ? null : present(json));
  }
  if (sort !== 'custom') return (json) => (typeof json === 'string' ? parse(json) : decode(json));
  return (json) => {
    const value = decode(json);
    return value instanceof Fault && typeof json === 'string' ? parse(json) : value;
  };
}

function recordAdopter({ extra }: Rules, fields: Fields, tagField: string | undefined): Adopter {
  const blank = blankRecord(fields);
  const parts = fields.map((field) => ({ field, adopt: adopter(field.rules) }));
  return (json) => {
    if (!isObject(json) || Array.isArray(json)) return notRecord(fields, json);
    if (extra === 'refuse') {
      const name = Object.keys(json).find((key) => key !== tagField && !Object.hasOwn(blank, key));
      if (name !== undefined) return furtherField(name, json[name], extra);
    }
    const record = { ...blank };
    for (const { field, adopt } of parts) {
      const { name } = field;
      let value = json[name];
      if (!isPlainScalar(field, value)) {
        const present = Object.hasOwn(json, name);
        if (!present && field.optional) continue;
        value = adopt(present ? value : undefined);
        if (value instanceof Fault) return value.at(name);
      }
      record[name] = value;
    }
    return record;
  };
}
