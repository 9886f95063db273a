// Keeps long JSON numbers exact for a kind of the user's. What such a kind wants shows only in what it
// refuses and what it gives, so other things are tried in the place of each number.
import { isObject, partAt, type Path } from '../../../helpers/objects.js';
import { hintOf, Issue, mismatch } from '../../issue.js';
import { integerDigits, mayBeRounded, isWhole, parseBigint } from '../../number.js';
import { refusals } from '../validation.js';
import type { Probe } from './probe.js';

/** A number that may be rounded, and where it lies. The items of a list share the path of their holder. */
interface Spot {
  readonly holder: object;
  readonly within: Path;
  /** `undefined` for a number that is the whole value. */
  readonly key: string | number | undefined;
  readonly text: string;
}

const pathOf = ({ within, key }: Pick<Spot, 'within' | 'key'>): Path =>
  key === undefined ? within : [...within, key];

const BATCH = 50_000;

type Filling = (spot: Spot) => unknown;

const asText: Filling = ({ text }) => text;
const asNumber: Filling = ({ text }) => Number(text);
const asBigint: Filling = ({ text }) => parseBigint(text);

function fill(spots: Spot[], filling: Filling): Spot[] {
  for (const spot of spots) Reflect.set(spot.holder, spot.key ?? 'json', filling(spot));
  return spots;
}

/** The JSON to give the kind, or the `Issue` of a number that it must not get. */
export function withExactNumbers(
  { offer, schema }: Probe,
  converts: boolean,
  json: unknown,
  digits: unknown,
): unknown {
  const root = { json };
  const spots: Spot[] = [];

  function search(holder: object, within: Path, key: Spot['key'], text: unknown): void {
    const part: unknown = Reflect.get(holder, key ?? 'json');
    if (typeof part === 'number' && typeof text === 'string' && mayBeRounded(text)) {
      spots.push({ holder, within, key, text });
    }
    if (!isObject(part) || !isObject(text)) return;
    const path = pathOf({ within, key });
    for (const name of Array.isArray(part) ? part.keys() : Object.keys(text)) {
      if (text[name] !== undefined) search(part, path, name, text[name]);
    }
  }

  /** Those of the spots that the kind refuses, or that lie in a part that it does. */
  function refused(some: Spot[]): Spot[] {
    if (some.length === 0) return some;
    const paths = schema
      ? refusals(schema, root.json)
      : offer(root.json) instanceof Issue
        ? [[]]
        : [];
    const names = new Set(paths.map(String));
    return some.filter((spot) => {
      const path = pathOf(spot);
      return [0, ...path].some((_, at) => names.has(String(path.slice(0, at))));
    });
  }

  /** Those of the spots at which the kind's output has one of these types. */
  function giving(some: Spot[], ...types: string[]): Spot[] {
    const output = some.length > 0 && offer(root.json);
    return some.filter(
      (spot) => !(output instanceof Issue) && types.includes(typeof partAt(output, pathOf(spot))),
    );
  }

  /** Those of the spots, which hold bigints, that the kind takes and keeps as such. */
  function takenAsBigints(some: Spot[]): Spot[] {
    const others = fill(refused(some), asNumber);
    return others.length === some.length ? [] : giving(some, 'bigint');
  }

  /** Runs a test with a filling in the spots, and then puts their numbers back. */
  function trying(some: Spot[], filling: Filling, test: typeof refused): Spot[] {
    const found = test(fill(some, filling));
    fill(some, asNumber);
    return found;
  }

  /** The same where the kind may refuse every filling. A schema makes an issue of each, so they take turns. */
  function probing(some: Spot[], filling: Filling, test: typeof refused): Spot[] {
    const found: Spot[][] = [];
    for (let at = 0; at < some.length; at += BATCH) {
      found.push(trying(some.slice(at, at + BATCH), filling, test));
    }
    return found.flat();
  }

  /**
   * For a value that a schema refuses in any case, leaves the digits in these spots, so that the
   * error is not about a bigint that was fine. Returns whether the value is refused.
   */
  function blameFairly(some: Spot[]): boolean {
    const issueWith = (changed: Spot[], filling: Filling): Issue | undefined => {
      fill(changed, filling);
      const output = offer(root.json);
      return output instanceof Issue ? output : undefined;
    };
    const issue = issueWith(some, asText);
    const blamed = some.filter((spot) => String(pathOf(spot)) === String(issue?.path));
    // Unless it is refused as the bigint that it spells, the error shows the number that was sent.
    const other = issue && issueWith(blamed, asBigint);
    const isAsBigint = issue && other && hintOf(other) === hintOf(issue);
    if (issue && issueWith(blamed, isAsBigint ? asText : asNumber)) return true;
    fill(some, asNumber);
    return false;
  }

  search(root, [], undefined, digits);
  const long = spots.filter(({ text }) => isWhole(text) && Number.isFinite(Number(text)));
  // It may be the rounded number that is refused, where a bigint is wanted.
  const unwanted = refused(long);
  const bigints = trying(unwanted, asText, (some) => giving(some, 'bigint'));
  const mayBeBad = unwanted.length > 0 && bigints.length === 0 && schema;
  if (mayBeBad && blameFairly(unwanted)) return root.json;
  fill(bigints, asText);
  // A bigint or a text that is made of the number must have all its digits.
  fill(giving(long, 'bigint', 'string'), asText);

  // A kind that takes both gets the bigint, unless the digits are just how that number is written.
  const rounded = giving(converts ? [] : long, 'number').filter(
    ({ text }) => integerDigits(text) !== integerDigits(String(Number(text))),
  );
  fill(probing(rounded, asBigint, takenAsBigints), asBigint);

  // A kind that takes no fraction on either side of a number must not get one that was rounded off.
  let fractions = spots.filter(({ text }) => !isWhole(text));
  for (const step of [0.5, -0.5]) {
    // Beyond 2^51, a number has no room for the half.
    const beside: Filling = ({ text }) =>
      Math.max(Math.min(Number(text), 2 ** 51), -(2 ** 51)) + step;
    fractions = probing(fractions, beside, refused);
  }
  const [first] = fractions;
  if (!first) return root.json;
  const hint = 'It has a fraction, which is lost when it is read as a number.';
  return mismatch('a whole number', first.text, hint).at(...pathOf(first));
}
