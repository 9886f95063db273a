/** What the language's own iterators inherit. Where the runtime has `map`, `take` and so on, it has. */
const builtIn: unknown = Object.getPrototypeOf(Object.getPrototypeOf([].values()));

/** The base of an iterator class, which is faster than a generator and should behave like one. */
export abstract class SyncIterator<T> implements IterableIterator<T> {
  static {
    Object.setPrototypeOf(this.prototype, builtIn as object);
  }

  abstract next(): IteratorResult<T>;

  /** Without it, `yield*` would lose the reason for which its generator is stopped. */
  throw(this: Iterator<T>, reason: unknown): IteratorResult<T> {
    this.return?.();
    throw reason;
  }

  [Symbol.iterator](): this {
    return this;
  }
}
