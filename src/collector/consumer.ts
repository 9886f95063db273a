import { misuse } from '../helpers/usage.js';
import type { Buffer, Demand } from './buffer.js';

/** The part of an `AbortSignal` that is used, so that neither Node's types nor the DOM's are needed. */
export interface Signal {
  readonly aborted: boolean;
  readonly reason?: unknown;
  addEventListener(type: 'abort', listener: () => void): void;
  removeEventListener(type: 'abort', listener: () => void): void;
}

const DONE = { done: true, value: undefined } as const;

/**
 * Iterates what `take` takes from a buffer. It takes only at the moment at which a `next()` is
 * answered, so a consumer that leaves or aborts holds nothing back.
 */
export function consume<V, T>(
  buffer: Buffer<V>,
  { size, waitMs, signal }: { size: number; waitMs: number; signal?: Signal | undefined },
  take: () => T | undefined,
): AsyncIterableIterator<T> {
  if (signal !== undefined && typeof signal?.addEventListener !== 'function') {
    throw misuse('signal', 'an AbortSignal', signal);
  }
  const leavers = new Set<() => void>();
  let left = false;

  function taken(): IteratorResult<T> {
    const value = take();
    return value === undefined ? DONE : { done: false, value };
  }

  function wait(answer: (result: IteratorResult<T> | Promise<never>) => void): void {
    const settle = (result: IteratorResult<T> | Promise<never>): void => {
      leavers.delete(leave);
      signal?.removeEventListener('abort', leave);
      answer(result);
    };
    const demand: Demand = {
      size,
      waitMs,
      serve() {
        // Another listener of the signal may have put a node before `leave` was called.
        if (signal?.aborted) return settle(aborted(signal));
        settle(taken());
      },
    };
    function leave(): void {
      buffer.withdraw(demand);
      settle(signal?.aborted ? aborted(signal) : DONE);
    }
    leavers.add(leave);
    signal?.addEventListener('abort', leave);
    buffer.request(demand);
  }

  return {
    next() {
      if (left) return Promise.resolve(DONE);
      if (signal?.aborted) return aborted(signal);
      if (!buffer.isReadyFor(size)) return new Promise(wait);
      const result = taken();
      buffer.refill();
      return Promise.resolve(result);
    },
    return() {
      left = true;
      for (const leave of leavers) leave();
      return Promise.resolve(DONE);
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

// The reason is the caller's own, whatever it is.
// eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors
const aborted = (signal: Signal): Promise<never> => Promise.reject(signal.reason);
