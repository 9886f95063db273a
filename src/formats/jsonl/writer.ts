import { Issue } from '../../kind/issue.js';
import type { Table } from '../../kind/table.js';
import { isThirdParty, type FieldOptions } from '../../kind/tagging.js';
import type { Node } from '../../node.js';
import { itemWriter } from '../objects/writer.js';

/** Gives the JSON of a node, or why it cannot be written. */
export function jsonWriter<V>(
  table: Table<V>,
  options: FieldOptions = {},
): (node: Node<V>) => string | Issue {
  if (isThirdParty(options)) {
    const write = itemWriter(table, options, 'JSON');
    return (node) => {
      const item = write(node);
      return item instanceof Issue ? item : JSON.stringify(item);
    };
  }
  const starts = table.tags.map((tag) => `{"tag":${JSON.stringify(tag)},"value":`);
  return (node) => {
    const { rules, index } = table.slot(node.tag);
    const json = rules.encode(node.value);
    if (json instanceof Issue) return json;
    return `${starts[index]}${typeof json === 'object' || typeof json === 'string' ? JSON.stringify(json) : json}}`;
  };
}
