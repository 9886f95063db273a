import { isBytes, isValidDate } from '../helpers/builtins.js';
import { fromCodes } from '../helpers/text.js';
import { parseBoolean } from './boolean.js';
import { parseDate } from './date.js';
import { Issue, mismatch } from './issue.js';
import type { Json } from './json.js';
import { createKind, type Kind } from './kind.js';
import { formatNumber, integerDigits, parseBigint, parseNumber } from './number.js';
import type { Scalar } from './rules.js';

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

/** A scalar kind. `parse` and `decode` only convert: what they give and `is` refuses is an issue. */
interface Definition<T> {
  readonly expected: string;
  readonly is: (value: unknown) => value is T;
  readonly parse: (text: string) => unknown;
  readonly format: (value: T) => string;
  /** Without these two, the JSON form is the text form. */
  readonly encode?: (value: T) => Json;
  readonly decode?: (json: unknown) => unknown;
}

const NOT_JSON = 'To read values that a decoder has made, use parseObjects from tagchain/objects.';

function scalar<T>(type: Scalar, definition: Definition<T>): Kind<T> {
  const { expected, is, parse, format, encode = format } = definition;
  const { decode = (json) => (typeof json === 'string' ? parse(json) : undefined) } = definition;
  const accept = (value: unknown, input: unknown): T | Issue =>
    is(value) ? value : mismatch(expected, input);
  return createKind({
    type,
    check: (value) => accept(value, value),
    parse: (text) => accept(parse(text), text),
    decode(json) {
      const value = decode(json);
      if (is(value)) return value;
      return is(json) ? mismatch('JSON', json, NOT_JSON) : mismatch(expected, json);
    },
    format: (value) => (is(value) ? format(value) : mismatch(expected, value)),
    encode: (value) => (is(value) ? encode(value) : mismatch(expected, value)),
  });
}

const same = <T>(value: T): T => value;

/** JSON has no number for these, so they are text. */
const SPECIAL_NUMBER = /^(NaN|-?Infinity|-0)$/;

const numberForms = {
  format: formatNumber,
  encode: (number: number): Json =>
    Number.isFinite(number) && !Object.is(number, -0) ? number : formatNumber(number),
  decode(json: unknown): unknown {
    if (typeof json === 'string') return SPECIAL_NUMBER.test(json) ? Number(json) : undefined;
    // An infinite JSON number is a finite one that overflowed, such as 1e999.
    return Number.isFinite(json) ? json : undefined;
  },
};

function parseBase64(text: string): Uint8Array | undefined {
  try {
    return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  } catch {
    return undefined;
  }
}

export const scalars: { readonly [S in keyof Scalars]: Kind<Scalars[S]> } = {
  int: scalar('int', {
    expected: 'a safe integer (±2^53)',
    is: (value): value is number => Number.isSafeInteger(value),
    parse: (text) => Number(integerDigits(text)),
    ...numberForms,
  }),
  float: scalar('float', {
    expected: 'a number',
    is: (value) => typeof value === 'number',
    parse: parseNumber,
    ...numberForms,
  }),
  bigint: scalar<bigint>('bigint', {
    expected: 'a bigint',
    is: (value) => typeof value === 'bigint',
    parse: parseBigint,
    format: String,
    decode: (json) =>
      typeof json === 'string' || Number.isSafeInteger(json)
        ? parseBigint(String(json))
        : undefined,
  }),
  string: scalar<string>('string', {
    expected: 'a string',
    is: (value) => typeof value === 'string',
    parse: same,
    format: same,
  }),
  boolean: scalar<boolean>('boolean', {
    expected: 'true or false',
    is: (value) => typeof value === 'boolean',
    parse: parseBoolean,
    format: String,
    encode: same,
    decode: same,
  }),
  null: scalar<null>('null', {
    expected: 'null',
    is: (value) => value === null,
    parse: (text) => (/^(null)?$/i.test(text) ? null : undefined),
    format: String,
    encode: same,
    decode: same,
  }),
  date: scalar('date', {
    expected: 'a valid date',
    is: isValidDate,
    parse: parseDate,
    format: (date) => date.toISOString(),
  }),
  bytes: scalar('bytes', {
    expected: 'bytes (base64)',
    is: isBytes,
    parse: parseBase64,
    format: (bytes) => btoa(fromCodes(bytes)),
  }),
};
