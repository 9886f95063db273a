// Keeps long JSON numbers exact for a kind of the user's. What such a kind wants shows only in what it
// refuses and what it gives, so other things are tried in the place of each number.
import { isObject, partAt, type Path } from '../helpers/objects.js';
import { Fault } from './fault.js';
import type { Rules } from './kind.js';
import { integerDigits, isDoubtful, isWhole, parseBigint } from './number.js';

/** A number in doubt, and where it lies. */
interface Spot {
  readonly holder: object;
  readonly path: Path;
  readonly number: number;
  readonly text: string;
}

type Filling = (spot: Spot) => unknown;

const asText: Filling = ({ text }) => text;
const asNumber: Filling = ({ number }) => number;

function fill(spots: Spot[], filling: Filling): Spot[] {
  for (const spot of spots) Reflect.set(spot.holder, spot.path.at(-1) ?? 'json', filling(spot));
  return spots;
}

/** The JSON to give the kind, or the `Fault` of a number that it must not get. */
export function digitsForAdapter(rules: Rules, json: unknown, digits: unknown): unknown {
  const root = { json };
  const spots: Spot[] = [];

  function search(holder: object, part: unknown, text: unknown, path: Path): void {
    if (typeof part === 'number' && typeof text === 'string' && isDoubtful(text)) {
      spots.push({ holder, path, number: part, text });
    }
    if (!isObject(part) || !isObject(text)) return;
    for (const key of Object.keys(part)) search(part, part[key], text[key], [...path, key]);
  }

  /** Those of the spots that the kind refuses, or that lie in a part that it does. */
  function refused(some: Spot[]): Spot[] {
    if (some.length === 0) return some;
    const paths =
      rules.adapter?.refusals?.(root.json) ??
      (rules.decode(root.json) instanceof Fault ? [[]] : []);
    const names = new Set(paths.map(String));
    return some.filter(({ path }) =>
      [0, ...path].some((_, at) => names.has(String(path.slice(0, at)))),
    );
  }

  /** Those of the spots at which the kind's output has one of these types. */
  function giving(some: Spot[], ...types: string[]): Spot[] {
    const output = some.length > 0 && rules.decode(root.json);
    return some.filter(
      ({ path }) => !(output instanceof Fault) && types.includes(typeof partAt(output, path)),
    );
  }

  /** Runs a test with a filling in the spots, and then puts their numbers back. */
  function trying(some: Spot[], filling: Filling, test: typeof refused): Spot[] {
    const found = test(fill(some, filling));
    fill(some, asNumber);
    return found;
  }

  search(root, json, digits, []);
  const long = spots.filter(({ text, number }) => isWhole(text) && Number.isFinite(number));
  // It may be the rounded number that is refused, where a bigint is wanted.
  fill(
    trying(refused(long), asText, (some) => giving(some, 'bigint')),
    asText,
  );
  // A bigint or a text that is made of the number must have all its digits.
  fill(giving(long, 'bigint', 'string'), asText);

  // A kind that takes both gets the bigint, unless the digits are just how that number is written.
  const asBigint: Filling = ({ text }) => parseBigint(text);
  const rounded = giving(rules.adapter?.converts ? [] : long, 'number').filter(
    ({ number, text }) => integerDigits(text) !== integerDigits(String(number)),
  );
  fill(
    trying(rounded, asBigint, (some) => (fill(refused(some), asNumber), giving(some, 'bigint'))),
    asBigint,
  );

  // A kind that takes no fraction on either side of a number must not get one that was rounded off.
  let fractions = spots.filter(({ text }) => !isWhole(text));
  for (const step of [0.5, -0.5]) {
    // Beyond 2^51, a number has no room for the half.
    const beside: Filling = ({ number }) => Math.max(Math.min(number, 2 ** 51), -(2 ** 51)) + step;
    fractions = trying(fractions, beside, refused);
  }
  const [first] = fractions;
  if (!first) return root.json;
  const hint = 'It has a fraction, which is lost when it is read as a number.';
  return Object.assign(new Fault('a whole number', first.text, hint), { path: first.path });
}
