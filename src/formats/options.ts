import type { ParseError } from '../errors.js';
import { assertFunction } from '../helpers/usage.js';

/** What every reader takes. */
export interface ErrorOptions {
  /** Receives the error of each bad record, which is then skipped. Without it, the first throws. */
  onError?: ((error: ParseError) => void) | undefined;
}

/** What every reader of text takes. */
export interface ReadOptions extends ErrorOptions {
  /** The encoding of bytes that have no byte-order mark, such as `'windows-1251'`. */
  encoding?: string | undefined;
}

/** What to do with a bad record: tell the user's `onError` and give its result, or else throw. */
export function reporter({ onError }: ErrorOptions): (error: ParseError) => unknown {
  if (onError !== undefined) assertFunction('onError', onError);
  return (error) => {
    if (!onError) throw error;
    return onError(error);
  };
}
