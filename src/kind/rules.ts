// The inside of a kind. Code that treats kinds apart switches on `type`, or has a table with a row for
// each, so that a new kind is a compile error wherever it needs a decision.
import { memoize } from '../helpers/memoize.js';
import type { Probe } from './adapter/probes/probe.js';
import type { Issue } from './issue.js';
import type { Json } from './json.js';
import type { FieldOptions } from './tagging.js';

/** What every kind does. These return an `Issue` where the public functions throw. */
export interface Operations<T> {
  /**
   * The value to store: the one given, unless a schema has an output of its own. `prior` is `NO_PRIOR`,
   * or comes from `priorOutputOf`. It is required, as without it a transform would run twice.
   */
  readonly check: (value: unknown, prior: unknown) => T | Issue;
  readonly parse: (text: string) => T | Issue;
  readonly decode: (json: unknown) => T | Issue;
  /** For Standard Schema: takes each part as the kind holds it, or as JSON. */
  readonly accept: (value: unknown) => T | Issue;
  // The writers check again, because a value held by reference may have been changed since.
  readonly format: (value: unknown) => string | Issue;
  readonly encode: (value: unknown) => Json | Issue;
  /** Gives the value for a key or column that is absent, if that may be. */
  readonly absent?: (() => unknown) | undefined;
}

/** The names of the scalar kinds. */
export type Scalar = 'int' | 'float' | 'bigint' | 'string' | 'boolean' | 'null' | 'date' | 'bytes';

export interface ScalarShape {
  readonly type: Scalar;
}

export interface OptionalShape {
  readonly type: 'optional';
  readonly inner: Rules;
  readonly missing: Missing | undefined;
}

/** The marks that an optional reads as `null`. */
export interface Missing {
  readonly marks: readonly (string | number)[];
  /** Whether a text or a decoded value is one of them. */
  has(given: unknown): boolean;
}

export interface ListShape {
  readonly type: 'list';
  readonly inner: Rules;
}

export interface RecordShape {
  readonly type: 'record';
  readonly fields: Fields;
  /** What it does with a field that it does not list. */
  readonly extra: 'drop' | 'refuse' | undefined;
}

/** One field of a record. */
export interface Field {
  readonly name: string;
  readonly rules: Rules;
}

/** A record's fields, in order. */
export type Fields = readonly Field[];

export interface OneOfShape {
  readonly type: 'oneOf';
  readonly choices: ReadonlySet<unknown>;
}

/** A kind whose check is the user's: a schema, a pattern, a class or a type guard. */
export interface AdapterShape {
  /** A `parser` has a `parse` of its own, and so gets every text as it is. */
  readonly type: 'adapter' | 'parser';
  /** Whether it has no conversions at all. */
  readonly bare: boolean;
  /** Whether it has an `encode` or `decode` of its own. */
  readonly converts: boolean;
  readonly schema: Probe['schema'];
  /** The JSON to give it, with the text of each long number that it must not round, or an `Issue`. */
  readonly keepDigits: (json: unknown, digits: unknown) => unknown;
  /** For a member of a union, the key that tells it from the others. */
  readonly discriminant: string | undefined;
}

/** A kind whose values are held as one thing, and written as another: its input. */
export interface CodecShape<T = unknown> {
  readonly type: 'codec' | 'epoch';
  readonly input: RulesOf<LeafShape>;
  /** The value for what the rules of the input have just given, which may be an `Issue`. */
  readonly read: (input: unknown) => T | Issue;
  /** The input that gives this value, or an `Issue`. */
  readonly write: (value: unknown) => unknown;
}

/** A kind whose values are tagged values: several in a chain, or one entry. */
export interface NestedShape {
  readonly type: 'chain' | 'entry';
  /** The object of kinds. It is asked for only when a value comes, as it may hold this very kind. */
  readonly kinds: () => object;
  /** How third-party data writes the items. */
  readonly options: FieldOptions;
  /** Converts each entry of a value. Gives an array of the results or the one result, or an `Issue`. */
  readonly mapEntries: (value: unknown, convert: ConvertEntry) => unknown;
}

export type ConvertEntry = (tag: string, rules: Rules, value: unknown) => unknown;

/** A kind whose values have no parts with kinds of their own. */
export type LeafShape = ScalarShape | OneOfShape | AdapterShape | CodecShape;

/** What a kind is made of. */
export type KindShape = LeafShape | OptionalShape | ListShape | RecordShape | NestedShape;

export type KindType = KindShape['type'];

export type Rules<T = unknown, S extends KindShape = KindShape> = S & Operations<T>;

/** The rules of one shape. */
export type RulesOf<S extends KindShape> = Rules<unknown, S>;

/** The kind itself, or what it makes optional. */
export function required(rules: Rules): RulesOf<Exclude<KindShape, OptionalShape>> {
  return rules.type === 'optional' ? required(rules.inner) : rules;
}

/** The fields of a kind, if it is a record. */
export const fieldsIn = (rules: Rules): Fields | undefined =>
  rules.type === 'record' ? rules.fields : undefined;

/** The marks for "no value" of a kind, if it has any. */
export const missingIn = (rules: Rules): Missing | undefined =>
  rules.type === 'optional' ? rules.missing : undefined;

/** The kinds that a kind is made of, as far as they are known when it is made. */
function partsOf(rules: Rules): readonly Rules[] {
  switch (rules.type) {
    case 'optional':
    case 'list':
      return [rules.inner];
    case 'record':
      return rules.fields.map((field) => field.rules);
    case 'codec':
    case 'epoch':
      return [rules.input];
    case 'chain':
    case 'entry':
    case 'oneOf':
    case 'adapter':
    case 'parser':
      return [];
    default:
      rules satisfies ScalarShape;
      return [];
  }
}

const isNested = ({ type }: Rules): boolean => type === 'chain' || type === 'entry';

// These two are memoized, as kinds that share their parts would else take exponential time.

/** Whether a kind may run a check or conversion of the user's. */
export const hasAdapter: (rules: Rules) => boolean = memoize(
  (rules) =>
    rules.type === 'adapter' ||
    rules.type === 'parser' ||
    isNested(rules) ||
    partsOf(rules).some(hasAdapter),
);

/** How many kinds lead down to a `kind.chain` or `kind.entry`, at most and with that one. 0 if it holds none. */
export const layersOf: (rules: Rules) => number = memoize((rules) => {
  const below = partsOf(rules).reduce((most, part) => Math.max(most, layersOf(part)), 0);
  return below > 0 || isNested(rules) ? below + 1 : 0;
});
