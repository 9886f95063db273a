// Quick ways for lines that are plainly good. They leave all else, and every error, to the general reader.
import { isObject } from '../../helpers/objects.js';
import { parseJson } from '../../helpers/text.js';
import { Fault } from '../../kind/fault.js';
import type { Field, Fields } from '../../kind/kind.js';
import { blankRecord, fitsAsDeclared, isPlainScalar } from '../../kind/record.js';
import { toNode, type Table } from '../../kind/table.js';
import { createNode, type Node } from '../../node.js';
import { tagTexts } from '../tags.js';
import type { JsonLinesOptions } from './options.js';

const AS_WRITTEN = /^\{"tag":"([\w $.-]*)","value":(.*)\}$/;

/** Parses only the value of a good line that is laid out as we write it, which halves the time. */
export function readAsWritten<V>(table: Table<V>, text: string): Node<V> | undefined {
  const parts = AS_WRITTEN.exec(text);
  const slot = parts && table.find(parts[1]);
  const json = slot ? parseJson(parts[2] ?? '') : undefined;
  if (!slot || json === undefined) return undefined;
  const { fields, decode } = slot.rules;
  // Nobody else holds this object, so it needs no copy.
  if (fields && isObject(json) && !Array.isArray(json) && fitsAsDeclared(fields, json)) {
    return createNode(slot.tag, json);
  }
  const node = toNode<V>(slot, decode(json));
  return node instanceof Fault ? undefined : node;
}

/** With `tagField`, reads a parsed object whose fields are all scalars that need no conversion. */
export function flatReader<V>(
  table: Table<V>,
  { tagField, valueField, tags }: JsonLinesOptions<V>,
): ((json: unknown) => Node<V> | undefined) | undefined {
  if (tagField === undefined || valueField !== undefined || typeof tags === 'function') {
    return undefined;
  }
  const texts = tagTexts(table, tags);
  const plans = new Map<unknown, { tag: string; fields: Fields; blank: Record<string, unknown> }>();
  for (const slot of table.slots) {
    const { fields, extra } = slot.rules;
    const text = texts.write(slot);
    if (fields && extra !== 'refuse' && texts.read(text, {}) === slot) {
      plans.set(text, { tag: slot.tag, fields, blank: blankRecord(fields) });
    }
  }

  return (json) => {
    if (!isObject(json) || Array.isArray(json)) return undefined;
    const plan = plans.get(json[tagField]);
    if (plan === undefined) return undefined;
    const { tag, fields, blank } = plan;
    const record = { ...blank };
    for (let at = 0; at < fields.length; at++) {
      // It is within the array.
      const field = fields[at] as Field;
      const value = json[field.name];
      if (!isPlainScalar(field, value)) return undefined;
      record[field.name] = value;
    }
    return createNode(tag, record);
  };
}
