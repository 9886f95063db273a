// Gives a kind of the user's a bigint for a `Long`, and an array for a typed one, unless it wants the
// decoder's own class.
import { typeName } from '../../../helpers/builtins.js';
import { isObject, isPlain, type Path } from '../../../helpers/objects.js';
import { equal } from '../../equal.js';
import type { Read } from '../../fields.js';
import { Issue } from '../../issue.js';
import { LookAlike, type Probe } from './probe.js';

type Change = (part: unknown, path: Path) => unknown;

/** The search goes no deeper, so that it cannot overflow the stack. */
const MAX_DEPTH = 1000;

/** What the reader of objects knows of a decoder's values. */
interface Decoder {
  readonly hasPlainForm: (part: unknown) => boolean;
  readonly plainer: (part: unknown) => unknown;
  readonly sentKeys: (holder: Record<string, unknown>) => string[];
  /** Whether no object can occur twice, as in parsed JSON. */
  readonly isTree: boolean;
}

/** Wraps the reader of a kind. It gets the value as it is first. */
export function respelling({ offer: read, schema }: Probe, decoder: Decoder): Read {
  const { hasPlainForm, plainer } = decoder;

  /** A schema has not read a part as what it is, if a mere object with its text gives the same. */
  function plainWhereUnread(given: unknown, output: unknown): unknown {
    const isKept = (path: Path): boolean => hasPlainForm(nearest(output, path));
    const disguise: Change = (part, path) => (isKept(path) ? part : new LookAlike(part));
    const disguised = withChanged(given, disguise, decoder);
    if (Object.is(disguised, given)) return given;
    const blind = read(disguised);
    if (blind instanceof Issue) return given;
    const again = read(disguised);

    function isUnread(path: Path): boolean {
      const there = nearest(blind, path);
      // A fallback may be new each time, as the present date is.
      return equal(there, nearest(output, path)) || !equal(there, nearest(again, path));
    }
    const change: Change = (part, path) => (!isKept(path) && isUnread(path) ? plainer(part) : part);
    return withChanged(given, change, decoder);
  }

  return (given) => {
    const output = read(given);
    let plain = given;
    if (output instanceof Issue) plain = withChanged(given, plainer, decoder);
    else if (schema) plain = plainWhereUnread(given, output);
    return Object.is(plain, given) ? output : read(plain);
  };
}

/** The part at the end of a path, or else the last one on the way. */
function nearest(value: unknown, path: Path): unknown {
  let part = value;
  for (const key of path) {
    if (!isObject(part) || !(key in part)) break;
    part = part[key];
  }
  return part;
}

/** The value with each part that has a plain form changed. Only what holds a change is copied. */
function withChanged(value: unknown, change: Change, decoder: Decoder): unknown {
  if (!isObject(value)) return value;
  const { hasPlainForm, sentKeys, isTree } = decoder;
  const seen = isTree ? undefined : new Map<object, object>();
  const path: Path = [];

  function visit(holder: Record<PropertyKey, unknown>): unknown {
    if (hasPlainForm(holder)) return change(holder, path);
    const known = seen?.get(holder);
    if (known) return known;
    // A decoder's message is an instance of a class. A Map, a date or bytes have no fields.
    const hasParts = Array.isArray(holder) || isPlain(holder) || typeName(holder) === 'Object';
    if (!hasParts || path.length === MAX_DEPTH) return holder;

    seen?.set(holder, holder);
    let copy: object | undefined;
    for (const key of Array.isArray(holder) ? holder.keys() : sentKeys(holder)) {
      const part: unknown = holder[key];
      if (!isObject(part)) continue;
      path.push(key);
      const changed = visit(part);
      path.pop();
      if (changed === part) continue;
      copy ??= shallowCopy(holder);
      Object.defineProperty(copy, key, { ...FIELD, value: changed });
    }
    if (copy) seen?.set(holder, copy);
    return copy ?? holder;
  }
  return visit(value);
}

const FIELD = { enumerable: true, writable: true, configurable: true };

function shallowCopy(holder: object): object {
  if (Array.isArray(holder)) return Array.from<unknown>(holder);
  const copy = { ...holder };
  Reflect.setPrototypeOf(copy, Reflect.getPrototypeOf(holder));
  return copy;
}
