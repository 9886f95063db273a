// Kinds that hold themselves, and random trees of them.
import fc from 'fast-check';
import { Chain, kind } from '../../src/index.js';
import { awkward } from './values.js';

const items = kind.chain(() => tree, { tagField: 'type', valueField: 'of' });
const one = kind.entry(() => tree, { tagKeys: true });

export const tree = {
  text: kind.string,
  id: kind.bigint,
  level: kind.float,
  at: kind.date,
  gap: kind.null,
  items,
  one,
  bare: kind.chain(() => tree),
  several: kind.list(one),
  section: kind.record({ title: kind.optional(one), body: items }),
};

const record = (fields) => fc.record(fields, { noNullPrototype: true });
const tagged = (values) =>
  Object.entries(values).map(([tag, value]) => record({ tag: fc.constant(tag), value }));

export const { chain: trees } = fc.letrec((tie) => ({
  chain: fc.array(tie('entry'), { maxLength: 4 }).map((entries) => Chain.from(tree, entries)),
  entry: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(
      ...tagged({
        text: fc.string({ unit: fc.constantFrom(...awkward), maxLength: 4 }),
        id: fc.bigInt(),
        level: fc.oneof(fc.double(), fc.constantFrom(NaN, -0)),
        at: fc.date({ noInvalidDate: true }),
        gap: fc.constant(null),
      }),
    ),
    ...tagged({
      items: tie('chain'),
      one: tie('entry'),
      bare: tie('chain'),
      several: fc.array(tie('entry'), { maxLength: 2 }),
      section: record({ title: fc.option(tie('entry')), body: tie('chain') }),
    }),
  ),
}));

/** A value with each chain as an array, to be compared without the code under test. */
export function plainOf(value) {
  if (value instanceof Chain) return { chain: Array.from(value, (node) => plainOf({ ...node })) };
  if (Array.isArray(value)) return value.map(plainOf);
  if (value?.constructor !== Object) return value;
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, plainOf(part)]));
}
