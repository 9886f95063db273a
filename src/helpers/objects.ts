/** Whether a value has properties that can be read. Arrays and class instances count. */
export function isObject(value: unknown): value is Record<PropertyKey, unknown> {
  return typeof value === 'object' && value !== null;
}

/** Whether a value is an object literal or has no prototype, from this realm or another. */
export function isPlain(value: unknown): boolean {
  if (!isObject(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null) return true;
  // Another realm's `Object.prototype` is known by having no prototype of its own.
  return Object.getPrototypeOf(prototype) === null;
}

/** Whether `for…of` can walk a value. */
export function isIterable(value: unknown): value is Iterable<unknown> {
  return isObject(value) && Symbol.iterator in value;
}

/** Whether `for await…of` can walk a value that `for…of` perhaps cannot. */
export function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return isObject(value) && Symbol.asyncIterator in value;
}
