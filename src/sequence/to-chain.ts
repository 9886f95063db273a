import type { List } from '../chain/list.js';
import { isObject } from '../helpers/objects.js';
import { showAll } from '../helpers/show.js';
import { Fault } from '../kind/fault.js';
import type { Table } from '../kind/table.js';
import type { Branch, Grammar } from './grammar.js';

/** Appends the nodes that would parse as `value`. Returns a fault if there are none such. */
export function appendGroup<V>(
  table: Table<V>,
  list: List<V>,
  root: Grammar,
  whole: unknown,
): Fault | undefined {
  function write(grammar: Grammar, value: unknown): Fault | undefined {
    switch (grammar.type) {
      case 'tag': {
        const node = table.check(grammar.tag, value);
        if (node instanceof Fault) return node;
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
        if (!isObject(value)) return new Fault('{ tag, value }', value);
        const chosen = grammar.branches.find(([name]) => name === value.tag);
        if (!chosen) return new Fault(`one of ${showAll(names)}`, value.tag).at('tag');
        return unknownKey(value, ['tag', 'value']) ?? write(chosen[1], value.value)?.at('value');
      }
    }
  }

  function writeItems(
    { body, min, max }: Grammar & { type: 'many' },
    value: unknown,
  ): Fault | undefined {
    if (!Array.isArray(value)) return new Fault('an array', value);
    if (value.length < min) return new Fault(`a length of at least ${min}`, value.length);
    if (value.length > max) return new Fault(`a length of at most ${max}`, value.length);
    for (const [index, item] of value.entries()) {
      const fault = write(body, item);
      if (fault) return fault.at(index);
    }
    return undefined;
  }

  function writeFields(fields: readonly Branch[], value: unknown): Fault | undefined {
    const names = fields.map(([name]) => name);
    if (!isObject(value) || Array.isArray(value)) {
      return new Fault(`an object with the fields ${showAll(names)}`, value);
    }
    for (const [name, field] of fields) {
      const fault = write(field, value[name]);
      if (fault) return fault.at(name);
    }
    return unknownKey(value, names);
  }

  return write(root, whole);
}

function unknownKey(value: Record<string, unknown>, names: readonly string[]): Fault | undefined {
  const name = Object.keys(value).find((key) => !names.includes(key));
  if (name === undefined) return undefined;
  return new Fault('no such field', value[name], 'The shape has no node for it.').at(name);
}
