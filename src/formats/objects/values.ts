// What a kind takes from a decoder: its own values, their JSON, and the other spellings of each.
import { bytesOf, isDate } from '../../helpers/builtins.js';
import { isObject, isPlain } from '../../helpers/objects.js';
import type { Adopter, Manner } from '../../kind/adopt.js';
import { Fault } from '../../kind/fault.js';
import type { Rules } from '../../kind/kind.js';
import { exactNumber } from '../../kind/number.js';
import { required } from '../../kind/optional.js';

/** What has made the items. Nobody else holds what `JSON.parse` has made for us. */
export type Maker = 'JSON' | 'decoder';

/** In `foreign` data, text is read where text is not wanted, and further keys are passed over. */
export function mannerOf(maker: Maker, foreign: boolean): Manner {
  function leaf(rules: Rules): Adopter {
    const { sort, codec, choices, check } = rules;
    if (codec) {
      const input = leaf(codec.input);
      return (given) =>
        sort === 'epoch' && isDate(given) ? check(given) : codec.read(input(given));
    }
    const isOwn = !choices && (sort === 'adapter' || sort === 'custom');
    return isOwn ? adapterLeaf(rules, maker, foreign) : scalarLeaf(rules, foreign);
  }
  return { leaf, passesOver: foreign, nullTest: foreign ? nullTest : undefined };
}

function nullTest(optional: Rules): (given: unknown) => boolean {
  const { missing } = optional;
  const blankIsNull = /^(int|float|bigint|boolean|date|epoch)$/.test(required(optional).sort);
  return (given) => {
    if (given === '' && blankIsNull) return true;
    // A number counts as its text.
    return missing !== undefined && !isObject(given) && missing.has(String(given));
  };
}

function scalarLeaf({ sort, check, parse, decode }: Rules, foreign: boolean): Adopter {
  const wantsNumber = sort === 'int' || sort === 'float';
  return (given) => {
    // A date's `decode` reads what its `parse` does, and knows more mends.
    if (typeof given === 'string') return foreign && sort !== 'date' ? parse(given) : decode(given);
    const bytes =
      sort === 'bytes' && (!ArrayBuffer.isView(given) || check(given) === given) && bytesOf(given);
    if (bytes) return bytes.slice();
    const kept = check(given);
    if (!(kept instanceof Fault)) return kept;

    const number = typeof given === 'bigint' ? exactNumber(given) : given;
    if (sort === 'boolean' && (number === 0 || number === 1)) return number === 1;
    if (typeof given !== 'bigint') return decode(given);
    if (!(check(number) instanceof Fault)) return number;
    return wantsNumber
      ? new Fault(kept.expected, given, 'A number cannot hold it exactly. Use kind.bigint.')
      : decode(given);
  };
}

function adapterLeaf(rules: Rules, maker: Maker, foreign: boolean): Adopter {
  const { sort, converts, check, parse, decode } = rules;
  return (original) => {
    if (foreign && sort === 'adapter' && typeof original === 'string') return parse(original);
    const { copy: given, isJson } =
      maker === 'JSON' ? { copy: original, isJson: true } : detached(original);
    // The user's `decode` is for JSON, and may well change a value that it was not meant for.
    if (converts && !isJson) {
      const kept = check(given);
      if (!(kept instanceof Fault)) return kept;
    }
    const value = decode(given);
    if (!(value instanceof Fault)) return value;
    if (foreign && typeof given === 'string') return parse(given);
    // A schema has been offered the number already, and has had its reasons.
    const number = typeof given === 'bigint' && !rules.refusals ? exactNumber(given) : undefined;
    return number === undefined ? value : decode(number);
  };
}

/** What all typed arrays inherit. A `Buffer`'s own `slice` gives another view of the same memory. */
const typedArrays = Object.getPrototypeOf(Uint8Array.prototype) as Uint8Array;

/** A copy of all the objects, arrays and bytes in a value. Deep and circular values are safe. */
function detached(value: unknown): { copy: unknown; isJson: boolean } {
  const copies = new Map<unknown, Record<string, unknown> | unknown[]>();
  let isJson = true;

  function copyOf(part: unknown): unknown {
    if (!Array.isArray(part) && !isPlain(part)) {
      const isText = typeof part === 'string' || typeof part === 'boolean';
      isJson &&= isText || part === null || Number.isFinite(part);
      return ArrayBuffer.isView(part) && 'length' in part ? typedArrays.slice.call(part) : part;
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
