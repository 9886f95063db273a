import { isObject, isPlain } from '../helpers/objects.js';
import { assertChoice, optionsOrIndex } from '../helpers/usage.js';
import { composite, type Conversion } from './composite.js';
import {
  blankRecord,
  notRecord,
  recordReader,
  refusesUnknown,
  unknownField,
  unknownFieldHint,
  unknownKey,
  type Read,
} from './fields.js';
import { Issue, mismatch } from './issue.js';
import { fieldsOf, type Infer, type Kind } from './kind.js';

/** The options of `kind.record`. */
export interface RecordOptions {
  /**
   * What to do with a field that is not listed: `'drop'` stores a copy without it, and `'refuse'`
   * throws. By default the value is held as it is, but cannot be written.
   */
  extra?: 'drop' | 'refuse' | undefined;
}

/** Objects with these fields. See `extra` for objects that have more, and for class instances. */
export function record<F extends Record<keyof F, Kind<unknown>>>(
  kinds: F,
  options: RecordOptions | number = {},
): Kind<Infer<F>> {
  const { extra } = optionsOrIndex(options, ['extra']);
  assertChoice('extra', extra, ['drop', 'refuse']);
  const fields = fieldsOf(kinds);
  const blank = blankRecord(fields);

  /** Why a value is no such record. With `exact`, also what would not round-trip: a field, or a class. */
  function misfit(source: unknown, exact: boolean): Issue | undefined {
    if (!isObject(source) || Array.isArray(source)) return notRecord(fields, source);
    if (!exact) return undefined;
    const name = unknownKey(source, blank);
    if (name !== undefined) return unknownField(name, source[name], extra);
    return isPlain(source)
      ? undefined
      : mismatch('a plain object', source, unknownFieldHint(extra));
  }

  /** The object itself, unless fields are to be dropped, or a schema changes one. */
  function check(given: unknown, prior: unknown): unknown {
    const issue = misfit(given, extra === 'refuse');
    if (issue) return issue;
    // It is an object, as it has no issue.
    const source = given as Record<string, unknown>;
    let changes: Record<string, unknown> | undefined;
    for (const { name, rules } of fields) {
      const value = source[name];
      const kept = rules.check(value, isObject(prior) ? prior[name] : undefined);
      if (kept instanceof Issue) return kept.at(name);
      // A class may have the fields as getters, which a spread leaves out.
      if (extra === 'drop' || !Object.is(kept, value)) changes ??= listed(source);
      if (changes) changes[name] = kept;
    }
    if (extra === 'drop') return changes ?? {};
    return changes ? { ...source, ...changes } : source;
  }

  const listed = (source: Record<string, unknown>): Record<string, unknown> =>
    extra === 'drop'
      ? { ...blank }
      : Object.fromEntries(fields.map(({ name }) => [name, source[name]]));

  function converter(conversion: Conversion): Read {
    const exact = refusesUnknown({ extra }, conversion === 'accept');
    return recordReader(
      { fields, extra: 'drop' },
      { readerOf: (rules) => rules[conversion], isWriting: conversion === 'encode' },
      (given) => misfit(given, exact) ?? (given as Record<string, unknown>),
    );
  }

  return composite({ type: 'record', fields, extra, check }, converter);
}
