// What a kind takes from a decoder: its own values, their JSON, and the other spellings of each.
import { bytesOf, isDate } from '../../helpers/builtins.js';
import { respelling } from '../../kind/adapter/index.js';
import type { Read } from '../../kind/fields.js';
import { Issue, mismatch } from '../../kind/issue.js';
import { exactNumber } from '../../kind/number.js';
import { NO_PRIOR } from '../../kind/prior-output.js';
import type {
  AdapterShape,
  LeafShape,
  NestedShape,
  OneOfShape,
  Rules,
  RulesOf,
  ScalarShape,
} from '../../kind/rules.js';
import { sentKeys } from './presence.js';
import {
  deepCopy,
  hasPlainForm,
  listedBytes,
  plainer,
  standardBase64,
  withoutLong,
} from './spellings.js';

/** What has made the items. Nobody else holds what `JSON.parse` has made for us. */
export type Producer = 'JSON' | 'decoder';

/** How much is made of what is given. */
export interface DecodeOptions {
  readonly producer: Producer;
  /** In third-party data, text is read where text is not wanted, and unknown keys are ignored. */
  readonly lenient: boolean;
  /** Makes the reader of a kind whose values are items again. */
  readonly nestedReader: (rules: RulesOf<NestedShape>) => Read;
}

/** The reader of a kind that is no record, list or optional. */
export function leafReader(rules: RulesOf<LeafShape>, decoding: DecodeOptions): Read {
  switch (rules.type) {
    case 'codec':
    case 'epoch': {
      const { type, check, read } = rules;
      const input = leafReader(rules.input, decoding);
      return (given) =>
        type === 'epoch' && isDate(given) ? check(given, NO_PRIOR) : read(input(given));
    }
    case 'adapter':
    case 'parser':
      return adapterLeaf(rules, decoding);
    default:
      return hintingLeaf(rules, decoding.lenient);
  }
}

type Simple = RulesOf<ScalarShape | OneOfShape>;

function hintingLeaf(rules: Simple, lenient: boolean): Read {
  const { type } = rules;
  const read = scalarLeaf(rules, lenient);
  return (original) => {
    const given = withoutLong(original);
    const value = read(given);
    if (!(value instanceof Issue) || value.detail.type !== 'mismatch') return value;
    return mismatch(value.detail.expected, given, hintFor(type, given));
  };
}

function hintFor(type: Rules['type'], given: unknown): string {
  if (type === 'bigint' && Number.isInteger(given)) {
    return 'It may have been rounded. Have it decoded as a bigint or as text.';
  }
  if ((type === 'int' || type === 'float') && typeof given === 'bigint') {
    return 'A number cannot hold it exactly. Use kind.bigint.';
  }
  if (type !== 'date') return '';
  if (typeof given === 'number' || typeof given === 'bigint') {
    return "For a count since 1970, use kind.epoch('s') or kind.epoch('ms').";
  }
  return typeof given === 'string' && /^(\d\d?|[a-z]{3,9})\W.*\d\d/i.test(given)
    ? 'A date must start with its year. To read another order, use kind.instanceOf(Date, { parse }) with a parse function of your own.'
    : '';
}

function scalarLeaf({ type, check, parse, decode }: Simple, lenient: boolean): Read {
  return (given) => {
    if (typeof given === 'string') {
      return lenient ? parse(type === 'bytes' ? standardBase64(given) : given) : decode(given);
    }
    const kept = check(given, NO_PRIOR);
    if (type === 'bytes') {
      // Of the typed arrays, only a Uint8Array has bytes as its items.
      return kept instanceof Issue && ArrayBuffer.isView(given)
        ? kept
        : (bytesOf(given)?.slice() ?? listedBytes(given) ?? kept);
    }
    if (!(kept instanceof Issue)) return kept;
    const number = typeof given === 'bigint' ? exactNumber(given) : given;
    if (type === 'boolean' && (number === 0 || number === 1)) return number === 1;
    return decode(number);
  };
}

function adapterLeaf(
  { type, converts, schema, check, parse, decode }: RulesOf<AdapterShape>,
  { producer, lenient }: DecodeOptions,
): Read {
  function read(original: unknown): unknown {
    if (lenient && type === 'adapter' && typeof original === 'string') return parse(original);
    const { copy: given, isJson } =
      producer === 'JSON' ? { copy: original, isJson: true } : deepCopy(original);
    // The user's `decode` is for JSON, and may well change a value that it was not meant for.
    if (converts && !isJson) {
      const kept = check(given, NO_PRIOR);
      if (!(kept instanceof Issue)) return kept;
    }
    const value = decode(given);
    if (!(value instanceof Issue)) return value;
    if (lenient && typeof given === 'string') return parse(given);
    // A schema has been offered the number already, and has had its reasons.
    const number = typeof given === 'bigint' && !schema ? exactNumber(given) : undefined;
    return number === undefined ? value : decode(number);
  }
  const isTree = producer === 'JSON';
  return respelling({ offer: read, schema }, { hasPlainForm, plainer, sentKeys, isTree });
}
