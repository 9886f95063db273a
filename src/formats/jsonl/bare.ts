// Reads JSON that has a bare NaN or infinity. Each is parsed as a stand-in: a small integer that the
// text does not hold. So the value is parsed once, and takes no more memory than any other.
import { isObject } from '../../helpers/objects.js';
import { replaceBare, tryJson } from '../../helpers/text.js';
import { JSON_NUMBER, withDigits } from '../../kind/digits.js';

/** What Python and `printf` write for a number that is not finite. Windows writes `-nan(ind)`. */
const NOT_FINITE = /[+-]?\b(?:nan\b(?:\(\w*\))?|inf(?:inity)?\b)/;

export const numberOf = (bare: string): number =>
  /nan/i.test(bare) ? NaN : bare.startsWith('-') ? -Infinity : Infinity;

interface Parsed {
  readonly json: unknown;
  readonly digits: unknown;
  /** The first such number, as it is written. */
  readonly first: string;
}

/** `undefined` if the text has no such number, or is no JSON for another reason too. */
export function parseWithBareNumbers(text: string): Parsed | undefined {
  if (!/nan|inf/i.test(text)) return undefined;
  const unused = unusedIntegers(text);
  const standIns = new Map([NaN, Infinity, -Infinity].map((number) => [number, unused()]));
  let first: string | undefined;
  const finite = replaceBare(text, NOT_FINITE, (bare) => {
    first ??= bare;
    // Without the spaces, `1.nan` would become a number.
    return ` ${standIns.get(numberOf(bare))} `;
  });
  if (first === undefined) return undefined;
  const digits = withDigits(finite);
  const root = { json: tryJson(finite) };
  if (root.json === undefined) return undefined;
  replaceNumbers(root, new Map(Array.from(standIns, ([number, standIn]) => [standIn, number])));
  return { json: root.json, digits, first };
}

/** Each call of the result gives another integer that no number in the text is parsed into. */
function unusedIntegers(text: string): () => number {
  // A typed array ignores an index that it does not have.
  const used = new Uint8Array(text.length + 3);
  replaceBare(text, JSON_NUMBER, (number) => {
    used[Number(number)] = 1;
    return number;
  });
  let last = -1;
  return () => (last = used.indexOf(0, last + 1));
}

/** Changes parsed JSON in place, however deep it is. */
function replaceNumbers(root: Record<string, unknown>, numbers: Map<unknown, number>): void {
  const pending = [root];
  for (let holder = pending.pop(); holder; holder = pending.pop()) {
    for (const key of Array.isArray(holder) ? holder.keys() : Object.keys(holder)) {
      const part = holder[key];
      if (isObject(part)) pending.push(part);
      else if (numbers.has(part)) holder[key] = numbers.get(part);
    }
  }
}
