import { fromCodes } from '../helpers/text.js';
import { parseDate } from './date.js';
import { Fault } from './fault.js';
import { createKind, type Json, type Kind, type Scalar } from './kind.js';
import { formatNumber, integerDigits, parseNumber } from './number.js';

/** The value type of each scalar kind, in the order in which `Chain.of` tries them. */
export interface Scalars {
  int: number;
  float: number;
  bigint: bigint;
  string: string;
  boolean: boolean;
  null: null;
  date: Date;
  bytes: Uint8Array;
}

/**
 * `parse` and `decode` only convert: whatever they return that `is` refuses becomes the fault.
 * Without `encode` and `decode`, the JSON form is the text form.
 */
function scalar<T>(
  sort: Scalar,
  expected: string,
  is: (value: unknown) => boolean,
  parse: (text: string) => unknown,
  format: (value: T) => string,
  encode: (value: T) => Json = format,
  decode = (json: unknown): unknown => (typeof json === 'string' ? parse(json) : undefined),
): Kind<T> {
  // `is` is the test for `T`. It is not typed as a guard, so that built-in functions fit.
  const fits = is as (value: unknown) => value is T;
  const accept = (value: unknown, input: unknown): T | Fault =>
    fits(value) ? value : new Fault(expected, input);
  return createKind({
    sort,
    check: (value) => accept(value, value),
    parse: (text) => accept(parse(text), text),
    decode: (json) => accept(decode(json), json),
    format: (value) => (fits(value) ? format(value) : new Fault(expected, value)),
    encode: (value) => (fits(value) ? encode(value) : new Fault(expected, value)),
  });
}

const same = <T>(value: T): T => value;

const encodeNumber = (number: number): Json =>
  Number.isFinite(number) && !Object.is(number, -0) ? number : formatNumber(number);

// An infinite JSON number is a finite one that overflowed, such as 1e999.
const decodeNumber = (json: unknown): unknown =>
  typeof json === 'string'
    ? /^(NaN|-?Infinity|-0)$/.test(json) && Number(json)
    : Number.isFinite(json) && json;

function parseBigint(text: string): bigint | undefined {
  const digits = integerDigits(text);
  return digits === undefined ? undefined : BigInt(digits);
}

function parseBase64(text: string): Uint8Array | undefined {
  try {
    return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  } catch {
    return undefined;
  }
}

export const scalars: { readonly [S in keyof Scalars]: Kind<Scalars[S]> } = {
  int: scalar(
    'int',
    'a safe integer (±2^53)',
    Number.isSafeInteger,
    (text) => Number(integerDigits(text)),
    formatNumber,
    encodeNumber,
    decodeNumber,
  ),
  float: scalar(
    'float',
    'a number',
    (value) => typeof value === 'number',
    parseNumber,
    formatNumber,
    encodeNumber,
    decodeNumber,
  ),
  bigint: scalar<bigint>(
    'bigint',
    'a bigint',
    (value) => typeof value === 'bigint',
    parseBigint,
    String,
    String,
    (json) => (typeof json === 'string' || Number.isSafeInteger(json)) && parseBigint(String(json)),
  ),
  string: scalar<string>('string', 'a string', (value) => typeof value === 'string', same, same),
  boolean: scalar<boolean>(
    'boolean',
    'true or false',
    (value) => typeof value === 'boolean',
    (text) => (/^(true|false|1|0)$/i.test(text) ? /^[t1]/i.test(text) : undefined),
    String,
    same,
    same,
  ),
  null: scalar<null>(
    'null',
    'null',
    (value) => value === null,
    (text) => /^(null)?$/i.test(text) && null,
    String,
    same,
    same,
  ),
  date: scalar<Date>(
    'date',
    'a valid date',
    (value) => value instanceof Date && !Number.isNaN(+value),
    parseDate,
    (date) => date.toISOString(),
  ),
  bytes: scalar<Uint8Array>(
    'bytes',
    'bytes (base64)',
    (value) => value instanceof Uint8Array,
    parseBase64,
    (bytes) => btoa(fromCodes(bytes)),
  ),
};
