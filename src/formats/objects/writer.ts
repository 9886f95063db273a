import { show } from '../../helpers/show.js';
import { AS_READ_BACK, equal } from '../../kind/equal.js';
import { Issue, mismatch } from '../../kind/issue.js';
import { Table } from '../../kind/table.js';
import { isThirdParty, type FieldOptions } from '../../kind/tagging.js';
import { tagOf, type Node } from '../../node.js';
import { itemOf, type Item, type Target } from './forms.js';
import { itemReader } from './reader.js';
import type { Producer } from './values.js';

/** Gives the item of a node, which is read back to be sure of it; or why there can be none. */
export function itemWriter<V>(
  table: Table<V>,
  { tagField, valueField, tagKeys }: FieldOptions,
  producer: Producer,
): (node: Node<V>) => Item | Issue {
  const options = { tagField, valueField, tagKeys };
  const read = itemReader(table, options, producer);
  const target: Target = `${producer === 'JSON' ? 'JSON' : 'encoder'}, ${isThirdParty(options) ? 'third-party' : 'own'}`;
  return (node) => {
    const { tag, rules } = table.slot(node.tag);
    const item = itemOf(tag, rules, node.value, options, target);
    if (item instanceof Issue) return item;
    const back = read(item);
    const isNode = back !== null && !(back instanceof Issue) && !Array.isArray(back);
    if (isNode && tagOf(back) === tag && equal(node.value, back.value, AS_READ_BACK)) return item;

    let hint = isNode
      ? `It would read as ${show(back.value)}.`
      : (back instanceof Issue && back.describe()) || '';
    const holdsTag = tagField !== undefined && valueField === undefined;
    if (holdsTag && Object.hasOwn(item, tagField) && item[tagField] !== tag) {
      hint = `Its own field ${show(tagField)} must hold the tag; else choose another tagField, or pass valueField.`;
    } else if (holdsTag && rules.type !== 'record') {
      hint = `With ${show(tagField)} in it, it would not. Give its kind that field, or pass valueField.`;
    }
    return mismatch('a value that round-trips', node.value, hint);
  };
}
