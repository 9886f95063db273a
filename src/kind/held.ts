import { isObject } from '../helpers/objects.js';
import type { Rules } from './kind.js';

/**
 * The `held` for `check`, where a value may be made of the parts of several that its kind has given
 * before. Each part of the result is the same as the value's, if that of any of them is.
 */
export function heldAmong(rules: Rules, value: unknown, earlier: readonly unknown[]): unknown {
  if (earlier.includes(value)) return value;
  const { type, inner, fields } = rules;
  if (type === 'optional' && inner) return heldAmong(inner, value, earlier);
  if (!isObject(value)) return undefined;
  const objects = earlier.filter(isObject);
  if (inner) return objects.flat();
  const parts = fields?.map(({ name, rules: part }): [string, unknown] => {
    const before = objects.map((one) => one[name]);
    return [name, heldAmong(part, value[name], before)];
  });
  return parts && Object.fromEntries(parts);
}
