import { optionsOrIndex, usageError } from '../helpers/usage.js';
import { Issue, mismatch, roundTrips } from './issue.js';
import { createKind, rulesOf, type Kind } from './kind.js';
import { missingOf } from './missing.js';
import { missingIn, required } from './rules.js';

/** The options of `kind.optional`. */
export interface OptionalOptions {
  /** What a device sends for "no value". A text such as `'--'` matches as spelt, a number by its value. */
  missing?: readonly (string | number)[] | undefined;
}

/** The values of `kind`, or `null`. Empty text is `null`, so `''` cannot be written as text. */
export function optional<T>(kind: Kind<T>, options: OptionalOptions | number = {}): Kind<T | null> {
  const inner = rulesOf(kind, 'kind.optional');
  const { missing: own = [] } = optionsOrIndex(options, ['missing']);
  const isMark = (mark: unknown): boolean => typeof mark === 'string' || typeof mark === 'number';
  if (!Array.isArray(own) || !own.every(isMark)) {
    throw usageError('missing', 'an array of texts or numbers', own);
  }
  const marks = (missingIn(inner)?.marks ?? []).concat(own);
  const missing = marks.length > 0 ? missingOf(marks, required(inner).type) : undefined;
  const readsAsNull = (value: unknown, supply: string): Issue =>
    mismatch(roundTrips(supply), value, 'It reads as null.');

  return createKind({
    type: 'optional',
    inner,
    absent: inner.absent ?? (() => null),
    missing,
    check: (value, prior) => (value === null ? null : inner.check(value, prior)),
    parse: (text) => (text === '' || missing?.has(text) ? null : inner.parse(text)),
    decode: (json) => (json === null ? null : inner.decode(json)),
    accept: (value) => (value === null ? null : inner.accept(value)),
    format(value) {
      if (value === null) return '';
      const text = inner.format(value);
      if (text === '') return readsAsNull(value, 'parse and format');
      return text instanceof Issue || !missing?.has(text) ? text : listedAsMissing(value);
    },
    encode(value) {
      if (value === null) return null;
      return inner.encode(value) ?? readsAsNull(value, 'encode and decode');
    },
  });
}

/** Why a value whose text is a mark for "no value" cannot be written. */
export function listedAsMissing(value: unknown): Issue {
  const hint = 'It is listed as missing, and so reads as null.';
  return mismatch('a value that round-trips', value, hint);
}
