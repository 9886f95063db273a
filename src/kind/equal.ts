import { bytesOf, isBytes, isChain, typeName } from '../helpers/builtins.js';
import { isIterable, isObject, isPlain } from '../helpers/objects.js';

/** Differences that a comparison ignores. */
interface Tolerance {
  /** Two instances of a class that shows no content are taken to be equal. */
  readonly opaque?: boolean;
  /** A key that holds `undefined` is taken to be absent. */
  readonly absent?: boolean;
}

/** The tolerance for a value that was written and read back, and so is never the same instance. */
export const AS_READ_BACK: Tolerance = { opaque: true, absent: true };

/** For each object, those that are equal to it unless a comparison under way fails. */
export type Pairs = Map<unknown, Set<unknown>>;

/**
 * Compares by content; primitives as `Object.is` does. It keeps its own stack, so deep and circular
 * values are safe.
 */
export function equal(
  left: unknown,
  right: unknown,
  tolerance: Tolerance = {},
  known?: Pairs,
): boolean {
  if (left === right || !isObject(left)) return Object.is(left, right);
  const pending: [unknown, unknown][] = [[left, right]];
  const seen = known ?? new Map<unknown, Set<unknown>>();
  /** Whether two parts may be equal. Two objects wait for their turn. */
  const mayEqual = (a: unknown, b: unknown): boolean =>
    Object.is(a, b) || (isObject(a) && pending.push([a, b]) > 0);

  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const [a, b] = pair;
    if (!isObject(a) || !isObject(b) || family(a) !== family(b)) return false;
    if (countOf(a) !== countOf(b)) return false;
    const partners = seen.get(a) ?? new Set();
    if (partners.has(b)) continue;
    seen.set(a, partners.add(b));

    if (isChain(a) && isChain(b)) {
      // Side by side, so that the walk ends where they differ.
      const others = b[Symbol.iterator]();
      for (const { tag, value } of a) {
        const other = others.next();
        if (other.done || other.value.tag !== tag) return false;
        if (!mayEqual(value, other.value.value)) return false;
      }
      continue;
    }
    const ours = content(a, tolerance);
    const theirs = content(b, tolerance);
    if (!ours && !theirs && tolerance.opaque) continue;
    if (!ours || ours.length !== theirs?.length) return false;
    for (let at = 0; at < ours.length; at++) if (!mayEqual(ours[at], theirs[at])) return false;
  }
  return true;
}

/** The number of items in an array, a chain or the like, which is known without listing them. */
function countOf(value: object): unknown {
  if (isPlain(value)) return undefined;
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return Reflect.get(value, 'length');
  return /^(Chain|Map|Set)$/.test(typeName(value)) ? Reflect.get(value, 'size') : undefined;
}

/** An object's class. A built-in one goes by its name, which is the same in every realm. */
function family(value: object): unknown {
  if (isPlain(value)) return 'Object';
  // A Buffer counts as the Uint8Array that it is read back as.
  if (isBytes(value)) return 'Uint8Array';
  const name = typeName(value);
  return isChain(value) || value.constructor?.name === name ? name : value.constructor;
}

/** All that can be seen of an object, as a list; `undefined` if that is nothing. */
function content(
  value: Record<PropertyKey, unknown>,
  tolerance: Tolerance,
): ArrayLike<unknown> | undefined {
  if (isIterable(value) && ('length' in value || 'size' in value)) return [...value];
  const parts = Object.keys(value)
    .filter((key) => !tolerance.absent || value[key] !== undefined)
    .sort()
    .flatMap((key) => [key, value[key]]);
  if (isPlain(value)) return parts;
  const bytes = bytesOf(value);
  if (bytes) return bytes;
  // An instance may keep its state private, as a Date or a URL does, and still tell it.
  const tell: unknown = value.toJSON ?? Reflect.get(value, 'toString');
  const told: unknown = typeof tell === 'function' ? tell.call(value) : undefined;
  if (told !== undefined && told !== `[object ${typeName(value)}]`) parts.push(told);
  return parts.length > 0 ? parts : undefined;
}
