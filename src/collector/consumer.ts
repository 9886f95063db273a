import { DONE, leavable, rejected } from '../helpers/iteration.js';
import type { BoundedBuffer, Demand } from './buffer.js';
import type { Due } from './options.js';

/**
 * Iterates what `take` takes from a buffer. It takes only at the moment at which a `next()` is
 * answered, so a consumer that leaves or aborts holds nothing back.
 */
export function consume<V, T>(
  buffer: BoundedBuffer<V>,
  { size, waitMs, signal }: Due,
  take: () => T | undefined,
): AsyncIterableIterator<T> {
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
        if (signal?.aborted) return settle(rejected(signal.reason));
        settle(taken());
      },
    };
    function leave(): void {
      buffer.withdraw(demand);
      settle(signal?.aborted ? rejected(signal.reason) : DONE);
    }
    leavers.add(leave);
    signal?.addEventListener('abort', leave);
    buffer.request(demand);
  }

  function next(): Promise<IteratorResult<T>> {
    if (left) return Promise.resolve(DONE);
    if (signal?.aborted) return rejected(signal.reason);
    if (!buffer.isReadyFor(size)) return new Promise(wait);
    const result = taken();
    buffer.refill();
    return Promise.resolve(result);
  }

  return leavable(next, () => {
    left = true;
    for (const leave of leavers) leave();
  });
}
