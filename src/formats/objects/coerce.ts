// Makes a kind's value of a plain value from outside, which is never changed. This file goes into
// records, lists and optionals, and `values.ts` reads what is in them.
import { typeName } from '../../helpers/builtins.js';
import type { LazyCompiled } from '../../helpers/generate.js';
import { memoize } from '../../helpers/memoize.js';
import { keepDigits } from '../../kind/digits.js';
import type { ReadMode } from '../../kind/fast.js';
import { listReader, notRecord, recordReader, type Read } from '../../kind/fields.js';
import { Issue } from '../../kind/issue.js';
import { required, type KindType, type OptionalShape, type Rules } from '../../kind/rules.js';
import { toNode, type MakeNode, type Slot, type Table } from '../../kind/table.js';
import type { Node } from '../../node.js';
import { isUnsent, sentKeys } from './presence.js';
import { asItems, asObject, mapKeysHint, withoutLong } from './spellings.js';
import { leafReader, type DecodeOptions } from './values.js';

/** Makes the node of a slot's value. `digits` is that value's twin, if it is JSON with long numbers. */
export function nodeReader<V>(
  table: Table<V>,
  decoding: DecodeOptions,
  tagField?: string,
): (slot: Slot, value: unknown, digits: unknown) => Node<V> | Issue {
  const { producer, lenient } = decoding;
  const mode: ReadMode =
    producer === 'JSON' && !lenient
      ? { step: 'decode', readerOf: ({ decode }) => decode }
      : {
          step: 'coerce',
          ignoresUnknown: lenient,
          tagField,
          readerOf: (rules, key) => coercer(rules, decoding, key),
        };
  // A reader may be set up for each message, so the table keeps count of the uses.
  const name = nameOf(decoding, tagField);
  const compiler = (table.compiled[name] ??= table.compiler(mode)) as LazyCompiled<MakeNode<V>>;
  const readers: Read[] = [];
  return (slot, given, digits) => {
    const { tag, index, rules } = slot;
    const value = digits === undefined ? given : keepDigits(rules, given, digits);
    return (
      compiler.after(1)?.(tag, value) ??
      toNode(slot, (readers[index] ??= mode.readerOf(rules, tagField))(value))
    );
  };
}

const coercersOf = memoize<Rules, Map<string, Read>>(() => new Map());

/** Made once for each kind and set of options, however many other kinds use that kind. */
function coercer(rules: Rules, decoding: DecodeOptions, tagField?: string): Read {
  const known = coercersOf(rules);
  const name = nameOf(decoding, tagField);
  let read = known.get(name);
  if (!read) known.set(name, (read = newCoercer(rules, decoding, tagField)));
  return read;
}

const nameOf = ({ producer, lenient }: DecodeOptions, tagField: string | undefined): string =>
  JSON.stringify([producer, lenient, tagField]);

/** Records and lists are copied. `tagField` is a key of the outermost record that is not one too many. */
function newCoercer(rules: Rules, decoding: DecodeOptions, tagField?: string): Read {
  const { lenient } = decoding;
  switch (rules.type) {
    case 'record': {
      const readerOf = (part: Rules): Read => coercer(part, decoding);
      return recordReader(
        rules,
        { readerOf, isUnsent: lenient ? isUnsent : undefined, ignoresUnknown: lenient, tagField },
        (given) => asObject(given) ?? notRecord(rules.fields, given, mapKeysHint(given)),
      );
    }
    case 'list':
      return listReader(coercer(rules.inner, decoding), asItems);
    case 'optional': {
      const read = coercer(rules.inner, decoding, tagField);
      const isNull = lenient ? nullTest(rules) : undefined;
      return (given) =>
        given === null || given === undefined || isNull?.(given) ? null : read(given);
    }
    case 'chain':
    case 'entry':
      return decoding.nestedReader(rules);
    default:
      return leafReader(rules, decoding);
  }
}

/** Whether `''` in third-party data stands for no value. For the others it may be a value. */
// prettier-ignore
const BLANK_IS_NULL: Record<Exclude<KindType, 'optional'>, boolean> = {
  int: true, float: true, bigint: true, boolean: true, date: true, epoch: true,
  string: false, null: false, bytes: false, list: false, record: false,
  oneOf: false, adapter: false, parser: false, codec: false, chain: false, entry: false,
};

/** The test for what an optional reads as `null` in third-party data. */
function nullTest({ inner, missing }: OptionalShape): (given: unknown) => boolean {
  const rules = required(inner);
  // OpenTelemetry writes `{}` for a value that is not set.
  if (rules.type === 'entry' && rules.options.tagKeys) {
    return (given) => hasNoKeys(given) || missing?.has(withoutLong(given)) === true;
  }
  const blankIsNull = BLANK_IS_NULL[rules.type];
  return (given) => (given === '' && blankIsNull) || missing?.has(withoutLong(given)) === true;
}

/** A date or a Set has no keys either, and is not empty for that. */
function hasNoKeys(given: unknown): boolean {
  const object = asObject(given);
  return object !== undefined && typeName(object) === 'Object' && sentKeys(object).length === 0;
}
