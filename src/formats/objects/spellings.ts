// Other spellings of a value, as decoders hand them out.
import { isBytes } from '../../helpers/builtins.js';
import { isObject, isPlain } from '../../helpers/objects.js';
import { show } from '../../helpers/show.js';

/** A value's fields by name, if it has such. Some decoders give a Map for every object. */
export function asObject(value: unknown): Record<PropertyKey, unknown> | undefined {
  if (!isObject(value) || Array.isArray(value) || ArrayBuffer.isView(value)) return undefined;
  if (!(value instanceof Map)) return value;
  if (mapKeysHint(value) !== '') return undefined;
  return Object.fromEntries(
    Array.from(value as Map<unknown, unknown>, ([key, part]) => [String(key), part]),
  );
}

/** Why the keys of a Map are no field names; else empty. */
export function mapKeysHint(value: unknown): string {
  const keys = new Map<string, unknown>();
  for (const key of value instanceof Map ? value.keys() : []) {
    if (isObject(key)) return `Its key ${show(key)} is no name. Have the sender leave it out.`;
    const name = String(key);
    if (keys.has(name)) {
      return `Its keys ${show(keys.get(name))} and ${show(key)} name the same field. Have the sender leave one out.`;
    }
    keys.set(name, key);
  }
  return '';
}

const isWord = (half: unknown): half is number =>
  typeof half === 'number' && ((half | 0) === half || half >>> 0 === half);

/** The `Long` of protobufjs, Sparkplug and BSON as a bigint. Any other value stays as it is. */
export function withoutLong(value: unknown): unknown {
  if (!isObject(value)) return value;
  const { low, high, unsigned } = value;
  if (typeof unsigned !== 'boolean' || !isWord(low) || !isWord(high)) return value;
  return (BigInt(unsigned ? high >>> 0 : high | 0) << 32n) + BigInt(low >>> 0);
}

const isTypedArray = (value: unknown): value is Uint8Array =>
  ArrayBuffer.isView(value) && 'length' in value;

/** The items of an array, or of a typed array. */
export function asItems(value: unknown): readonly unknown[] | undefined {
  return Array.isArray(value) ? value : isTypedArray(value) ? Array.from(value) : undefined;
}

/** The bytes that an array of integers from 0 to 255 lists. */
export function listedBytes(value: unknown): Uint8Array | undefined {
  if (!Array.isArray(value)) return undefined;
  for (const item of value) {
    if (typeof item !== 'number' || (item & 0xff) !== item) return undefined;
  }
  return Uint8Array.from(value);
}

/** Protobuf's JSON allows the URL-safe alphabet too. A text that mixes both stays, and is refused. */
export const standardBase64 = (text: string): string =>
  /[+/]/.test(text) ? text : text.replaceAll('-', '+').replaceAll('_', '/');

/** Whether a value is a `Long`, or a typed array that is not bytes. */
export const hasPlainForm = (value: unknown): boolean =>
  isTypedArray(value) ? !isBytes(value) : isObject(value) && withoutLong(value) !== value;

/** What a schema may take in place of such a value. */
export const plainer = (value: unknown): unknown => asItems(value) ?? withoutLong(value);

/** What all typed arrays inherit. A `Buffer`'s own `slice` gives another view of the same memory. */
const typedArrays = Object.getPrototypeOf(Uint8Array.prototype) as Uint8Array;

interface Copy {
  readonly copy: unknown;
  readonly isJson: boolean;
}

/** A copy of all the objects, arrays and bytes in a value. Deep and circular values are safe. */
export function deepCopy(value: unknown): Copy {
  const copies = new Map<unknown, Record<string, unknown> | unknown[]>();
  let isJson = true;

  function copyOf(part: unknown): unknown {
    if (!Array.isArray(part) && !isPlain(part)) {
      const isText = typeof part === 'string' || typeof part === 'boolean';
      isJson &&= isText || part === null || Number.isFinite(part);
      return isTypedArray(part) ? typedArrays.slice.call(part) : part;
    }
    if (!copies.has(part)) {
      copies.set(part, Array.isArray(part) ? part.slice() : { ...(part as object) });
    }
    return copies.get(part);
  }

  const copy = copyOf(value);
  // A Map's loop goes on to what is added during it.
  for (const holder of copies.values()) {
    for (const [key, part] of Object.entries(holder)) Reflect.set(holder, key, copyOf(part));
  }
  return { copy, isJson };
}
