// Awaiting each record costs about as much as reading it. So inside the library, values are pulled:
// what is at hand comes at once, and there is a promise only when there is something to wait for.
import { isThenable } from './builtins.js';

/** The next value or the end; else a promise, after which it is worth asking again. */
export type Polled<T> = IteratorResult<T, undefined> | Promise<unknown>;

/** Values that are asked for one by one. */
export interface Pull<T> {
  take(): Polled<T>;
  /** Lets go of what is being read. It may be called at any time, and more than once. */
  release(): void;
}

export const DONE = Object.freeze({ done: true, value: undefined });

export const ignore = (): void => {};

/** A promise that fails with whatever was thrown. */
// eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors
export const rejected = (reason: unknown): Promise<never> => Promise.reject(reason);

/** An iterator that can be left at any time. A generator would queue `return` behind a silent read. */
export function leavable<T>(
  next: () => Promise<IteratorResult<T>>,
  leave: () => void,
): AsyncIterableIterator<T> {
  return {
    next,
    return: () => (leave(), Promise.resolve(DONE)),
    throw: (reason) => (leave(), rejected(reason)),
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

/** The public face of a pull. Its end, its first error and `break` all release it. */
export function iterate<T>(pull: Pull<T>): AsyncIterableIterator<T> {
  /** The calls of `next` that have no answer yet. */
  const waiting: ((answer: IteratorResult<T> | Promise<never>) => void)[] = [];
  let over = false;

  function end(): void {
    over = true;
    pull.release();
  }

  function take(): Polled<T> {
    try {
      const step = over ? DONE : pull.take();
      if (step === DONE) end();
      return step;
    } catch (error) {
      return rejected(error);
    }
  }

  function fail(error: unknown): void {
    end();
    waiting.shift()?.(rejected(error));
    serve();
  }

  function serve(): void {
    while (waiting.length > 0) {
      const step = take();
      if (step instanceof Promise) return void step.then(serve, fail);
      waiting.shift()?.(step);
    }
  }

  function next(): Promise<IteratorResult<T>> {
    if (waiting.length === 0) {
      const step = take();
      if (!(step instanceof Promise)) return Promise.resolve(step);
      step.then(serve, fail);
    }
    return new Promise((answer) => waiting.push(answer));
  }

  return leavable(next, () => (end(), serve()));
}

/** Lets a stream wait for a callback of the user's, if that turns out to be async. */
export class Pause {
  /** While there is one, the stream answers with it. A rejected one stays. */
  promise: Promise<void> | undefined;

  until(result: unknown): void {
    if (!isThenable(result)) return;
    this.promise = Promise.resolve(result).then(() => (this.promise = undefined));
    // The stream may be left before it is asked again.
    this.promise.catch(ignore);
  }
}

/** For a callback's result where nothing can wait. Its failure must neither vanish nor crash. */
export function unawaited(name: string, result: unknown): void {
  if (!isThenable(result)) return;
  result.then(ignore, (error: unknown) =>
    console.error(`tagchain: ${name} failed too late to stop the call that ran it.`, error),
  );
}
