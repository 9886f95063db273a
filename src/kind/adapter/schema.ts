// The kinds that a Standard Schema defines.
import { dismissPromise, typeName } from '../../helpers/builtins.js';
import { memoize } from '../../helpers/memoize.js';
import { isObject } from '../../helpers/objects.js';
import { show } from '../../helpers/show.js';
import { assertSyncFunction, usageError } from '../../helpers/usage.js';
import { convertible, type Conversions } from './conversions.js';
import { encoded } from '../encoded.js';
import { AS_READ_BACK, equal } from '../equal.js';
import { attempt, hintOf, Issue, mismatch } from '../issue.js';
import { createKind, type Kind } from '../kind.js';
import type { LeafShape, Rules } from '../rules.js';
import type { Validate } from './probes/probe.js';
import { FITS_SCHEMA, run, validated } from './validation.js';

/** The part of Standard Schema, version 1, that `kind.schema` uses. */
export interface Schema<Input, Output> {
  readonly '~standard': {
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
    readonly validate: Validate<Output>;
  };
}

// A stored value is checked again when it is written or moves to another chain.
export type Repeatable<Input, Output> = [Output] extends [Input]
  ? unknown
  : "the schema's output must be valid input for it; else use kind.codec";

export function validateOf<T>(where: string, schema: Schema<unknown, T>): Validate<T> {
  const standard = schema?.['~standard'];
  if (!standard) throw usageError(where, 'a Standard Schema', schema);
  return (value) => {
    try {
      const result = standard.validate(value);
      // Zod answers with a promise when it throws.
      if (!dismissPromise(result) || !holdsKind(schema)) return result;
    } catch (error) {
      if (!holdsKind(schema)) throw error;
    }
    const hint =
      'A kind cannot be a part of a schema. Use a schema in its place, or put the schema inside kind.record or kind.list.';
    throw mismatch('an answer from the schema', value, hint).toError();
  };
}

/** Searches the properties of a schema that has failed. A kind that only a function gives is not found. */
const holdsKind = memoize((schema: object): boolean => {
  const parts = new Set<unknown>([schema]);
  for (const part of parts) {
    if (part !== schema && typeName(part) === 'Kind') return true;
    // A getter may throw, or make new parts without end.
    const inner =
      parts.size < 10_000 &&
      attempt('', part, () => Object.values(Object(part) as Record<string, unknown>));
    if (Array.isArray(inner)) for (const one of inner) if (isObject(one)) parts.add(one);
  }
  return false;
});

export function schemaRules<T>(
  validate: Validate<T>,
  conversions?: Conversions<T>,
  { hint, discriminant }: { hint?: string; discriminant?: string } = {},
): Rules<T, LeafShape> {
  function check(value: unknown, prior: unknown): T | Issue {
    if (prior === undefined || !Object.is(value, prior)) return validated(validate, value);
    // It is the schema's own output, which a transform must not change again. But an object may
    // have been changed since.
    const verdict = isObject(value) && validated(validate, value);
    return verdict instanceof Issue ? verdict : (value as T);
  }
  return convertible(FITS_SCHEMA, check, conversions, {
    schema: conversions?.decode ? undefined : validate,
    hint,
    discriminant,
  });
}

/**
 * Whatever a synchronous Standard Schema (Zod, Valibot, ArkType) accepts. The schema's output is
 * what gets stored, so it must be valid input too. For a schema that transforms, use `kind.codec`.
 */
export function schema<Input, Output>(
  schema: Schema<Input, Output> & Repeatable<Input, Output>,
  conversions?: Conversions<NoInfer<Output>>,
): Kind<Output> {
  return createKind(schemaRules(validateOf<Output>('kind.schema', schema), conversions));
}

const ROUND_TRIPS = 'a value that round-trips through toInput and the schema';

/**
 * The outputs of a schema that transforms. A reader runs the schema on what it reads, and a writer
 * writes `toInput(value)`. `append` takes an output, and stores it as it is.
 *
 * @example
 * kind.codec(z.int().transform((raw) => raw / 10), (celsius) => Math.round(celsius * 10));
 */
export function codec<Input, Output>(
  schema: Schema<Input, Output>,
  toInput: (value: NoInfer<Output>) => NoInfer<Input>,
): Kind<Output> {
  const validate = validateOf('kind.codec', schema);
  assertSyncFunction('kind.codec, toInput', toInput);
  // Whether it is an output is the very thing that the way back will show.
  const inputOf = (value: unknown): unknown =>
    attempt(ROUND_TRIPS, value, () => toInput(value as Output));

  // A reader may try several readings of a text, and chooses among them by how they compare with
  // that text. So it is shown inputs, and the output of each waits here until it has chosen.
  const outputs = new Map<unknown, Output>();
  const input = schemaRules(
    (given) => {
      const result = run(validate, given);
      if (result.issues) return result;
      const back = inputOf(result.value);
      // Two outputs may have one input, and must not be taken for each other.
      const isTaken = outputs.has(back) && !equal(outputs.get(back), result.value);
      const value = isTaken || back instanceof Issue ? given : back;
      outputs.set(value, result.value);
      return { value };
    },
    undefined,
    { hint: 'a toInput that gives JSON' },
  );

  function read(chosen: unknown): Output | Issue {
    // The chosen input is one of those that the schema has accepted.
    const output = chosen instanceof Issue ? chosen : (outputs.get(chosen) as Output);
    outputs.clear();
    return output;
  }

  function write(value: unknown): unknown {
    outputs.clear();
    const raw = inputOf(value);
    if (raw instanceof Issue) return raw;
    const back = validated(validate, raw);
    if (!(back instanceof Issue) && equal(value, back, AS_READ_BACK)) return raw;
    const outcome = back instanceof Issue ? `refuses: ${hintOf(back)}` : `reads as ${show(back)}.`;
    return mismatch(ROUND_TRIPS, value, `toInput gives ${show(raw)}, which the schema ${outcome}`);
  }

  return encoded({ type: 'codec', input, read, write });
}
