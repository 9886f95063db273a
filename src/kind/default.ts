import { KindError } from '../errors.js';
import { isObject } from '../helpers/objects.js';
import { usageError } from '../helpers/usage.js';
import { equal } from './equal.js';
import { attempt, Issue, orThrow } from './issue.js';
import { createKind, rulesOf, type Kind } from './kind.js';
import { NO_PRIOR } from './prior-output.js';
import { layersOf, required, type Rules } from './rules.js';

/** `[]` stands for an empty chain, which kinds that refer to themselves cannot make yet. */
type EmptyChain<T> = T extends { appendChain: unknown } ? readonly [] : never;

/**
 * The values of `kind`. Where a record's key or column is absent, a reader gives a copy of `value`.
 * `null` and an empty cell are not absent, and `append` still needs the field. For an empty
 * `kind.chain`, pass `[]`.
 *
 * @example
 * kind.record({ port: kind.int, count: kind.withDefault(kind.int, 0) });
 */
export function withDefault<T>(kind: Kind<T>, value: NoInfer<T | EmptyChain<T>>): Kind<T> {
  const rules = rulesOf(kind, 'kind.withDefault');
  const isEmptyChain =
    required(rules).type === 'chain' && Array.isArray(value) && value.length === 0;
  if (isEmptyChain) return createKind({ ...rules, absent: () => rules.decode([]) });

  function prepare(): () => unknown {
    const checked = orThrow(rules.check(value, NO_PRIOR), 'kind.withDefault');
    const copy = copier(rules, checked);
    if (copy) return copy;
    const hint = 'Give its kind encode and decode.';
    throw usageError('kind.withDefault', 'a value that can be copied', checked, hint);
  }
  try {
    return createKind({ ...rules, absent: prepare() });
  } catch (error) {
    // Kinds that refer to themselves do not exist yet, so the value is checked at its first use.
    if (layersOf(rules) === 0 || error instanceof KindError) throw error;
    let copy: (() => unknown) | undefined;
    return createKind({ ...rules, absent: () => (copy ??= prepare())() });
  }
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
