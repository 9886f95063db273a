import { isIterable, isObject, isPlain } from '../helpers/objects.js';

/**
 * Compares by content; primitives as `Object.is` does. It keeps its own stack, so deep and circular
 * values are safe. `ifOpaque` is the answer for two instances of a class that shows no content.
 */
export function equal(left: unknown, right: unknown, ifOpaque = false): boolean {
  if (left === right || !isObject(left)) return Object.is(left, right);
  const pending = [left, right];
  const seen = new Map<unknown, Set<unknown>>();
  while (pending.length > 0) {
    const a = pending.pop();
    const b = pending.pop();
    const partners = seen.get(a) ?? new Set();
    if (partners.has(b)) continue;
    if (!isObject(a) || !isObject(b) || family(a) !== family(b)) return false;
    seen.set(a, partners.add(b));
    const ours = content(a);
    const theirs = content(b);
    if (ours?.length !== theirs?.length || !(ours || ifOpaque)) return false;
    ours?.forEach(
      (part, index) => Object.is(part, theirs?.[index]) || pending.push(theirs?.[index], part),
    );
  }
  return true;
}

// A Buffer counts as the Uint8Array that it is read back as.
function family(value: object): unknown {
  return value instanceof Uint8Array || (isPlain(value) ? Object : value.constructor);
}

/** All that can be seen of an object, as a list; `undefined` if that is nothing. */
function content(value: Record<PropertyKey, unknown>): unknown[] | undefined {
  if (isIterable(value) && ('length' in value || 'size' in value)) return [...value];
  const parts = Object.keys(value)
    .sort()
    .flatMap((key) => [key, value[key]]);
  if (isPlain(value)) return parts;
  // An instance may keep its state private, as a Date or a URL does, and still tell it.
  const tell: unknown = value.toJSON ?? Reflect.get(value, 'toString');
  if (typeof tell === 'function' && tell !== Object.prototype.toString) {
    parts.push(tell.call(value));
  }
  return parts.length > 0 ? parts : undefined;
}
