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

/** Whether a value is `{ tag, value }`, with no other key. */
export function isEntry(value: unknown): value is { tag: unknown; value: unknown } {
  return isObject(value) && 'tag' in value && 'value' in value && Object.keys(value).length === 2;
}

/** Whether `for…of` can walk a value. */
export function isIterable(value: unknown): value is Iterable<unknown> {
  return isObject(value) && Symbol.iterator in value;
}

/** Whether `for await…of` can walk a value that `for…of` perhaps cannot. */
export function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return isObject(value) && Symbol.asyncIterator in value;
}

/** The field names and indexes that lead to a part of a value. */
export type Path = (string | number)[];

/** The part at the end of a path, or the first on the way that is no object. */
export function partAt(value: unknown, path: Path): unknown {
  return path.reduce((part, key) => (isObject(part) ? part[key] : part), value);
}

/** Whether an object or its class has this key. What every object inherits does not count. */
export function hasKey(object: object, key: string): boolean {
  return Object.hasOwn(object, key) || (key in object && !(key in Object.prototype));
}
