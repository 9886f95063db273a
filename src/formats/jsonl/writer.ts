import { isObject } from '../../helpers/objects.js';
import { show } from '../../helpers/show.js';
import { AS_READ_BACK, equal } from '../../kind/equal.js';
import { Fault } from '../../kind/fault.js';
import type { Table } from '../../kind/table.js';
import { tagOf, type Node } from '../../node.js';
import { foreignReader } from './foreign.js';
import type { FieldOptions } from './options.js';

/** Gives the JSON of a node, or why it cannot be written. */
type NodeWriter<V> = (node: Node<V>) => string | Fault;

/** Writes `{"tag":…,"value":…}`, as `toJSON` does. */
export function entryWriter<V>(table: Table<V>): NodeWriter<V> {
  const starts = table.tags.map((tag) => `{"tag":${JSON.stringify(tag)},"value":`);
  return (node) => {
    const { rules, index } = table.slot(node.tag);
    const json = rules.encode(node.value);
    if (json instanceof Fault) return json;
    return `${starts[index]}${typeof json === 'object' || typeof json === 'string' ? JSON.stringify(json) : json}}`;
  };
}

/** Writes the tag under `tagField`, and reads each object back to be sure of it. */
export function foreignWriter<V>(
  table: Table<V>,
  tagField: string,
  { valueField }: FieldOptions,
): NodeWriter<V> {
  const read = foreignReader(table, tagField, { valueField });
  return (node) => {
    const { tag, rules } = table.slot(node.tag);
    const json = rules.encode(node.value);
    if (json instanceof Fault) return json;
    const fields = valueField === undefined ? (json ?? {}) : { [valueField]: json };
    if (!isObject(fields) || Array.isArray(fields)) {
      return new Fault(
        'an object, to hold the tag too',
        node.value,
        'For other values, pass valueField.',
      );
    }
    const text = JSON.stringify({ [tagField]: tag, ...fields });
    const back = read(JSON.parse(text), undefined);
    const isNode = back !== null && !(back instanceof Fault);
    if (isNode && tagOf(back) === tag && equal(node.value, back.value, AS_READ_BACK)) return text;
    const hint = Object.hasOwn(fields, tagField)
      ? `Its own field ${show(tagField)} must hold the tag; else choose another tagField, or pass valueField.`
      : `With ${show(tagField)} in it, it would not. Give its kind that field, or pass valueField.`;
    return new Fault('a value that comes back the same', node.value, hint);
  };
}
