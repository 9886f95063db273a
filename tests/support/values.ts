import fc from 'fast-check';
import { kind } from '../../src/index.js';

const row = kind.record({
  at: kind.date,
  id: kind.bigint,
  levels: kind.list(kind.float),
  blob: kind.optional(kind.bytes),
});

export const everyKind = {
  int: kind.int,
  float: kind.float,
  bigint: kind.bigint,
  string: kind.string,
  boolean: kind.boolean,
  null: kind.null,
  date: kind.date,
  bytes: kind.bytes,
  choice: kind.oneOf('A', -7),
  maybe: kind.optional(kind.float),
  words: kind.list(kind.string),
  rows: kind.list(row),
  note: kind.record({ who: kind.string, count: kind.optional(kind.int), text: kind.string }),
};

const float = fc.oneof(fc.double(), fc.constantFrom(NaN, -0, Infinity, -Infinity, 1.234, 21.5));
const date = fc.date({ noInvalidDate: true });
const record = (fields) => fc.record(fields, { noNullPrototype: true });

/** Characters that one format or another gives a meaning. */
export const awkward = [...',;|\t\r\n"\' =+-@#<>&]1.aé€\u2028\ufeff\ufffd😀'];

/** Entries of `everyKind`, whose strings are made of `units`. */
export function entries(units = awkward) {
  const string = fc.string({ unit: fc.constantFrom(...units), maxLength: 6 });
  const values = {
    int: fc.oneof(fc.maxSafeInteger(), fc.constant(-0)),
    float,
    bigint: fc.bigInt(),
    string,
    boolean: fc.boolean(),
    null: fc.constant(null),
    date,
    bytes: fc.uint8Array(),
    choice: fc.constantFrom('A', -7),
    maybe: fc.option(float),
    words: fc.array(string, { maxLength: 3 }),
    rows: fc.array(
      record({
        at: date,
        id: fc.bigInt(),
        levels: fc.array(float),
        blob: fc.option(fc.uint8Array()),
      }),
      { maxLength: 2 },
    ),
    note: record({ who: string, count: fc.option(fc.integer()), text: string }),
  };
  const entry = Object.entries(values).map(([tag, value]) =>
    record({ tag: fc.constant(tag), value }),
  );
  return fc.array(fc.oneof(...entry), { maxLength: 8 });
}
