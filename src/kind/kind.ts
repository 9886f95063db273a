import { setTypeName } from '../helpers/builtins.js';
import { isObject, isPlain, type Path } from '../helpers/objects.js';
import { show } from '../helpers/show.js';
import { SECOND_COPY, usageError } from '../helpers/usage.js';
import { equal } from './equal.js';
import { attempt, Issue, mismatch, orThrow } from './issue.js';
import type { Json } from './json.js';
import { NO_PRIOR } from './prior-output.js';
import type { Fields, KindShape, Operations, Rules } from './rules.js';

/**
 * One type of value: how to check it, read it from text and write it as JSON. Make one with `kind`.
 * All but `is` throw a `KindError` for what does not fit, or would not round-trip.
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
  /** The kind as a Standard Schema, for Hono and the like. It takes a value or its JSON. */
  readonly '~standard': Standard<T>;
}

/** What the Standard Schema interface, version 1, asks for. */
export type Standard<T> = {
  readonly version: 1;
  readonly vendor: string;
  /** Only a type. */
  readonly types?: { readonly input: T; readonly output: T } | undefined;
  readonly validate: (
    value: unknown,
  ) =>
    | { readonly value: T; readonly issues?: undefined }
    | { readonly issues: readonly { readonly message: string; readonly path: Path }[] };
};

/** An object of kinds. Its keys are the tags; `V` maps each to the type of its values. */
export type Kinds<V> = { readonly [T in keyof V]: Kind<V[T]> };

/** The type of one kind's values: `InferKind<typeof reading>`. */
export type InferKind<K> = K extends Kind<infer T> ? T : never;

/** The map from tags to value types that an object of kinds describes: `Infer<typeof kinds>`. */
// A key written as 100 is the tag '100', as it is at run time.
export type Infer<K> = {
  -readonly [T in keyof K as T extends number ? `${T}` : T]: K[T] extends Kind<infer X> ? X : never;
} & {};

const rulesByKind = new WeakMap<object, Rules>();

/** The `accept` of a kind whose values cannot be mistaken for their JSON. */
export function heldOrJson<T>(
  check: Rules<T>['check'],
  decode: Rules<T>['decode'],
): Rules<T>['accept'] {
  return (value) => {
    const kept = check(value, NO_PRIOR);
    return kept instanceof Issue ? decode(value) : kept;
  };
}

/** Gives rules their public face. */
export function createKind<T>(
  rules: KindShape & Omit<Operations<T>, 'accept'> & Partial<Operations<T>>,
): Kind<T> {
  const { accept = heldOrJson(rules.check, rules.decode) } = rules;
  const kind: Kind<T> = {
    is: (value): value is T => equal(value, rules.check(value, NO_PRIOR)),
    parse: (text) => orThrow(typeof text === 'string' ? rules.parse(text) : mismatch('text', text)),
    format: (value) => orThrow(rules.format(value)),
    encode: (value) => orThrow(rules.encode(value)),
    decode: (json) => orThrow(rules.decode(json)),
    '~standard': {
      version: 1,
      vendor: 'tagchain',
      validate(given) {
        const value = attempt('a value that can be read', given, () => accept(given));
        return value instanceof Issue
          ? { issues: [{ message: value.reason(), path: value.path }] }
          : { value };
      },
    },
  };
  setTypeName(kind, 'Kind');
  rulesByKind.set(kind, { ...rules, accept });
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
  throw usageError(where, 'a kind', kind, hint);
}

/** The rules of each kind in an object of kinds. */
export function fieldsOf(kinds: object): Fields {
  // A tag may be called `~standard` too, but then holds a kind.
  const standard = Reflect.get(Object(kinds), '~standard') as unknown;
  if (isObject(standard) && 'validate' in standard) {
    const hint =
      'For a union, use kindsOf(schema, key, tags). Else write { tag: kind.schema(schema) }.';
    throw usageError('kinds', 'an object of kinds', 'a schema', hint);
  }
  if (!isPlain(kinds)) throw usageError('kinds', 'an object of kinds', kinds);
  return Object.entries(kinds).map(([name, kind]) => ({ name, rules: rulesOf(kind, show(name)) }));
}
