import { TagchainError } from '../errors.js';
import { isPlain } from './objects.js';
import { show, showAll } from './show.js';

/** The error for an argument that the compiler would have refused, or that is out of range. */
export function usageError(
  where: string,
  expected: string,
  got: unknown,
  hint = '',
): TagchainError {
  const message = `${where}: expected ${expected}, got ${show(got)}. ${hint}`;
  return new TagchainError('USAGE', message.trim());
}

/** Throws unless `value` can be called. */
export function assertFunction(where: string, value: unknown): void {
  if (typeof value !== 'function') throw usageError(where, 'a function', value);
}

/** Throws unless `value` is a whole number of at least `least`, or `Infinity`. */
export function assertCount(where: string, value: number, least: number): void {
  if (!(Number.isInteger(value) || value === Infinity) || value < least) {
    throw usageError(where, `a whole number of ${least} or more`, value);
  }
}

/** A longer delay would overflow `setTimeout`, which then fires at once. */
export const MAX_DELAY = 2_147_483_647;

/** Throws unless a timer can wait this long. */
export function assertDelay(where: string, ms: unknown): void {
  if (typeof ms !== 'number' || !(ms >= 0 && ms <= MAX_DELAY)) {
    throw usageError(where, `milliseconds from 0 to ${MAX_DELAY}`, ms);
  }
}

/** Throws for an option that does not exist, since a misspelt one would silently do nothing. */
export function assertOptions(options: object, known: readonly string[]): void {
  if (!isPlain(options)) throw usageError('options', 'an object', options);
  for (const name of Object.keys(options)) {
    if (!known.includes(name)) throw usageError('options', `one of ${showAll(known)}`, name);
  }
}

/** Throws unless an option is absent or one of `choices`. */
export function assertChoice(name: string, value: unknown, choices: readonly unknown[]): void {
  if (value !== undefined && !choices.includes(value)) {
    throw usageError(name, `one of ${showAll(choices)}`, value);
  }
}

/** Throws unless `value` is a function that answers at once. A promise would pass for an answer. */
export function assertSyncFunction(where: string, value: unknown): void {
  assertFunction(where, value);
  if ((value as { [Symbol.toStringTag]?: unknown })[Symbol.toStringTag] === 'AsyncFunction') {
    throw new TagchainError(
      'USAGE',
      `${where}: the function cannot be async, as nothing awaits it.`,
    );
  }
}

/** The mend for what another copy of this package has made. */
export const SECOND_COPY =
  'It comes from a second copy of tagchain. Keep one: see npm ls tagchain and npm dedupe, and do not mix import with require.';

/** The checked options of a function that may be the callback of `map`, and so get an index. */
export function optionsOrIndex<O extends object>(
  options: O | number,
  known: readonly string[],
): Partial<O> {
  if (typeof options === 'number') return {};
  assertOptions(options, known);
  return options;
}
