// Protobuf decoders keep the default of a field on the prototype. For a plain proto3 field that zero is
// the value, since a zero is never sent. For a field with presence it means that nothing was sent.
import { isObject, partAt } from '../../helpers/objects.js';
import type { Issue } from '../../kind/issue.js';

type Holder = Record<string, unknown>;

/** What protobufjs knows of a field, unless the message comes from its static code. */
function reflectedField(message: Holder, key: string): Holder | undefined {
  const field = partAt(message, ['$type', 'fields', key]);
  return isObject(field) ? field : undefined;
}

/**
 * Whether the value under a key is only inherited, and stands for a field that was not sent. So does
 * any such value that its kind has refused, as `''` for a date.
 */
export function isUnsent(source: Holder, key: string, refusal?: Issue): boolean {
  if (!inheritsValue(source, key)) return false;
  if (refusal) return true;
  // @bufbuild/protobuf inherits only fields with presence. protobufjs has `null` for a message.
  if (typeof source.$typeName === 'string' || source[key] === null) return true;
  const field = reflectedField(source, key);
  // Older releases of protobufjs have no `hasPresence`, but do name a field's `oneof`.
  return Boolean(field?.hasPresence ?? field?.partOf);
}

/** Whether an object has a key only as a plain value of a prototype, and not through a getter. */
function inheritsValue(object: object, key: string): boolean {
  for (let holder: unknown = object; isObject(holder); holder = Object.getPrototypeOf(holder)) {
    if (!Object.hasOwn(holder, key)) continue;
    return holder !== object && 'value' in (Object.getOwnPropertyDescriptor(holder, key) ?? {});
  }
  return false;
}

/** The enumerable keys of an object's data, own or inherited, without those that were not sent. */
export function sentKeys(source: Holder): string[] {
  const own = Object.keys(source);
  const prototype: unknown = Object.getPrototypeOf(source);
  if (prototype === Object.prototype || !isObject(prototype)) return own;

  const declared: string[] = [];
  for (const key in prototype) {
    if (Object.hasOwn(source, key) || isInheritedData(source, key)) declared.push(key);
  }
  if (declared.every((key) => Object.hasOwn(source, key))) return own;
  // A zero takes the place that any other value would have had.
  declared.sort((a, b) => placeOf(source, a) - placeOf(source, b));
  return [...new Set([...declared, ...own])];
}

const isInheritedData = (source: Holder, key: string): boolean =>
  key !== '$type' && typeof source[key] !== 'function' && !isUnsent(source, key);

/** protobufjs makes a message's lists and maps first. The other fields are sent by their numbers. */
function placeOf(message: Holder, key: string): number {
  const { id, repeated, map } = reflectedField(message, key) ?? {};
  return typeof id === 'number' && !repeated && !map ? id : 0;
}
