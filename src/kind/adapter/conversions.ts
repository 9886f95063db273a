import { tryJson } from '../../helpers/text.js';
import { assertFunction } from '../../helpers/usage.js';
import { keepDigits, withDigits } from '../digits.js';
import { AS_READ_BACK, equal } from '../equal.js';
import { attempt, Issue, mismatch, roundTrips } from '../issue.js';
import type { Json } from '../json.js';
import { heldOrJson } from '../kind.js';
import { parseNumber } from '../number.js';
import { checkerOf } from '../prior-output.js';
import type { AdapterShape, LeafShape, OneOfShape, Rules } from '../rules.js';
import { withExactNumbers } from './probes/digits.js';
import { readJson } from './probes/json.js';
import type { Probe } from './probes/probe.js';
import { readText } from './probes/text.js';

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

const NAMES = ['parse', 'format', 'encode', 'decode'] as const;

interface AdapterOptions<T> {
  /** For `kind.oneOf`, its values. */
  readonly choices?: ReadonlySet<unknown> | undefined;
  readonly schema?: Probe<T>['schema'];
  readonly discriminant?: string | undefined;
  /** What to supply if a value does not round-trip, for a kind that takes no conversions. */
  readonly hint?: string;
}

/** The rules of a check and the user's conversions. They make sure that these lose nothing. */
export function convertible<T>(
  expected: string,
  checkWithPrior: Rules<T>['check'],
  own: Conversions<T> = {},
  { hint, choices, schema, discriminant }: AdapterOptions<T> = {},
): Rules<T, LeafShape> {
  const check = checkerOf({ check: checkWithPrior });
  const asValue: Probe<T> = { offer: check, schema };
  for (const name of NAMES) if (own[name] !== undefined) assertFunction(name, own[name]);

  function decode(json: unknown): T | Issue {
    // `keepDigits` has refused it already.
    if (json instanceof Issue) return json;
    return attempt(expected, json, () =>
      own.decode ? check(own.decode(json)) : readJson(asValue, json),
    );
  }

  /** `readText` chooses among the readings of a text itself, so a text is offered only as text. */
  const offer = (reading: unknown): T | Issue =>
    typeof reading === 'string'
      ? attempt(expected, reading, () => check(reading))
      : decode(reading);

  function parse(text: string): T | Issue {
    const ownParse = own.parse;
    if (ownParse) return attempt(expected, text, () => check(ownParse(text)));
    if (!own.decode) return readText(text, { offer, schema }, jsonIn);
    // The user's `decode` takes JSON, so it gets no other reading.
    const asText = decode(text);
    const json = asText instanceof Issue ? jsonIn(text) : undefined;
    return json === undefined ? asText : decode(json);
  }

  function jsonIn(text: string): unknown {
    const json =
      parseNumber(text) ?? tryJson(/^(true|false)$/i.test(text) ? text.toLowerCase() : text);
    // Quotes in a text are part of it, unless the user's `format` may have put them there.
    if (typeof json === 'string' && !own.format) return undefined;
    return json === undefined ? json : keepDigits(rules, json, withDigits(text));
  }

  function toJson(value: T): Json {
    const text = JSON.stringify(own.encode ? own.encode(value) : value, (_, part: unknown) =>
      typeof part === 'bigint' ? String(part) : Object.is(part, -0) && !own.encode ? '-0' : part,
    );
    // Whatever `JSON.stringify` drops or alters is caught on the way back.
    return JSON.parse(text ?? 'null') as Json;
  }

  function toText(value: T): string {
    const json = own.format ? own.format(value) : toJson(value);
    return typeof json === 'string' ? json : JSON.stringify(json);
  }

  function didRoundTrip(value: unknown, back: T | Issue): boolean {
    if (equal(value, back, { opaque: true })) return true;
    // An optional key may be `undefined` or absent. A kind that takes anything has no such keys.
    const anything = Symbol('anything');
    return (
      equal(value, back, AS_READ_BACK) && attempt('', anything, () => check(anything)) !== anything
    );
  }

  /** Writes a value only if reading the result gives that value again. */
  function verified<W>(
    write: (value: T) => W,
    read: (written: W) => T | Issue,
    supply: string,
  ): (value: unknown) => W | Issue {
    return (value) => {
      const kept = check(value);
      if (kept instanceof Issue) return kept;
      return attempt(roundTrips(supply), value, () => {
        const written = write(kept);
        if (didRoundTrip(value, read(written))) return written;
        // No conversion helps a schema that changes its own output.
        return mismatch(roundTrips(didRoundTrip(value, kept) ? supply : 'a kind.codec'), value);
      });
    };
  }

  const converts = own.encode !== undefined || own.decode !== undefined;
  const shape: OneOfShape | AdapterShape = choices
    ? { type: 'oneOf', choices }
    : {
        type: own.parse ? 'parser' : 'adapter',
        bare: NAMES.every((name) => own[name] === undefined),
        converts,
        schema,
        keepDigits: (json, digits) =>
          withExactNumbers({ offer: decode, schema }, converts, json, digits),
        discriminant,
      };
  const rules: Rules<T, LeafShape> = {
    ...shape,
    check: checkWithPrior,
    accept: own.decode ? heldOrJson(check, decode) : decode,
    parse,
    decode,
    format: verified(toText, parse, hint ?? 'parse and format'),
    encode: verified(toJson, decode, hint ?? 'encode and decode'),
  };
  return rules;
}
