import type { List } from '../chain/list.js';
import { isObject } from '../helpers/objects.js';
import { showAll } from '../helpers/show.js';
import { Issue, mismatch } from '../kind/issue.js';
import type { Table } from '../kind/table.js';
import type { Branch, Grammar } from './grammar.js';

/** Appends the nodes that would parse as `value`. Returns an issue if there are none such. */
export function appendGroup<V>(
  table: Table<V>,
  list: List<V>,
  root: Grammar,
  whole: unknown,
): Issue | undefined {
  function write(grammar: Grammar, value: unknown): Issue | undefined {
    switch (grammar.type) {
      case 'tag': {
        const node = table.check(grammar.tag, value);
        if (node instanceof Issue) return node;
        list.append(node);
        return undefined;
      }
      case 'sequence':
        return write(grammar.body, value);
      case 'optional':
        return value === null ? undefined : write(grammar.body, value);
      case 'many':
        return writeItems(grammar, value);
      case 'fields':
      case 'anyOrder':
        return writeFields(grammar.branches, value);
      case 'choice': {
        const names = grammar.branches.map(([name]) => name);
        if (!isObject(value)) return mismatch('{ tag, value }', value);
        const chosen = grammar.branches.find(([name]) => name === value.tag);
        if (!chosen) return mismatch(`one of ${showAll(names)}`, value.tag).at('tag');
        return unknownKey(value, ['tag', 'value']) ?? write(chosen[1], value.value)?.at('value');
      }
    }
  }

  function writeItems(
    { body, min, max }: Grammar & { type: 'many' },
    value: unknown,
  ): Issue | undefined {
    if (!Array.isArray(value)) return mismatch('an array', value);
    if (value.length < min) return mismatch(`a length of at least ${min}`, value.length);
    if (value.length > max) return mismatch(`a length of at most ${max}`, value.length);
    for (const [index, item] of value.entries()) {
      const issue = write(body, item);
      if (issue) return issue.at(index);
    }
    return undefined;
  }

  function writeFields(fields: readonly Branch[], value: unknown): Issue | undefined {
    const names = fields.map(([name]) => name);
    if (!isObject(value) || Array.isArray(value)) {
      return mismatch(`an object with the fields ${showAll(names)}`, value);
    }
    for (const [name, field] of fields) {
      const issue = write(field, value[name]);
      if (issue) return issue.at(name);
    }
    return unknownKey(value, names);
  }

  return write(root, whole);
}

function unknownKey(value: Record<string, unknown>, names: readonly string[]): Issue | undefined {
  const name = Object.keys(value).find((key) => !names.includes(key));
  if (name === undefined) return undefined;
  return mismatch('no such field', value[name], 'The shape has no node for it.').at(name);
}
