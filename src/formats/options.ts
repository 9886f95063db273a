import type { ParseError } from '../errors.js';
import { showAll } from '../helpers/show.js';
import { misuse, needFunction } from '../helpers/usage.js';

/** What every reader takes. */
export interface ReadOptions {
  /** Receives the error of each bad record, which is then skipped. Without it, the first throws. */
  onError?: ((error: ParseError) => void) | undefined;
  /** The encoding of bytes that have no byte-order mark, such as `'windows-1251'`. */
  encoding?: string | undefined;
}

/** Throws unless an option is absent or one of `choices`. */
export function needChoice(name: string, value: unknown, choices: readonly unknown[]): void {
  if (value !== undefined && !choices.includes(value)) {
    throw misuse(name, `one of ${showAll(choices)}`, value);
  }
}

/** What to do with a bad record: tell the user's `onError`, or else throw. */
export function reporter({ onError }: ReadOptions): (error: ParseError) => void {
  if (onError !== undefined) needFunction('onError', onError);
  return (error) => {
    if (!onError) throw error;
    onError(error);
  };
}
