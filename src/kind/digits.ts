// `JSON.parse` rounds a long number, and before Node 21 it cannot show the source text. So such JSON
// is parsed twice, and a kind that must not round takes its digits from the second result.
import { isObject, partAt, type Path } from '../helpers/objects.js';
import { tryJson } from '../helpers/text.js';
import { Fault } from './fault.js';
import type { Rules } from './kind.js';
import { integerDigits, isWhole, parseBigint } from './number.js';

const MAY_BE_LONG = /[\d.]{16}|\d[eE]/;
const LONG = /\d(?:[\d.]{15,}(?:e[+-]?\d+)?|[\d.]*e[+-]?\d+)/gi;
const TOKEN = /\\.|"|-?\d[\d.e+-]*/gi;

/** Whether this text was parsed into a whole number, or an infinity, that it may not be. */
function isDoubtful(text: string): boolean {
  const number = Number(text);
  return Number.isSafeInteger(number) ? !isWhole(text) : Math.abs(number) >= 2 ** 53;
}

/** The JSON with each number as its text; `undefined` if no number is in doubt. */
export function withDigits(text: string): unknown {
  if (!MAY_BE_LONG.test(text) || !text.match(LONG)?.some(isDoubtful)) return undefined;
  let inString = false;
  const quoted = text.replace(TOKEN, (token) => {
    if (token === '"') inString = !inString;
    return inString || token === '"' ? token : `"${token}"`;
  });
  return tryJson(quoted);
}

/** Puts the text from `digits` into freshly parsed `json`, wherever the kind must not round. */
export function keepDigits(rules: Rules, json: unknown, digits: unknown): unknown {
  const { sort, inner, fields = [], codec, choices } = rules;
  if (digits === undefined) return json;
  if (codec) return keepDigits(codec.input, json, digits);
  if (sort === 'optional' && inner) return keepDigits(inner, json, digits);
  if (!choices && (sort === 'adapter' || sort === 'custom')) return forAdapter(rules, json, digits);
  if (typeof json === 'number' && typeof digits === 'string') {
    if (sort === 'float') return Number.isFinite(json) ? json : digits;
    // As text, a fraction is refused by all of these, and a long integer is read by a bigint.
    if (sort === 'bigint') return isDoubtful(digits) ? digits : json;
    return (sort === 'int' || sort === 'boolean' || choices) && hidesFraction(json, digits)
      ? digits
      : json;
  }
  if (!isObject(json) || !isObject(digits)) return json;
  if (inner && Array.isArray(json)) {
    return json.map((item, at) => keepDigits(inner, item, digits[at]));
  }
  for (const { name, rules: part } of fields) {
    if (Object.hasOwn(json, name)) json[name] = keepDigits(part, json[name], digits[name]);
  }
  return json;
}

/** Whether a number is whole only because its text was rounded. */
export const hidesFraction = (number: number, text: string): boolean =>
  Number.isInteger(number) && !isWhole(text);

/** A number in doubt, and the way to put something else in its place. */
interface Spot {
  readonly path: Path;
  readonly number: number;
  readonly text: string;
  readonly set: (value: unknown) => void;
}

function findSpots(holder: object, key: string, digits: unknown, path: Path, found: Spot[]): void {
  const part: unknown = Reflect.get(holder, key);
  if (typeof part === 'number' && typeof digits === 'string' && isDoubtful(digits)) {
    const set = (value: unknown): boolean => Reflect.set(holder, key, value);
    if (Number.isFinite(part)) found.push({ path: [...path], number: part, text: digits, set });
  }
  if (!isObject(part) || !isObject(digits)) return;
  for (const name of Object.keys(part)) {
    path.push(name);
    findSpots(part, name, digits[name], path, found);
    path.pop();
  }
}

/** The same for a kind of the user's, whose wants show only in what it refuses and what it gives. */
function forAdapter(rules: Rules, json: unknown, digits: unknown): unknown {
  const root = { json };
  const spots: Spot[] = [];
  findSpots(root, 'json', digits, [], spots);

  /** Those of the spots that the kind refuses as they stand, or that lie in a part that it does. */
  function refused(some: Spot[]): Spot[] {
    if (some.length === 0) return some;
    const paths =
      rules.refusals?.(root.json) ?? (rules.decode(root.json) instanceof Fault ? [[]] : []);
    const names = new Set(paths.map((path) => path.join('\0')));
    return some.filter(
      ({ path }) =>
        names.has('') || path.some((_, at) => names.has(path.slice(0, at + 1).join('\0'))),
    );
  }

  /** Those of the spots at which the kind's output has one of these types. */
  function giving(some: Spot[], ...types: string[]): Spot[] {
    const output = some.length > 0 ? rules.decode(root.json) : undefined;
    if (output instanceof Fault) return [];
    return some.filter(({ path }) => types.includes(typeof partAt(output, path)));
  }

  /** Puts `make` of each spot in its place, and takes it back from all but those that `keep` gives. */
  function attempt(some: Spot[], make: (spot: Spot) => unknown, keep: typeof refused): Spot[] {
    for (const spot of some) spot.set(make(spot));
    const kept = new Set(keep(some));
    const rest = some.filter((spot) => !kept.has(spot));
    for (const spot of rest) spot.set(spot.number);
    return rest;
  }

  const long = spots.filter(({ text }) => isWhole(text));
  // It may be the rounded number that is refused, where a bigint is wanted.
  attempt(
    refused(long),
    ({ text }) => text,
    (some) => giving(some, 'bigint'),
  );
  // A bigint or a text that is made of the number must have all its digits.
  const numbers = long.filter(({ path }) => typeof partAt(root.json, path) === 'number');
  for (const spot of giving(numbers, 'bigint', 'string')) spot.set(spot.text);
  // A kind that takes both gets the bigint, unless the digits are just how the number is written.
  const rounded = giving(rules.bare ? numbers : [], 'number').filter(
    ({ number, text }) => integerDigits(text) !== integerDigits(String(number)),
  );
  attempt(
    rounded,
    ({ text }) => parseBigint(text),
    (some) => {
      for (const spot of refused(some)) spot.set(spot.number);
      return giving(some, 'bigint');
    },
  );

  // A kind that takes no fraction on either side of the number must not get one that was rounded off.
  const fractions = spots.filter(({ text }) => !isWhole(text));
  const taken = new Set(fractions);
  for (const spot of refused(fractions)) taken.delete(spot);
  let whole = [...taken];
  for (const step of [0.5, -0.5]) {
    for (const { number, set } of whole) {
      set(Math.max(Math.min(number, 2 ** 51), -(2 ** 51)) + step);
    }
    const still = refused(whole);
    for (const { number, set } of whole) set(number);
    whole = still;
  }
  for (const spot of whole) spot.set(spot.text);
  return root.json;
}
