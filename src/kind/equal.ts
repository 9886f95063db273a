import { isObject, isPlain } from '../objects.js';

type Pair = [unknown, unknown];

/**
 * Compares by content; primitives as `Object.is` does. It keeps its own stack, so deep and circular
 * values are safe. `ifOpaque` is the answer for two instances of a class that shows no content.
 */
export function equal(left: unknown, right: unknown, ifOpaque = false): boolean {
  if (left === right || !isObject(left)) return Object.is(left, right);
  const pending: Pair[] = [[left, right]];
  const seen = new Map<unknown, Set<unknown>>();
  for (let pair, steps = 0; (pair = pending.pop()); steps++) {
    const [a, b] = pair;
    if (Object.is(a, b)) continue;
    if (!isObject(a) || !isObject(b) || family(a) !== family(b)) return false;
    // Small values, which most are, are not worth guarding against cycles.
    if (steps > 100) {
      const partners = seen.get(a) ?? new Set();
      if (partners.has(b)) continue;
      seen.set(a, partners.add(b));
    }
    const ours = content(a);
    const theirs = content(b);
    if (!ours || !theirs) {
      if (ifOpaque) continue;
      return false;
    }
    if (ours.length !== theirs.length) return false;
    for (let index = 0; index < ours.length; index++) {
      if (!Object.is(ours[index], theirs[index])) pending.push([ours[index], theirs[index]]);
    }
  }
  return true;
}

// A Buffer counts as the Uint8Array that it is read back as.
function family(value: object): unknown {
  return value instanceof Uint8Array ? Uint8Array : isPlain(value) || value.constructor;
}

/** All that can be seen of an object, as a list; `undefined` if that is nothing. */
function content(value: Record<PropertyKey, unknown>): ArrayLike<unknown> | undefined {
  if (Array.isArray(value) || value instanceof Uint8Array) return value as ArrayLike<unknown>;
  if (value instanceof Date) return [+value];
  if (value instanceof Map || value instanceof Set) return Array.from<unknown>(value);
  if (value instanceof ArrayBuffer) return new Uint8Array(value);
  const parts: unknown[] = [];
  for (const key of Object.keys(value).sort()) parts.push(key, value[key]);
  if (isPlain(value)) return parts;
  // An instance may keep its state private, as a URL does, and still tell it.
  const tell: unknown = value.toJSON ?? Reflect.get(value, 'toString');
  if (typeof tell === 'function' && tell !== Object.prototype.toString)
    parts.push(tell.call(value));
  return parts.length > 0 ? parts : undefined;
}
