// The rule for a record's fields, which every reader and writer of records follows.
import { typeName } from '../helpers/builtins.js';
import { hasKey, isPlain } from '../helpers/objects.js';
import { showAll } from '../helpers/show.js';
import { Issue, mismatch } from './issue.js';
import { isUnsent } from './presence.js';
import type { Field, Fields, RecordShape, Rules } from './rules.js';

/** Gives a kind's value for what is given, or an `Issue`. */
export type Read = (given: unknown) => unknown;

type Holder = Record<string, unknown>;

/** How the fields of a record are read. */
export interface Reading {
  readonly readerOf: (rules: Rules, tagField?: string) => Read;
  /** In third-party data, a decoder may say that an inherited default was not sent. */
  readonly lenient?: boolean;
  /** Whether unknown fields are ignored where the record does not say. */
  readonly ignoresUnknown?: boolean;
  /** A key that is not one too many. */
  readonly tagField?: string | undefined;
}

/** Makes a new record of an object's fields, each read by its kind. */
export function recordReader(
  shape: Omit<RecordShape, 'type'>,
  reading: Reading,
): (source: Holder) => unknown {
  const { fields, extra } = shape;
  const { readerOf, lenient, ignoresUnknown, tagField } = reading;
  const blank = blankRecord(fields);
  const readers = fields.map((field) => ({ ...field, read: readerOf(field.rules) }));
  return (source) => {
    const unknown = refusesUnknown(shape, ignoresUnknown) && unknownKey(source, blank, tagField);
    if (typeof unknown === 'string') return unknownField(unknown, source[unknown], extra);
    if (!isPlain(source) && isOtherThing(source, fields, tagField)) {
      return notRecord(fields, source);
    }
    return mapFields(readers, blank, ({ name, rules: { absent }, read }) => {
      // What every object inherits, such as `constructor`, is no field.
      const given =
        name in Object.prototype && !Object.hasOwn(source, name) ? undefined : source[name];
      return absent && isAbsent(source, name, given, lenient) ? absent() : read(given);
    });
  };
}

/** Whether an object has no value under a key, though reading it may give one. */
export function isAbsent(source: Holder, key: string, given: unknown, lenient = false): boolean {
  return given === undefined || (lenient && isUnsent(source, key));
}

export const refusesUnknown = (
  { extra }: Pick<RecordShape, 'extra'>,
  ignoresUnknown = false,
): boolean => extra === 'refuse' || (extra === undefined && !ignoresUnknown);

/** The first key of an object that a blank record lacks. */
export const unknownKey = (source: Holder, blank: Holder, but?: string): string | undefined =>
  Object.keys(source).find((key) => key !== but && !Object.hasOwn(blank, key));

/** A date, a Set, or a decoder's own wrapper would pass for a record whose fields are all absent. */
function isOtherThing(instance: Holder, fields: Fields, tagField: string | undefined): boolean {
  const lacking = fields.filter(({ name }) => !hasKey(instance, name)).length;
  if (lacking === 0) return false;
  if (typeName(instance) !== 'Object') return true;
  return lacking === fields.length && unknownKey(instance, {}, tagField) !== undefined;
}

/** An object to copy and fill. As it owns each name, assigning to `__proto__` is safe too. */
export function blankRecord(fields: readonly { name: string }[]): Holder {
  return Object.fromEntries(fields.map(({ name }) => [name, null]));
}

/** A new record of each field's result, or the first issue, with its name. */
export function mapFields<F extends Field>(
  fields: readonly F[],
  blank: Holder,
  valueOf: (field: F) => unknown,
): Holder | Issue {
  const record = { ...blank };
  for (const field of fields) {
    const value = valueOf(field);
    if (value instanceof Issue) return value.at(field.name);
    record[field.name] = value;
  }
  return record;
}

/** A new array of each item's result, or the first issue, with its index. */
export function mapItems<T>(items: readonly T[], convert: (item: T) => unknown): unknown[] | Issue {
  // A copy has its final size at once. An array that grows takes more than twice that on the way.
  const results: unknown[] = Array.from(items);
  for (let at = 0; at < items.length; at++) {
    // It is within the array.
    const result = convert(items[at] as T);
    if (result instanceof Issue) return result.at(at);
    results[at] = result;
  }
  return results;
}

/** The issue of a value that is no record at all. */
export function notRecord(fields: Fields, value: unknown, hint?: string): Issue {
  const names = showAll(fields.map(({ name }) => name));
  return mismatch(`an object with the fields ${names}`, value, hint);
}

/** The issue of a field that a record does not list. */
export function unknownField(name: string, value: unknown, extra: string | undefined): Issue {
  return mismatch('no such field', value, unknownFieldHint(extra)).at(name);
}

export function unknownFieldHint(extra: string | undefined): string {
  return extra === 'refuse'
    ? "The record has extra: 'refuse'; 'drop' keeps only its fields."
    : "Give kind.record the option extra: 'drop' to keep only its fields, or extra: 'refuse' to reject such a value when it is added.";
}
