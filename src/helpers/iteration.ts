/** The parts of a Node stream that are used. Some other sources have a `destroy` too. */
interface NodeStream<T> {
  on?(event: 'error', listener: () => void): unknown;
  iterator?(options: { destroyOnReturn: boolean }): AsyncIterator<T>;
  readonly readableEnded?: unknown;
  destroy?: unknown;
  resume?(): unknown;
  /** These two mark a request that an HTTP server has received. */
  readonly method?: unknown;
  readonly httpVersion?: unknown;
}

const ignore = (): void => {};

/**
 * Keeps a Node stream that fails before it is read, or after it was left, from crashing the
 * process. Its iterator still throws the error.
 */
export function holdErrors(source: object): void {
  const stream: NodeStream<unknown> = source;
  if (stream.readableEnded !== undefined) stream.on?.('error', ignore);
}

/** The iterator of an iterable of either sort. */
export function iteratorOf<T>(
  source: Iterable<T> | AsyncIterable<T>,
): Iterator<T> | AsyncIterator<T> {
  // Only optional members are claimed.
  const stream = source as NodeStream<T>;
  // Node's default destroys a socket as soon as the peer has finished, and our answer with it.
  if (stream.readableEnded !== undefined && stream.iterator) {
    return stream.iterator({ destroyOnReturn: false });
  }
  return Symbol.asyncIterator in source
    ? source[Symbol.asyncIterator]()
    : source[Symbol.iterator]();
}

/** Tells a source that no more will be read. Does not wait, as a silent one may never answer. */
export function release(
  source: object,
  iterator: Iterator<unknown> | AsyncIterator<unknown>,
): void {
  const stream: NodeStream<unknown> = source;
  const isRequest = typeof stream.method === 'string' && stream.httpVersion !== undefined;
  const close = async (): Promise<void> => {
    holdErrors(source);
    // A Node stream queues `return` behind the read that is waiting; `destroy` acts at once.
    if (!isRequest && typeof stream.destroy === 'function') stream.destroy.call(source);
    await iterator.return?.();
    // A request shares its socket with the response, so the rest of its body is read and dropped.
    if (isRequest) stream.resume?.();
  };
  // Nobody is left to hear that a source failed to close.
  close().catch(ignore);
}

/**
 * A generator that can be left at any time. Alone, it would queue `return` behind a read of a silent
 * source, and skip its `finally` if it had not started.
 */
export function leavable<T>(
  generator: AsyncGenerator<T>,
  stop: () => void,
): AsyncIterableIterator<T> {
  return {
    next: () => generator.next(),
    return() {
      stop();
      generator.return(undefined).catch(ignore);
      return Promise.resolve({ done: true, value: undefined });
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
