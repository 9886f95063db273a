import { messageOf } from '../helpers/show.js';
import { parseJson } from '../helpers/text.js';
import { equal } from './equal.js';
import { Fault, lasting } from './fault.js';
import { createKind, type Json, type Kind } from './kind.js';
import { parseNumber } from './number.js';

/**
 * How the values of a kind of your own are read and written. What `parse` and `decode` return is
 * checked. Without these, a value that is plain JSON is written as it is, and any other is refused.
 */
export interface Conversions<T> {
  /** Reads a value from text. Throw to refuse it. */
  parse?: (text: string) => T;
  /** Writes the text that `parse` reads. */
  format?: (value: T) => string;
  /** Writes the JSON that `decode` reads. */
  encode?: (value: T) => unknown;
  /** Reads a value from parsed JSON. Throw to refuse it. */
  decode?: (json: unknown) => T;
}

/** Builds a kind from a check and the user's conversions, and makes sure that they lose nothing. */
export function convertible<T>(
  expected: string,
  check: (value: unknown) => T | Fault,
  own: Conversions<T> = {},
): Kind<T> {
  const decode = (json: unknown): T | Fault =>
    attempt(expected, json, () => check(own.decode ? own.decode(json) : json));

  function parse(text: string): T | Fault {
    const ownParse = own.parse;
    if (ownParse) return attempt(expected, text, () => check(ownParse(text)));
    const asText = decode(text);
    if (!(asText instanceof Fault)) return asText;
    const json =
      parseNumber(text) ?? parseJson(/^(true|false)$/i.test(text) ? text.toLowerCase() : text);
    return json === undefined ? asText : decode(json);
  }

  function toJson(value: T): Json {
    // Whatever `JSON.stringify` drops or alters is caught on the way back.
    return JSON.parse(JSON.stringify(own.encode ? own.encode(value) : value) ?? 'null') as Json;
  }

  function toText(value: T): string {
    const json = own.format ? own.format(value) : toJson(value);
    return typeof json === 'string' ? json : JSON.stringify(json);
  }

  /** Writes a value only if reading the result gives that value again. */
  const verified =
    <W>(write: (value: T) => W, read: (written: W) => T | Fault, supply: string) =>
    (value: unknown): W | Fault => {
      const kept = check(value);
      if (kept instanceof Fault) return kept;
      return attempt(lasting(supply), value, () => {
        const written = write(kept);
        return equal(value, read(written), true) ? written : new Fault(lasting(supply), value);
      });
    };

  return createKind({
    sort: own.parse ? 'custom' : 'adapter',
    check,
    parse,
    decode,
    format: verified(toText, parse, 'parse and format'),
    encode: verified(toJson, decode, 'encode and decode'),
  });
}

/** Runs the user's code on `input`, and turns what it throws into a fault. */
export function attempt<R>(expected: string, input: unknown, run: () => R | Fault): R | Fault {
  try {
    return run();
  } catch (cause) {
    return Object.assign(new Fault(expected, input, messageOf(cause)), { cause });
  }
}
