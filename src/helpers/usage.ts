import { TagchainError } from '../errors.js';
import { isPlain } from './objects.js';
import { show, showAll } from './show.js';

/** The error for an argument that the compiler would have refused, or that is out of range. */
export function misuse(where: string, expected: string, got: unknown, hint = ''): TagchainError {
  const message = `${where}: expected ${expected}, got ${show(got)}. ${hint}`;
  return new TagchainError('USAGE', message.trim());
}

/** Throws unless `value` can be called. */
export function needFunction(where: string, value: unknown): void {
  if (typeof value !== 'function') throw misuse(where, 'a function', value);
}

/** Throws unless `value` is a whole number of at least `least`, or `Infinity`. */
export function needCount(where: string, value: number, least: number): void {
  if (!(Number.isInteger(value) || value === Infinity) || value < least) {
    throw misuse(where, `a whole number of ${least} or more`, value);
  }
}

/** Throws for an option that does not exist, since a misspelt one would silently do nothing. */
export function needOptions(options: object, known: readonly string[]): void {
  if (!isPlain(options)) throw misuse('options', 'an object', options);
  for (const name of Object.keys(options)) {
    if (!known.includes(name)) throw misuse('options', `one of ${showAll(known)}`, name);
  }
}
