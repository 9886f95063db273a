import { isObject } from '../helpers/objects.js';
import { tryJson } from '../helpers/text.js';
import { parseBigint, parseNumber } from './number.js';
import type { Missing, Rules } from './rules.js';

/**
 * The marks of an optional of this sort. A text matches by its spelling, and a number by its value.
 * A number that a decoder has made has lost its spelling, so it matches either by its value.
 */
export function missingOf(marks: readonly (string | number)[], type: Rules['type']): Missing {
  const texts = new Set(marks.filter((mark) => typeof mark === 'string'));

  function valuesOf(some: readonly unknown[]): Set<unknown> {
    const values = new Set<unknown>();
    for (const mark of some) {
      if (typeof mark !== 'number') continue;
      values.add(mark).add(Number.isInteger(mark) ? BigInt(mark) : mark);
      // A device may have sent it in 32 bits. The integer next to a mark is another integer.
      const float32 = Math.fround(mark);
      const isNear = float32 !== 0 && Number.isFinite(float32);
      const mayBeFloat = Number.isInteger(mark)
        ? type === 'float'
        : type !== 'int' && type !== 'bigint';
      if (isNear && mayBeFloat) values.add(float32);
    }
    return values;
  }
  const numbers = valuesOf(marks);
  const decoded = valuesOf([...marks, ...Array.from(texts, (text) => tryJson(text))]);
  const parse = type === 'bigint' ? parseBigint : parseNumber;

  return {
    marks,
    has: (given) =>
      typeof given === 'string'
        ? texts.has(given) || (numbers.size > 0 && numbers.has(parse(given) ?? given))
        : !isObject(given) && (decoded.has(given) || texts.has(String(given))),
  };
}
