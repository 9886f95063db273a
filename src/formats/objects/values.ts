// What a kind takes from a decoder: its own values, their JSON, and the other spellings of each.
import { bytesOf, isDate } from '../../helpers/builtins.js';
import { Fault } from '../../kind/fault.js';
import type { Read } from '../../kind/fields.js';
import { hasAdapter, type Rules } from '../../kind/kind.js';
import { exactNumber } from '../../kind/number.js';
import { respelling } from './respell.js';
import { detached, listedBytes, withoutLong } from './spellings.js';

/** What has made the items. Nobody else holds what `JSON.parse` has made for us. */
export type Maker = 'JSON' | 'decoder';

/** How much is made of what is given. */
export interface Manner {
  readonly maker: Maker;
  /** In others' data, text is read where text is not wanted, and further keys are passed over. */
  readonly foreign: boolean;
}

/** The reader of a kind that is no record, list or optional. */
export function leafReader(rules: Rules, manner: Manner): Read {
  const { sort, codec, check } = rules;
  if (codec) {
    const input = leafReader(codec.input, manner);
    return (given) => (sort === 'epoch' && isDate(given) ? check(given) : codec.read(input(given)));
  }
  if (hasAdapter(rules)) return adapterLeaf(rules, manner);
  const read = scalarLeaf(rules, manner.foreign);
  return (original) => {
    const given = withoutLong(original);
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

function scalarLeaf({ sort, check, parse, decode }: Rules, foreign: boolean): Read {
  return (given) => {
    if (typeof given === 'string') return foreign ? parse(given) : decode(given);
    const kept = check(given);
    if (sort === 'bytes') {
      // Of the typed arrays, only a Uint8Array has bytes as its items.
      return kept instanceof Fault && ArrayBuffer.isView(given)
        ? kept
        : (bytesOf(given)?.slice() ?? listedBytes(given) ?? kept);
    }
    if (!(kept instanceof Fault)) return kept;
    const number = typeof given === 'bigint' ? exactNumber(given) : given;
    if (sort === 'boolean' && (number === 0 || number === 1)) return number === 1;
    return decode(number);
  };
}

function adapterLeaf(
  { sort, adapter, check, parse, decode }: Rules,
  { maker, foreign }: Manner,
): Read {
  function read(original: unknown): unknown {
    if (foreign && sort === 'adapter' && typeof original === 'string') return parse(original);
    const { copy: given, isJson } =
      maker === 'JSON' ? { copy: original, isJson: true } : detached(original);
    // The user's `decode` is for JSON, and may well change a value that it was not meant for.
    if (adapter?.converts && !isJson) {
      const kept = check(given);
      if (!(kept instanceof Fault)) return kept;
    }
    const value = decode(given);
    if (!(value instanceof Fault)) return value;
    if (foreign && typeof given === 'string') return parse(given);
    // A schema has been offered the number already, and has had its reasons.
    const number = typeof given === 'bigint' && !adapter?.refusals ? exactNumber(given) : undefined;
    return number === undefined ? value : decode(number);
  }
  return respelling(read, { isSchema: adapter?.refusals !== undefined, isTree: maker === 'JSON' });
}
