import type { ParseError } from '../errors.js';
import { needFunction } from '../helpers/usage.js';

/** What every reader takes. */
export interface ReadOptions {
  /** Receives the error of each bad record, which is then skipped. Without it, the first throws. */
  onError?: ((error: ParseError) => void) | undefined;
  /** The encoding of bytes that have no byte-order mark, such as `'windows-1251'`. */
  encoding?: string | undefined;
}

/** What to do with a bad record: tell the user's `onError`, or else throw. */
export function reporter({ onError }: ReadOptions): (error: ParseError) => void {
  if (onError !== undefined) needFunction('onError', onError);
  return (error) => {
    if (!onError) throw error;
    onError(error);
  };
}
