import { isMatching, type P } from 'ts-pattern';
import { dismissPromise } from '../../helpers/builtins.js';
import { showAll } from '../../helpers/show.js';
import { assertFunction, usageError } from '../../helpers/usage.js';
import { convertible, type Conversions } from './conversions.js';
import { Issue, mismatch } from '../issue.js';
import { createKind, type Kind } from '../kind.js';
import type { Rules } from '../rules.js';

/** The rules of the values that `is` accepts. Each caller passes the test for its `T`. */
function guarded<T>(
  expected: string,
  is: (value: unknown) => unknown,
  own?: Conversions<T>,
  choices?: ReadonlySet<unknown>,
): Rules<T> {
  function check(value: unknown): T | Issue {
    const verdict = is(value);
    if (dismissPromise(verdict)) {
      throw mismatch(expected, value, 'The test is asynchronous.').toError();
    }
    return verdict ? (value as T) : mismatch(expected, value);
  }
  return convertible(expected, check, own, { choices });
}

/** One of these strings or numbers. */
export function oneOf<const C extends readonly (string | number)[]>(
  ...choices: C
): Kind<C[number]> {
  const isChoice = (choice: unknown): boolean =>
    typeof choice === 'string' || (typeof choice === 'number' && !Number.isNaN(choice));
  if (choices.length === 0 || !choices.every(isChoice)) {
    throw usageError('kind.oneOf', 'one or more strings or numbers', choices);
  }
  const allowed = new Set<unknown>(choices);
  const is = (value: unknown): boolean => allowed.has(value);
  return createKind(guarded<C[number]>(`one of ${showAll(choices)}`, is, {}, allowed));
}

/** Whatever a ts-pattern pattern accepts. */
export function pattern<const Pattern extends P.Pattern<unknown>>(
  pattern: Pattern,
  conversions?: Conversions<P.infer<Pattern>>,
): Kind<P.infer<Pattern>> {
  // As a pattern, a schema would silently never match.
  if ('~standard' in Object(pattern)) {
    throw usageError('kind.pattern', 'a pattern', 'a schema', 'Use kind.schema.');
  }
  return createKind(guarded('a value that fits the pattern', isMatching(pattern), conversions));
}

/** Instances of a class, or of its subclasses. Writing them needs conversions. */
export function instanceOf<T>(
  Class: abstract new (...parameters: never) => T,
  conversions?: Conversions<NoInfer<T>>,
): Kind<T> {
  assertFunction('kind.instanceOf', Class);
  const is = (value: unknown): boolean => value instanceof Class;
  return createKind(guarded(`an instance of ${Class.name}`, is, conversions));
}

/** Whatever the type guard `is` accepts. */
export function custom<T>(
  definition: { is: (value: unknown) => value is T } & Conversions<NoInfer<T>>,
): Kind<T> {
  assertFunction('is', definition?.is);
  return createKind(guarded('a value that fits the custom kind', definition.is, definition));
}
