// Makes a kind's value of a plain value from outside, which is never changed. This file goes into
// records, lists and optionals, and `values.ts` reads what is in them.
import type { Warming } from '../../helpers/generate.js';
import { keepDigits } from '../../kind/digits.js';
import { Fault } from '../../kind/fault.js';
import { mapItems, notRecord, recordReader, type Read } from '../../kind/fields.js';
import type { Rules } from '../../kind/kind.js';
import { required } from '../../kind/optional.js';
import type { Way } from '../../kind/quick.js';
import { toNode, type MakeNode, type Slot, type Table } from '../../kind/table.js';
import type { Node } from '../../node.js';
import { asItems, asObject, troubleOfKeys, withoutLong } from './spellings.js';
import { leafReader, type Manner } from './values.js';

/** Makes the node of a slot's value. `digits` is that value's twin, if it is JSON with long numbers. */
export function nodeReader<V>(
  table: Table<V>,
  manner: Manner,
  tagField?: string,
): (slot: Slot, value: unknown, digits: unknown) => Node<V> | Fault {
  const { maker, foreign } = manner;
  const way: Way =
    maker === 'JSON' && !foreign
      ? { step: 'decode', readerOf: ({ decode }) => decode }
      : {
          step: 'adopt',
          passesOver: foreign,
          tagField,
          readerOf: (rules, key) => adopter(rules, manner, key),
        };
  // A reader may be set up for each message, so the table keeps count of the uses.
  const name = nameOf(manner, tagField);
  const warming = (table.ways[name] ??= table.warming(way)) as Warming<MakeNode<V>>;
  const readers: Read[] = [];
  return (slot, given, digits) => {
    const { tag, index, rules } = slot;
    const value = digits === undefined ? given : keepDigits(rules, given, digits);
    return (
      warming.after(1)?.(tag, value) ??
      toNode(slot, (readers[index] ??= way.readerOf(rules, tagField))(value))
    );
  };
}

const adopters = new WeakMap<Rules, Map<string, Read>>();

/** Made once for each kind and manner, however many other kinds use that kind. */
function adopter(rules: Rules, manner: Manner, tagField?: string): Read {
  let known = adopters.get(rules);
  if (!known) adopters.set(rules, (known = new Map<string, Read>()));
  const name = nameOf(manner, tagField);
  let read = known.get(name);
  if (!read) known.set(name, (read = newAdopter(rules, manner, tagField)));
  return read;
}

const nameOf = ({ maker, foreign }: Manner, tagField: string | undefined): string =>
  JSON.stringify([maker, foreign, tagField]);

/** Records and lists are copied. `tagField` is a key of the outermost record that is not one too many. */
function newAdopter(rules: Rules, manner: Manner, tagField?: string): Read {
  const { sort, inner, fields, extra } = rules;
  const { foreign } = manner;
  if (fields) {
    const readerOf = (part: Rules): Read => adopter(part, manner);
    const read = recordReader(
      { fields, extra },
      { readerOf, foreign, passesOver: foreign, tagField },
    );
    return (given) => {
      const object = asObject(given);
      return object ? read(object) : notRecord(fields, given, troubleOfKeys(given));
    };
  }
  if (!inner) return leafReader(rules, manner);
  if (sort === 'list') {
    const read = adopter(inner, manner);
    return (given) => {
      const items = asItems(given);
      return items ? mapItems(items, read) : new Fault('an array', given);
    };
  }
  const read = adopter(inner, manner, tagField);
  const isNull = foreign ? nullTest(rules) : undefined;
  return (given) => (given === null || given === undefined || isNull?.(given) ? null : read(given));
}

/** The test for what an optional reads as `null` in others' data. */
function nullTest(optional: Rules): (given: unknown) => boolean {
  const blankIsNull = /^(int|float|bigint|boolean|date|epoch)$/.test(required(optional).sort);
  return (given) =>
    (given === '' && blankIsNull) || optional.missing?.has(withoutLong(given)) === true;
}
