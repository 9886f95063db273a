import { isObject } from '../helpers/objects.js';
import type { LeafShape, Rules } from './rules.js';

/**
 * The `held` for `check`, where a value may be made of the parts of several that its kind has given
 * before. Each part of the result is the same as the value's, if that of any of them is.
 */
export function heldAmong(rules: Rules, value: unknown, earlier: readonly unknown[]): unknown {
  if (earlier.includes(value)) return value;
  switch (rules.type) {
    case 'optional':
      return heldAmong(rules.inner, value, earlier);
    case 'list':
      return earlier.filter(isObject).flat();
    case 'record': {
      if (!isObject(value)) return undefined;
      const parts = rules.fields.map(({ name, rules: part }): [string, unknown] => {
        const before = earlier.filter(isObject).map((one) => one[name]);
        return [name, heldAmong(part, value[name], before)];
      });
      return Object.fromEntries(parts);
    }
    case 'entry':
      return rules.mapEntries(value, (tag, inner, part) => {
        const before = earlier.filter(isObject).filter((one) => one.tag === tag);
        return {
          tag,
          value: heldAmong(
            inner,
            part,
            before.map((one) => one.value),
          ),
        };
      });
    // Its nodes remember what a schema has made.
    case 'chain':
      return undefined;
    default:
      rules satisfies LeafShape;
      return undefined;
  }
}
