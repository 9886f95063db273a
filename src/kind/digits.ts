// `JSON.parse` rounds a long number, and before Node 21 it cannot show the source text. So such JSON
// is parsed twice, and a kind that must not round takes its digits from the second result.
import { isObject } from '../helpers/objects.js';
import { replaceBare, tryJson } from '../helpers/text.js';
import { hidesFraction, mayBeRounded } from './number.js';
import type { Rules, Scalar } from './rules.js';

/**
 * Sixteen digits, or an exponent that is no part of a word such as an id. Spelt out, it lets the
 * engine skip ahead. Parsed values cannot stand in for it: 1.0000000000000000001 looks like 1.
 */
const MAY_BE_LONG = /[\d.][\d.][\d.][\d.][\d.][\d.][\d.][\d.]{9}|\d[eE][\d+-]\d*(?![\w"-])/;
// A count without an end, as in `{15,}`, takes stack for each character.
const LONG = /\d(?:[\d.]{15}[\d.]*(?:e[+-]?\d+)?|[\d.]*e[+-]?\d+)/gi;

export const JSON_NUMBER = /-?\d[\d.e+-]*/;

/** Below this depth a twin is kept whole, so that pruning it cannot overflow the stack. */
const PRUNED_DEPTH = 100;

/**
 * The twin of some JSON, which has the text of each number that may be rounded, in its place;
 * `undefined` if there is none. Call it before parsing, so that two whole values are never held at once.
 */
export function withDigits(text: string): unknown {
  if (!MAY_BE_LONG.test(text) || !hasRoundedNumber(text)) return undefined;
  const quote = (number: string): string =>
    MAY_BE_LONG.test(number) && mayBeRounded(number) ? `"${number}"` : number;
  return pruned(tryJson(replaceBare(text, JSON_NUMBER, quote)), 0);
}

function hasRoundedNumber(text: string): boolean {
  LONG.lastIndex = 0;
  for (let match = LONG.exec(text); match; match = LONG.exec(text)) {
    if (mayBeRounded(match[0])) return true;
  }
  return false;
}

/** Only the parts that lead to a number that may be rounded. A list becomes an object, by index. */
function pruned(twin: unknown, depth: number): unknown {
  if (typeof twin === 'string') return mayBeRounded(twin) ? twin : undefined;
  if (!isObject(twin)) return undefined;
  if (depth === PRUNED_DEPTH) return twin;
  let kept: Record<string, unknown> | undefined;
  for (const key of Array.isArray(twin) ? twin.keys() : Object.keys(twin)) {
    const part = pruned(twin[key], depth + 1);
    if (part === undefined) continue;
    // With no prototype, `__proto__` is a key like any other.
    kept ??= Object.create(null) as Record<string, unknown>;
    kept[key] = part;
  }
  return kept;
}

const twins = new WeakMap<object, Record<PropertyKey, unknown>>();

/** The twin of the JSON for a nested kind. Only its reader knows the tags, and so which kinds apply. */
export const twinOf = (json: unknown): Record<PropertyKey, unknown> | undefined =>
  isObject(json) ? twins.get(json) : undefined;

/** Puts the text from `digits` into freshly parsed `json`, wherever the kind must not round. */
export function keepDigits(rules: Rules, json: unknown, digits: unknown): unknown {
  if (digits === undefined) return json;
  switch (rules.type) {
    case 'optional':
      return keepDigits(rules.inner, json, digits);
    case 'codec':
    case 'epoch':
      return keepDigits(rules.input, json, digits);
    case 'adapter':
    case 'parser':
      return rules.keepDigits(json, digits);
    case 'list':
      if (!Array.isArray(json) || !isObject(digits)) return json;
      for (let at = 0; at < json.length; at++) {
        json[at] = keepDigits(rules.inner, json[at], digits[at]);
      }
      return json;
    case 'record':
      if (!isObject(json) || !isObject(digits)) return json;
      for (const { name, rules: part } of rules.fields) {
        if (Object.hasOwn(json, name)) json[name] = keepDigits(part, json[name], digits[name]);
      }
      return json;
    case 'chain':
    case 'entry':
      if (isObject(json) && isObject(digits)) twins.set(json, digits);
      return json;
    default:
      if (typeof json !== 'number' || typeof digits !== 'string') return json;
      return isExactFor(rules.type, json, digits) ? json : digits;
  }
}

/** Whether a kind may get the parsed number in place of its text. */
function isExactFor(type: Scalar | 'oneOf', number: number, text: string): boolean {
  if (type === 'float') return Number.isFinite(number);
  // These two would read the text, and must refuse a number.
  if (type === 'string' || type === 'date') return true;
  // As text, a long integer is read by a bigint, and a fraction is refused by all that is whole.
  return type === 'bigint' ? !mayBeRounded(text) : !hidesFraction(number, text);
}
