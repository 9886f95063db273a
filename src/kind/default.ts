import { isObject } from '../helpers/objects.js';
import { usageError } from '../helpers/usage.js';
import { equal } from './equal.js';
import { attempt, Issue, orThrow } from './issue.js';
import { createKind, rulesOf, type Kind } from './kind.js';
import type { Rules } from './rules.js';

/**
 * The values of `kind`. Where a record's key or column is absent, a reader gives a copy of `value`.
 * `null` and an empty cell are not absent, and `append` still needs the field.
 *
 * @example
 * kind.record({ port: kind.int, count: kind.withDefault(kind.int, 0) });
 */
export function withDefault<T>(kind: Kind<T>, value: NoInfer<T>): Kind<T> {
  const rules = rulesOf(kind, 'kind.withDefault');
  const checked = orThrow(rules.check(value), 'kind.withDefault');
  const absent = copier(rules, checked);
  if (!absent) {
    const hint = 'Give its kind encode and decode.';
    throw usageError('kind.withDefault', 'a value that can be copied', checked, hint);
  }
  return createKind({ ...rules, absent });
}

/** Makes copies that share nothing with each other, or with the value. `undefined` if it cannot. */
export function copier(rules: Rules, value: unknown): (() => unknown) | undefined {
  if (!isObject(value)) return () => value;
  const json = rules.encode(value);
  if (!(json instanceof Issue)) {
    const text = JSON.stringify(json);
    return () => rules.decode(JSON.parse(text));
  }
  // A clone of a class instance has lost its class.
  const clone = attempt('', value, () => structuredClone(value));
  return equal(value, clone) ? () => structuredClone(clone) : undefined;
}
