// `JSON.parse` rounds an integer past 2^53, and before Node 21 it cannot show the source text. So
// such JSON is parsed twice, and a bigint takes its digits from the second result.
import { isObject } from '../helpers/objects.js';
import { parseJson } from '../helpers/text.js';
import { Fault } from './fault.js';
import { hasAdapter, type Rules } from './kind.js';

const LONG_NUMBER = /(?:^|[:,[])\s*-?\d(?:[\d.]{15}|[\d.]*e)/i;

/** The JSON with each number as its text; `undefined` if no number can have been rounded. */
export function withDigits(text: string): unknown {
  if (!LONG_NUMBER.test(text)) return undefined;
  let inString = false;
  const quoted = text.replace(/\\.|"|-?\d[\d.e+-]*/gi, (token) => {
    if (token === '"') inString = !inString;
    return inString || token === '"' ? token : `"${token}"`;
  });
  return parseJson(quoted);
}

/** Whether a kind may hold a bigint, at any depth. */
export function mayHoldBigint(rules: Rules): boolean {
  const { sort, inner, fields } = rules;
  if (inner) return mayHoldBigint(inner);
  return fields
    ? fields.some((field) => mayHoldBigint(field.rules))
    : sort === 'bigint' || hasAdapter(rules);
}

/** Puts the text from `digits` into freshly parsed `json`, wherever the kind makes a bigint. */
export function keepDigits(rules: Rules, json: unknown, digits: unknown): unknown {
  const { sort, inner, fields = [] } = rules;
  if (digits === undefined) return json;
  if (sort === 'bigint') return typeof json === 'number' ? digits : json;
  if (sort === 'optional' && inner) return keepDigits(inner, json, digits);
  if (sort === 'adapter' || sort === 'custom') {
    const output = rules.decode(json);
    if (!(output instanceof Fault)) return asOutput(output, json, digits, /^(bigint|string)$/);
    // It may be the rounded number that was refused.
    return asOutput(rules.decode(longAsText(json, digits)), json, digits, /^bigint$/);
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

const isRounded = (json: unknown): boolean => Number.isInteger(json) && !Number.isSafeInteger(json);

/** The same for a schema, whose wants show only in its output: where that has one of these `types`. */
function asOutput(output: unknown, json: unknown, digits: unknown, types: RegExp): unknown {
  if (isRounded(json)) return types.test(typeof output) ? digits : json;
  if (output === json || output instanceof Fault) return json;
  if (!isObject(output) || !isObject(json) || !isObject(digits)) return json;
  for (const key of Object.keys(json)) {
    json[key] = asOutput(output[key], json[key], digits[key], types);
  }
  return json;
}

/** A copy in which every number that may have been rounded is text. */
function longAsText(json: unknown, digits: unknown): unknown {
  if (!isObject(json) || !isObject(digits)) return isRounded(json) ? digits : json;
  if (Array.isArray(json)) return json.map((item, at) => longAsText(item, digits[at]));
  return Object.fromEntries(
    Object.entries(json).map(([key, part]) => [key, longAsText(part, digits[key])]),
  );
}
