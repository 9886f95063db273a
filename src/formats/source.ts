import { isBytes } from '../helpers/builtins.js';
import { isAsyncIterable, isIterable, isObject } from '../helpers/objects.js';
import { holdErrors, iteratorOf, release } from '../helpers/iteration.js';
import { misuse } from '../helpers/usage.js';
import type { Input } from './text/decoder.js';

/** The part of a web `ReadableStream` that is used. Not every browser can iterate one. */
interface WebStream {
  getReader(): {
    read(): Promise<{ done: boolean; value?: Input | undefined }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

/** Chunks of text or bytes: a socket, a file stream, a web stream, an array. */
export type Source = Iterable<Input> | AsyncIterable<Input> | WebStream;

/** A source that is being read. */
export interface Chunks {
  next(): Promise<{ done?: boolean | undefined; value?: unknown }> | IteratorResult<unknown>;
  /** Lets go of a source that has come to its end. */
  finish(): void;
  /** Lets go of the source at once, even while a read is waiting on it. */
  release(): void;
}

/** Throws unless `source` can be read. From here on, its errors are the reader's to throw. */
export function needSource(source: unknown): void {
  const stream = isAsyncIterable(source) || (isObject(source) && 'getReader' in source);
  if (!stream && !isIterable(source) && typeof source !== 'string') {
    throw misuse('source', 'a stream or an iterable of strings or bytes', source);
  }
  if (isObject(source)) holdErrors(source);
}

export function openSource(source: Source): Chunks {
  // Iterated, these would give single characters and numbers.
  if (typeof source === 'string' || isBytes(source)) return openSource([source]);
  if ('getReader' in source) {
    const reader = source.getReader();
    return {
      next: () => reader.read(),
      finish: () => reader.releaseLock(),
      release() {
        reader.cancel().catch(() => {});
        reader.releaseLock();
      },
    };
  }
  const iterator = iteratorOf(source);
  return {
    next: () => iterator.next(),
    finish() {},
    release: () => release(source, iterator),
  };
}
