/** The iterator of an iterable of either sort. */
export function iteratorOf<T>(
  source: Iterable<T> | AsyncIterable<T>,
): Iterator<T> | AsyncIterator<T> {
  return Symbol.asyncIterator in source
    ? source[Symbol.asyncIterator]()
    : source[Symbol.iterator]();
}

/** Tells a source that no more will be read. Does not wait, as a silent one may never answer. */
export function release(
  source: object,
  iterator: Iterator<unknown> | AsyncIterator<unknown>,
): void {
  const close = async (): Promise<void> => {
    // A Node stream queues `return` behind the read that is waiting; `destroy` acts at once.
    if ('destroy' in source && typeof source.destroy === 'function') source.destroy.call(source);
    await iterator.return?.();
  };
  // Nobody is left to hear that a source failed to close.
  close().catch(() => {});
}
