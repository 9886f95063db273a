// A check of the user's does not say what type it wants. So where an input can stand for several values,
// a probe offers it each, and some that are made up, and goes by what it refuses and what it gives.
//
// | Probe        | Finds out whether the check wants     | Also offers                           |
// | ------------ | ------------------------------------- | ------------------------------------- |
// | `text.ts`    | a text, or what that spells           | `NONSENSE`, `ANYTHING`, '', '0', 'false' |
// | `json.ts`    | a date, a bigint or -0 inside JSON    | `NUMBERS`, `ANYTHING`                 |
// | `digits.ts`  | every digit of a long JSON number     | that number plus and minus a half     |
// | `decoded.ts` | a decoder's `Long` or typed array     | a `LookAlike`                         |
import type { Issue } from '../../issue.js';

/** A check of the user's, as every probe sees it. */
export interface Probe<T = unknown> {
  /** The value that it would store for an input, or its issue. */
  readonly offer: (input: unknown) => T | Issue;
  /** A schema that reads JSON itself. It can say which parts it refuses, and may coerce or fall back. */
  readonly schema: Validate<T> | undefined;
}

export type Validate<T> = (value: unknown) => Validation<T> | Promise<unknown>;

export type Validation<T> =
  { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly SchemaIssue[] };

export interface SchemaIssue {
  message: string;
  path?: readonly unknown[] | undefined;
}

/** No schema asks for this, so one that takes it takes anything. */
export const ANYTHING = (): void => {};

/** Two texts that mean nothing. What a schema makes of them, it makes without reading. */
export const NONSENSE = ['\ufffd?', '?\ufffd\ufffd'] as const;

/** A schema that wants a number takes one of these. */
export const NUMBERS = [0, 1, -1, Number.MAX_SAFE_INTEGER];

/** Has the text of a value, which is all that coercion sees of it. */
export class LookAlike {
  readonly #original: unknown;

  constructor(original: unknown) {
    this.#original = original;
  }

  toString(): string {
    return String(this.#original);
  }
}
