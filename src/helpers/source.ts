// Reads anything that can be iterated, and lets go of it in the way that its type needs.
import { isThenable } from './builtins.js';
import { DONE, ignore, type Polled, type Pull } from './iteration.js';
import { isAsyncIterable, isIterable, isObject } from './objects.js';

/** The part of a web `ReadableStream` that is used. Not every browser can iterate one. */
export interface WebStream<T> {
  getReader(): {
    read(): Promise<{ done: boolean; value?: T | undefined }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

/** What values can be read from, now or as they arrive. */
export type SourceOf<T> = Iterable<T> | AsyncIterable<T> | WebStream<T>;

/** The parts of a Node stream that are used. Some other sources have a `destroy` too. */
interface NodeStream {
  on?(event: 'error', listener: () => void): unknown;
  iterator?(options: { destroyOnReturn: boolean }): AsyncIterator<unknown>;
  readonly readableEnded?: unknown;
  destroy?: unknown;
  resume?(): unknown;
  /** These two mark a request that an HTTP server has received. */
  readonly method?: unknown;
  readonly httpVersion?: unknown;
  /** This marks the same on Node's core HTTP/2 server. */
  readonly respond?: unknown;
}

interface SourceResult {
  readonly done?: boolean | undefined;
  readonly value?: unknown;
}

/** A source that is being read. */
interface Opened {
  next(): SourceResult | PromiseLike<SourceResult>;
  /** Lets go of a source that has come to its end. */
  finish?(): void;
  /** Lets go of the source at once, even while a read is waiting on it. */
  close(): Promise<void>;
}

export function isSource(value: unknown): value is SourceOf<unknown> {
  return isAsyncIterable(value) || isIterable(value) || (isObject(value) && 'getReader' in value);
}

function open(source: SourceOf<unknown>): Opened {
  if ('getReader' in source) {
    const reader = source.getReader();
    return {
      next: () => reader.read(),
      finish: () => reader.releaseLock(),
      close() {
        const cancelled = reader.cancel();
        reader.releaseLock();
        return cancelled;
      },
    };
  }
  // Only optional members are claimed.
  const stream = source as NodeStream;
  const iterator =
    // Node's default destroys a socket as soon as the peer has finished, and our answer with it.
    (stream.readableEnded !== undefined && stream.iterator?.({ destroyOnReturn: false })) ||
    (Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]());
  const isRequest =
    typeof stream.respond === 'function' ||
    (typeof stream.method === 'string' && stream.httpVersion !== undefined);
  return {
    next: () => iterator.next(),
    async close() {
      // A Node stream queues `return` behind the read that is waiting; `destroy` acts at once.
      if (!isRequest && typeof stream.destroy === 'function') stream.destroy.call(source);
      await iterator.return?.();
      // A request shares its stream with the response, so the rest of its body is read and dropped.
      if (isRequest) stream.resume?.();
    },
  };
}

/** Reads a source only when it is asked to, and never ahead. */
export class SourcePull implements Pull<unknown> {
  readonly #source: SourceOf<unknown>;
  #opened: Opened | undefined;
  #reading: Promise<void> | undefined;
  #arrived: SourceResult | undefined;
  #over = false;

  constructor(source: SourceOf<unknown>) {
    this.#source = source;
    // A Node stream that fails before it is read, or after it was left, would crash the process.
    // Its iterator still throws the error.
    const stream = source as NodeStream;
    if (stream.readableEnded !== undefined) stream.on?.('error', ignore);
  }

  take(): Polled<unknown> {
    if (this.#over) return DONE;
    if (this.#reading) return this.#reading;
    const opened = (this.#opened ??= open(this.#source));
    const step = this.#arrived ?? opened.next();
    this.#arrived = undefined;
    if (isThenable(step)) {
      return (this.#reading = Promise.resolve(step).then(this.#arrive, this.#fail));
    }
    if (!step.done) return { done: false, value: step.value };
    this.#over = true;
    opened.finish?.();
    return DONE;
  }

  readonly #arrive = (step: SourceResult): void => {
    this.#reading = undefined;
    this.#arrived = step;
  };

  readonly #fail = (error: unknown): void => {
    // Letting go of a socket fails the read that was waiting on it.
    if (!this.#over) throw error;
  };

  release(): void {
    if (this.#over) return;
    this.#over = true;
    // Not awaited, as a silent source may never answer. Nobody is left to hear that it failed.
    (this.#opened ??= open(this.#source)).close().catch(ignore);
  }
}
