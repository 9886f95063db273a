import { Fault, lasting } from './fault.js';
import { createKind, rulesOf, type Kind, type Rules } from './kind.js';

/** The values of `kind`, or `null`. Empty text is `null`, so `''` cannot be written as text. */
export function optional<T>(kind: Kind<T>): Kind<T | null> {
  const inner = rulesOf(kind, 'kind.optional');
  const readsAsNull = (value: unknown, supply: string): Fault =>
    new Fault(lasting(supply), value, 'It reads as null.');

  return createKind({
    sort: 'optional',
    inner,
    check: (value) => (value === null ? null : inner.check(value)),
    parse: (text) => (text === '' ? null : inner.parse(text)),
    decode: (json) => (json === null ? null : inner.decode(json)),
    format(value) {
      if (value === null) return '';
      const text = inner.format(value);
      return text === '' ? readsAsNull(value, 'parse and format') : text;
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
