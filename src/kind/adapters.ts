import { isMatching, type P } from 'ts-pattern';
import { dismissPromise } from '../helpers/builtins.js';
import { showAll } from '../helpers/show.js';
import { misuse, needFunction } from '../helpers/usage.js';
import { convertible, type Conversions } from './conversions.js';
import { Fault } from './fault.js';
import { createKind, type Kind, type Rules } from './kind.js';
import { FITS_SCHEMA, validated, validatedJson, type Validate } from './validation.js';

/** The part of Standard Schema, version 1, that `kind.schema` uses. */
interface Schema<Input, Output> {
  readonly '~standard': {
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
    readonly validate: Validate<Output>;
  };
}

// A stored value is checked again when it is written or moves to another chain.
type Repeatable<Input, Output> = [Output] extends [Input]
  ? unknown
  : "the schema's output must be valid input for it";

/** The rules of the values that `is` accepts. Each caller passes the test for its `T`. */
function guarded<T>(
  expected: string,
  is: (value: unknown) => unknown,
  own?: Conversions<T>,
): Rules<T> {
  function check(value: unknown): T | Fault {
    const verdict = is(value);
    if (dismissPromise(verdict)) {
      throw new Fault(expected, value, 'The test is asynchronous.').toError();
    }
    return verdict ? (value as T) : new Fault(expected, value);
  }
  return convertible(expected, check, own);
}

/** One of these strings or numbers. */
export function oneOf<const C extends readonly (string | number)[]>(
  ...choices: C
): Kind<C[number]> {
  const isChoice = (choice: unknown): boolean =>
    typeof choice === 'string' || (typeof choice === 'number' && !Number.isNaN(choice));
  if (choices.length === 0 || !choices.every(isChoice)) {
    throw misuse('kind.oneOf', 'one or more strings or numbers', choices);
  }
  const allowed = new Set<unknown>(choices);
  const rules = guarded<C[number]>(`one of ${showAll(choices)}`, (value) => allowed.has(value));
  return createKind({ ...rules, choices: allowed });
}

/** Whatever a ts-pattern pattern accepts. */
export function pattern<const Pattern extends P.Pattern<unknown>>(
  pattern: Pattern,
  conversions?: Conversions<P.infer<Pattern>>,
): Kind<P.infer<Pattern>> {
  // As a pattern, a schema would silently never match.
  if ('~standard' in Object(pattern)) {
    throw misuse('kind.pattern', 'a pattern', 'a schema', 'Use kind.schema.');
  }
  return createKind(guarded('a value that fits the pattern', isMatching(pattern), conversions));
}

/**
 * Whatever a synchronous Standard Schema (Zod, Valibot, ArkType) accepts. The schema's output is
 * what gets stored, so it must be valid input too.
 */
export function schema<Input, Output>(
  schema: Schema<Input, Output> & Repeatable<Input, Output>,
  conversions?: Conversions<NoInfer<Output>>,
): Kind<Output> {
  const standard = schema?.['~standard'];
  if (!standard) throw misuse('kind.schema', 'a Standard Schema', schema);
  const validate: Validate<Output> = (value) => standard.validate(value);
  const check = (value: unknown): Output | Fault => validated(validate, value);
  const checkJson = (json: unknown): Output | Fault => validatedJson(validate, json);
  return createKind(convertible(FITS_SCHEMA, check, conversions, checkJson));
}

/** Instances of a class, or of its subclasses. Writing them needs conversions. */
export function instanceOf<T>(
  Class: abstract new (...parameters: never) => T,
  conversions?: Conversions<NoInfer<T>>,
): Kind<T> {
  needFunction('kind.instanceOf', Class);
  const is = (value: unknown): boolean => value instanceof Class;
  return createKind(guarded(`an instance of ${Class.name}`, is, conversions));
}

/** Whatever the type guard `is` accepts. */
export function custom<T>(
  definition: { is: (value: unknown) => value is T } & Conversions<NoInfer<T>>,
): Kind<T> {
  needFunction('is', definition?.is);
  return createKind(guarded('a value that fits the custom kind', definition.is, definition));
}
