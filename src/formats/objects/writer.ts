import { isObject, isPlain } from '../../helpers/objects.js';
import { show } from '../../helpers/show.js';
import { AS_READ_BACK, equal } from '../../kind/equal.js';
import { blankRecord, mapFields, mapItems, unknownField, unknownKey } from '../../kind/fields.js';
import { Issue, mismatch } from '../../kind/issue.js';
import type { Rules, ScalarShape } from '../../kind/rules.js';
import type { Table } from '../../kind/table.js';
import { tagOf, type Node } from '../../node.js';
import type { FieldOptions } from './options.js';
import { itemReader } from './reader.js';
import type { Producer } from './values.js';

/** Gives the item of a node, which is read back to be sure of it; or why there can be none. */
export function itemWriter<V>(
  table: Table<V>,
  { tagField, valueField, tagKeys }: FieldOptions,
  producer: Producer,
): (node: Node<V>) => Record<string, unknown> | Issue {
  const read = itemReader(table, { tagField, valueField, tagKeys }, producer);
  return (node) => {
    const { tag, rules } = table.slot(node.tag);
    const form = producer === 'JSON' ? rules.encode(node.value) : plainForm(rules, node.value);
    if (form instanceof Issue) return form;
    const key = tagKeys ? tag : tagField === undefined ? 'value' : valueField;
    const fields = key === undefined ? (form ?? {}) : { [key]: form };
    if (!isObject(fields) || !isPlain(fields)) {
      const hint = 'For other values, pass valueField.';
      return mismatch('an object, to hold the tag too', node.value, hint);
    }
    const item = tagKeys ? fields : { [tagField ?? 'tag']: tag, ...fields };
    const back = read(item);
    const isNode = back !== null && !(back instanceof Issue) && !Array.isArray(back);
    if (isNode && tagOf(back) === tag && equal(node.value, back.value, AS_READ_BACK)) return item;

    let hint = isNode
      ? `It would read as ${show(back.value)}.`
      : (back instanceof Issue && back.describe()) || '';
    if (
      key === undefined &&
      Object.hasOwn(fields, tagField ?? '') &&
      item[tagField ?? ''] !== tag
    ) {
      hint = `Its own field ${show(tagField)} must hold the tag; else choose another tagField, or pass valueField.`;
    } else if (key === undefined && rules.type !== 'record') {
      hint = `With ${show(tagField)} in it, it would not. Give its kind that field, or pass valueField.`;
    }
    return mismatch('a value that comes back the same', node.value, hint);
  };
}

/** Like a kind's `encode`, but what a binary encoder knows, such as a date, stays as it is. */
function plainForm(rules: Rules, value: unknown): unknown {
  switch (rules.type) {
    case 'optional':
      return value === null ? null : plainForm(rules.inner, value);
    case 'list':
      if (!Array.isArray(value)) return rules.check(value);
      return mapItems(value, (item) => plainForm(rules.inner, item));
    case 'record': {
      if (!isObject(value)) return rules.check(value);
      const { fields, extra } = rules;
      const blank = blankRecord(fields);
      const unknown = extra === 'drop' ? undefined : unknownKey(value, blank);
      if (unknown !== undefined) return unknownField(unknown, value[unknown], extra);
      return mapFields(fields, blank, ({ name, rules: own }) => plainForm(own, value[name]));
    }
    case 'codec':
      return rules.write(value);
    case 'adapter':
    case 'parser':
      return rules.converts ? rules.encode(value) : rules.check(value, value);
    case 'epoch':
    case 'oneOf':
      return rules.check(value);
    default:
      rules satisfies ScalarShape;
      return rules.check(value);
  }
}
