import { optionsOrIndex, misuse } from '../helpers/usage.js';
import { Fault, lasting } from './fault.js';
import { createKind, rulesOf, type Kind, type Rules } from './kind.js';

interface OptionalOptions {
  /** Texts that a device sends for "no value", such as `'--'`. They read as `null`. */
  missing?: readonly string[] | undefined;
}

/** The values of `kind`, or `null`. Empty text is `null`, so `''` cannot be written as text. */
export function optional<T>(kind: Kind<T>, options: OptionalOptions | number = {}): Kind<T | null> {
  const inner = rulesOf(kind, 'kind.optional');
  const { missing: texts = [] } = optionsOrIndex(options, ['missing']);
  if (!Array.isArray(texts) || !texts.every((text) => typeof text === 'string')) {
    throw misuse('missing', 'an array of texts', texts);
  }
  const missing = new Set([...texts, ...(inner.missing ?? [])]);
  const readsAsNull = (value: unknown, supply: string): Fault =>
    new Fault(lasting(supply), value, 'It reads as null.');

  return createKind({
    sort: 'optional',
    inner,
    missing: missing.size > 0 ? missing : undefined,
    check: (value, held) => (value === null ? null : inner.check(value, held)),
    parse: (text) => (text === '' || missing.has(text) ? null : inner.parse(text)),
    decode: (json) => (json === null ? null : inner.decode(json)),
    accept: (value) => (value === null ? null : inner.accept(value)),
    format(value) {
      if (value === null) return '';
      const text = inner.format(value);
      if (text === '') return readsAsNull(value, 'parse and format');
      if (text instanceof Fault || !missing.has(text)) return text;
      const hint = 'It is listed as missing, and so reads as null.';
      return new Fault('a value that comes back the same', value, hint);
    },
    encode(value) {
      if (value === null) return null;
      return inner.encode(value) ?? readsAsNull(value, 'encode and decode');
    },
  });
}

/** The kind itself, or what it makes optional. */
export function required(rules: Rules): Rules {
  return rules.sort === 'optional' && rules.inner ? required(rules.inner) : rules;
}
