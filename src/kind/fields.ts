// What all the readers and writers of records and lists share.
import { isValidDate } from '../helpers/builtins.js';
import { showAll } from '../helpers/show.js';
import { Fault } from './fault.js';
import type { Field, Fields } from './kind.js';

const MEND =
  "Give kind.record the option extra: 'drop' to keep only its fields, or extra: 'refuse' to stop such a value at the door.";

/**
 * Whether an object has just these fields, in this order, each a plain scalar that fits. Most do,
 * and `for…in` reads them far faster than a look-up by name. `false` only means "look closer".
 */
export function fitsAsDeclared(fields: Fields, source: Record<string, unknown>): boolean {
  let count = 0;
  for (const name in source) {
    const field = fields[count++];
    if (field === undefined || field.name !== name) return false;
    if (!isPlainScalar(field, source[name])) return false;
  }
  return count === fields.length;
}

/** Whether a value fits its field at a glance. Such a value is also its own JSON, or a `Date`. */
export function isPlainScalar({ sort, optional, choices }: Field, value: unknown): boolean {
  if (typeof value === 'number') {
    return sort === 'float'
      ? Number.isFinite(value)
      : sort === 'int' && Number.isSafeInteger(value);
  }
  if (typeof value === 'string') return sort === 'string' || choices?.has(value) === true;
  if (typeof value === 'boolean') return sort === 'boolean';
  if (value === null) return optional;
  return sort === 'date' && isValidDate(value);
}

/** An object to copy and fill. As it owns each name, assigning to `__proto__` is safe too. */
export function blankRecord(fields: readonly { name: string }[]): Record<string, unknown> {
  return Object.fromEntries(fields.map(({ name }) => [name, null]));
}

/** The fault of a value that is no record at all. */
export function notRecord(fields: Fields, value: unknown): Fault {
  return new Fault(`an object with the fields ${showAll(fields.map(({ name }) => name))}`, value);
}

/** The fault of a field that a record does not list. */
export function furtherField(name: string, value: unknown, extra: string | undefined): Fault {
  return new Fault('no such field', value, mendFor(extra)).at(name);
}

export function mendFor(extra: string | undefined): string {
  return extra === 'refuse'
    ? "The record has extra: 'refuse'; 'drop' keeps only its fields."
    : MEND;
}

/** A new array of each item's result, or the first fault, with its index. */
export function mapItems<T>(items: readonly T[], convert: (item: T) => unknown): unknown[] | Fault {
  const results: unknown[] = [];
  for (const item of items) {
    const result = convert(item);
    if (result instanceof Fault) return result.at(results.length);
    results.push(result);
  }
  return results;
}
