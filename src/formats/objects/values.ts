// What a kind takes from a decoder: its own values, their JSON, and the other spellings of each.
import { bytesOf, isDate } from '../../helpers/builtins.js';
import { isObject, isPlain } from '../../helpers/objects.js';
import { tryJson } from '../../helpers/text.js';
import { Fault } from '../../kind/fault.js';
import { hasAdapter, type Rules } from '../../kind/kind.js';
import { exactNumber } from '../../kind/number.js';
import { required } from '../../kind/optional.js';
import type { Adopter } from './adopt.js';

/** What has made the items. Nobody else holds what `JSON.parse` has made for us. */
export type Maker = 'JSON' | 'decoder';

/** How much is made of what is given. */
export interface Manner {
  readonly maker: Maker;
  /** In others' data, text is read where text is not wanted, and further keys are passed over. */
  readonly foreign: boolean;
}

/** The reader of a kind that is no record, list or optional. */
export function leafReader(rules: Rules, manner: Manner): Adopter {
  const { sort, codec, check } = rules;
  if (codec) {
    const input = leafReader(codec.input, manner);
    return (given) => (sort === 'epoch' && isDate(given) ? check(given) : codec.read(input(given)));
  }
  if (hasAdapter(rules)) return adapterLeaf(rules, manner);
  const read = scalarLeaf(rules, manner.foreign);
  return (given) => {
    const value = read(given);
    return value instanceof Fault ? new Fault(value.expected, given, mendFor(sort, given)) : value;
  };
}

function mendFor(sort: Rules['sort'], given: unknown): string {
  if (sort === 'bigint' && Number.isInteger(given)) {
    return 'It may have been rounded. Have it decoded as a bigint or as text.';
  }
  if ((sort === 'int' || sort === 'float') && typeof given === 'bigint') {
    return 'A number cannot hold it exactly. Use kind.bigint.';
  }
  if (sort !== 'date') return '';
  if (typeof given === 'number' || typeof given === 'bigint') {
    return "For a count since 1970, use kind.epoch('s') or kind.epoch('ms').";
  }
  return typeof given === 'string' && /^(\d\d?|[a-z]{3,9})\W.*\d\d/i.test(given)
    ? 'A date must start with its year. To read another order, use kind.instanceOf(Date, { parse }) with a parse function of your own.'
    : '';
}

/** The test for what an optional reads as `null` in others' data. */
export function nullTest(optional: Rules): (given: unknown) => boolean {
  const { missing } = optional;
  const blankIsNull = /^(int|float|bigint|boolean|date|epoch)$/.test(required(optional).sort);
  // A number has lost its spelling: -99.0 has become -99.
  const numbers = Array.from(missing ?? [], tryJson).filter((json) => typeof json === 'number');
  return (given) => {
    if (given === '' && blankIsNull) return true;
    if (typeof given === 'number' && numbers.includes(given)) return true;
    return missing !== undefined && !isObject(given) && missing.has(String(given));
  };
}

function scalarLeaf({ sort, check, parse, decode }: Rules, foreign: boolean): Adopter {
  return (given) => {
    if (typeof given === 'string') return foreign ? parse(given) : decode(given);
    const kept = check(given);
    if (sort === 'bytes') {
      // Of the typed arrays, only a Uint8Array has bytes as its items.
      return kept instanceof Fault && ArrayBuffer.isView(given)
        ? kept
        : (bytesOf(given)?.slice() ?? kept);
    }
    if (!(kept instanceof Fault)) return kept;
    const number = typeof given === 'bigint' ? exactNumber(given) : given;
    if (sort === 'boolean' && (number === 0 || number === 1)) return number === 1;
    return decode(number);
  };
}

function adapterLeaf(rules: Rules, { maker, foreign }: Manner): Adopter {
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
