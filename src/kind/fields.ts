// The rule for a record's fields, which every reader and writer of records follows.
import { typeName } from '../helpers/builtins.js';
import { hasKey, isPlain } from '../helpers/objects.js';
import { showAll } from '../helpers/show.js';
import { Issue, mismatch } from './issue.js';
import type { Field, Fields, RecordShape, Rules } from './rules.js';

/** Gives a kind's value for what is given, or an `Issue`. */
export type Read = (given: unknown) => unknown;

type Holder = Record<string, unknown>;

/** How the fields of a record are read. */
export interface Reading {
  readonly readerOf: (rules: Rules, tagField?: string) => Read;
  /** Whether a field that may be absent was not sent. It is asked again if its kind refuses it. */
  readonly isUnsent?: ((source: Holder, name: string, refusal?: Issue) => boolean) | undefined;
  /** Whether unknown fields are ignored where the record does not say. */
  readonly ignoresUnknown?: boolean;
  /** Whether the source is a value that is held, of which no field may be absent. */
  readonly isWriting?: boolean;
  /** A key that is not one too many. */
  readonly tagField?: string | undefined;
}

/**
 * Makes a new record of an object's fields, each read by its kind. `open` gives that object for what is
 * given. It is one call with a plain loop, as each takes stack at every level of a nested value.
 */
export function recordReader(
  { fields, extra }: Omit<RecordShape, 'type'>,
  { readerOf, isUnsent, ignoresUnknown, isWriting, tagField }: Reading,
  open: (given: unknown) => Holder | Issue,
): Read {
  // They are made at the first use, as a kind may be made anew for each request.
  let blank: Holder | undefined;
  let readers: Read[] | undefined;

  function sourceOf(given: unknown): Holder | Issue {
    blank ??= blankRecord(fields);
    readers ??= fields.map(({ rules }) => readerOf(rules));
    const source = open(given);
    if (source instanceof Issue || isWriting) return source;
    const unknown =
      refusesUnknown({ extra }, ignoresUnknown) && unknownKey(source, blank, tagField);
    if (typeof unknown === 'string') return unknownField(unknown, source[unknown], extra);
    return isPlain(source) || !isOtherThing(source, fields, tagField)
      ? source
      : notRecord(fields, source);
  }

  return (given) => {
    const source = sourceOf(given);
    if (source instanceof Issue) return source;
    const record = { ...blank };
    for (let at = 0; at < fields.length; at++) {
      // Both have this index.
      const { name, rules } = fields[at] as Field;
      // What every object inherits, such as `constructor`, is no field.
      let value =
        !isWriting && name in Object.prototype && !Object.hasOwn(source, name)
          ? undefined
          : source[name];
      const absent = isWriting ? undefined : rules.absent;
      if (absent && (value === undefined || isUnsent?.(source, name))) value = absent();
      else {
        value = (readers?.[at] as Read)(value);
        if (absent && value instanceof Issue && isUnsent?.(source, name, value)) value = absent();
      }
      if (value instanceof Issue) return value.at(name);
      record[name] = value;
    }
    return record;
  };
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

/** Makes a new array of each item's result. `open` gives the items, if what is given has some. */
export function listReader(
  read: Read,
  open: (given: unknown) => readonly unknown[] | undefined,
): Read {
  return (given) => {
    const items = open(given);
    if (!items) return mismatch('an array', given);
    // A copy has its final size at once. An array that grows takes more than twice that on the way.
    const results = Array.from(items);
    for (let at = 0; at < results.length; at++) {
      const result = read(results[at]);
      if (result instanceof Issue) return result.at(at);
      results[at] = result;
    }
    return results;
  };
}

export const asArray = (given: unknown): readonly unknown[] | undefined =>
  Array.isArray(given) ? given : undefined;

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
