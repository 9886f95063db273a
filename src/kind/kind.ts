import { setTypeName } from '../helpers/builtins.js';
import { isObject, isPlain } from '../helpers/objects.js';
import { show } from '../helpers/show.js';
import { misuse, SECOND_COPY } from '../helpers/usage.js';
import { equal } from './equal.js';
import { Fault, orThrow } from './fault.js';

/** What `JSON.stringify` writes and `JSON.parse` reads back unchanged. */
export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/**
 * One type of value: how to check it, read it from text and write it as JSON. Make one with `kind`.
 * All but `is` throw a `KindError` for what does not fit, or would not come back the same.
 */
export interface Kind<T> {
  /** Whether the value is, as it stands, one of this kind. */
  is(this: void, value: unknown): value is T;
  /** Reads a value from text, such as a CSV cell. */
  parse(this: void, text: string): T;
  /** Writes the text that `parse` reads. */
  format(this: void, value: T): string;
  /** Writes the JSON that `decode` reads. */
  encode(this: void, value: T): Json;
  /** Reads a value from parsed JSON. */
  decode(this: void, json: unknown): T;
}

/** An object of kinds. Its keys are the tags; `V` maps each to the type of its values. */
export type Kinds<V> = { readonly [T in keyof V]: Kind<V[T]> };

/** The map from tags to value types that an object of kinds describes: `Infer<typeof kinds>`. */
// A key written as 100 is the tag '100', as it is at run time.
export type Infer<K> = {
  -readonly [T in keyof K as T extends number ? `${T}` : T]: K[T] extends Kind<infer X> ? X : never;
} & {};

/** The name of the scalar kinds. */
export type Scalar = 'int' | 'float' | 'bigint' | 'string' | 'boolean' | 'null' | 'date' | 'bytes';

/** One field of a record. */
export interface Field {
  readonly name: string;
  readonly rules: Rules;
  /** Whether its kind is `kind.optional`. If so, `sort` and `choices` are those of the inner kind. */
  readonly optional: boolean;
  readonly sort: Rules['sort'];
  readonly choices: Rules['choices'];
}

/** A record's fields, in order. */
export type Fields = readonly Field[];

/** The inside of a kind. Its functions return a `Fault` where the public ones throw. */
export interface Rules<T = unknown> {
  /** For formats that treat kinds apart. Of the adapters, `custom` has a `parse` of its own. */
  readonly sort: Scalar | 'optional' | 'list' | 'record' | 'adapter' | 'custom';
  /** What an optional or a list holds. */
  readonly inner?: Rules;
  readonly fields?: Fields;
  /** What a record does with a field that it does not list. */
  readonly extra?: 'drop' | 'refuse';
  /** The values of `kind.oneOf`. */
  readonly choices?: ReadonlySet<unknown>;
  /** Whether an adapter has no conversions at all. */
  readonly bare?: boolean;
  /** The value to store: the one given, unless a schema has an output of its own. */
  readonly check: (value: unknown) => T | Fault;
  readonly parse: (text: string) => T | Fault;
  readonly decode: (json: unknown) => T | Fault;
  // The writers check again, because a value held by reference may have been changed since.
  readonly format: (value: unknown) => string | Fault;
  readonly encode: (value: unknown) => Json | Fault;
}

const rulesByKind = new WeakMap<object, Rules>();

/** Gives rules their public face. */
export function createKind<T>(rules: Rules<T>): Kind<T> {
  const kind: Kind<T> = {
    is: (value): value is T => equal(value, rules.check(value)),
    parse: (text) =>
      orThrow(typeof text === 'string' ? rules.parse(text) : new Fault('text', text)),
    format: (value) => orThrow(rules.format(value)),
    encode: (value) => orThrow(rules.encode(value)),
    decode: (json) => orThrow(rules.decode(json)),
  };
  setTypeName(kind, 'Kind');
  // One layout for all rules keeps the code that reads them fast.
  const { sort, inner, fields, extra, choices, bare, check, parse, decode, format, encode } = rules;
  // prettier-ignore
  rulesByKind.set(kind, {
    sort, inner, fields, extra, choices, bare, check, parse, decode, format, encode,
  });
  return kind;
}

/** The rules behind a kind. Throws, naming `where`, for anything that is not a kind. */
export function rulesOf<T>(kind: Kind<T>, where: string): Rules<T>;
export function rulesOf(kind: unknown, where: string): Rules;
export function rulesOf(kind: unknown, where: string): Rules {
  // A WeakMap answers `undefined` for a primitive.
  const rules = rulesByKind.get(kind as object);
  if (rules) return rules;
  const hint =
    isObject(kind) && 'is' in kind && 'format' in kind && 'decode' in kind
      ? `${SECOND_COPY} If you made it yourself, use kind.custom.`
      : 'Use a member of kind, such as kind.int, kind.schema(…) or kind.custom(…).';
  throw misuse(where, 'a kind', kind, hint);
}

/** The rules of each kind in an object of kinds. */
export function fieldsOf(kinds: object): Fields {
  if (!isPlain(kinds)) throw misuse('kinds', 'an object of kinds', kinds);
  return Object.entries(kinds).map(([name, kind]) => {
    const rules = rulesOf(kind, show(name));
    const optional = rules.sort === 'optional';
    const { sort, choices } = optional && rules.inner ? rules.inner : rules;
    return { name, rules, optional, sort, choices };
  });
}

/** Whether a kind holds, at any depth, a check or conversion of the user's. */
export function hasAdapter({ sort, inner, fields, choices }: Rules): boolean {
  if (inner) return hasAdapter(inner);
  if (fields) return fields.some(({ rules }) => hasAdapter(rules));
  return sort === 'custom' || (sort === 'adapter' && !choices);
}
