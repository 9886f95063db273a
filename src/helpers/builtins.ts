// `instanceof` knows only the classes of its own realm. Under Jest, or from an iframe or `vm`, a
// value's class is another object of the same name.
import { isObject } from './objects.js';

/** The name by which `Object.prototype.toString` knows a value, such as `Date` or `Map`. */
export function typeName(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

/**
 * Gives an object, or a prototype's heirs, a type name. Vue then leaves them out of its proxies,
 * through which private fields cannot be read. It is writable, so that lodash can look past it.
 */
export function setTypeName(target: object, name: string): void {
  Object.defineProperty(target, Symbol.toStringTag, {
    value: name,
    writable: true,
    configurable: true,
  });
}

/** Whether a value is a `Date`, valid or not. */
export function isDate(value: unknown): value is Date {
  if (value instanceof Date) return true;
  return isObject(value) && typeof value.getTime === 'function' && typeName(value) === 'Date';
}

/** Whether a value is a `Date` that holds a time. */
export function isValidDate(value: unknown): value is Date {
  return isDate(value) && !Number.isNaN(value.getTime());
}

/** Whether a value is a `Uint8Array`, or a Node `Buffer`, which is one. */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && typeName(value) === 'Uint8Array';
}

/** The bytes of an `ArrayBuffer` or of any view of one, not copied; else `undefined`. */
export function bytesOf(value: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(value)) {
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  }
  // The name was tested.
  return /^(Shared)?ArrayBuffer$/.test(typeName(value))
    ? new Uint8Array(value as ArrayBuffer)
    : undefined;
}

/** Whether a value is a promise of any make. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return isObject(value) && typeof value.then === 'function';
}

/** The same, and if it is one, its rejection is marked as handled. */
export function dismissPromise(value: unknown): value is PromiseLike<unknown> {
  if (!isThenable(value)) return false;
  const ignore = (): void => {};
  value.then(ignore, ignore);
  return true;
}

/** Whether a value is a chain, for the layers below that class. */
export function isChain(value: object): value is Iterable<{ tag: string; value: unknown }> {
  return typeName(value) === 'Chain' && 'kinds' in value && Symbol.iterator in value;
}
