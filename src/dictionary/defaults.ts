import { isObject } from '../helpers/objects.js';
import { usageError } from '../helpers/usage.js';
import { equal } from '../kind/equal.js';
import { Issue } from '../kind/issue.js';
import type { Rules } from '../kind/rules.js';

/** A function that gives a fresh copy of `value`, as it is now, at each call. */
export function copier(value: unknown, rules: Rules, where: string): () => unknown {
  if (!isObject(value)) return () => value;
  const json = rules.encode(value);
  if (!(json instanceof Issue)) {
    const text = JSON.stringify(json);
    return () => rules.decode(JSON.parse(text));
  }
  try {
    const original: unknown = structuredClone(value);
    // A clone of a class instance has lost its class.
    if (equal(value, original)) return () => structuredClone(original);
  } catch {
    // It cannot be cloned, which the error below says.
  }
  throw usageError(where, 'a default that can be copied', value, 'Pass a function that makes one.');
}
