// Random kinds, each with values that fit it and values that nearly do.
import fc from 'fast-check';
import { Chain, kind } from '../../src/index.js';

/** Each value that a schema was run on. */
export const calls = [];

const name = fc.constantFrom(
  ...['a', 'b', '0', '', '__proto__', 'constructor', 'toString', 'length', 'value', 'given'],
  ...['"', "'", '`${a}`', '\\', '\u2028', '\u2029', '\n', '\ud83d', '*/', '"]); throw 1; //'],
);

const junk = fc.constantFrom(
  ...[undefined, null, -0, 1.5, NaN, Infinity, 2 ** 53, 7n, '', '7', 'x', true],
  ...[[], {}, new Array(2), new Date(NaN), new Date(5), new Map(), Uint8Array.of(1)],
);

export const trimmed = kind.schema({
  '~standard': {
    version: 1,
    vendor: 'test',
    validate(value) {
      calls.push(value);
      return typeof value === 'string' ? { value: value.trim() } : { issues: [{ message: 'no' }] };
    },
  },
});

const often = (good, odd) =>
  fc.oneof({ arbitrary: good, weight: 9 }, { arbitrary: odd, weight: 1 });
const described = (own, good) => ({ kind: own, values: often(good, junk) });
const leaf = (own, ...values) => described(own, fc.constantFrom(...values));

const leaves = fc.constantFrom(
  leaf(kind.int, 0, -0, 73),
  leaf(kind.float, -0, 21.5, NaN),
  leaf(kind.bigint, 1n, 2n ** 70n),
  leaf(kind.string, '', 'é'),
  leaf(kind.boolean, true, false),
  leaf(kind.null, null),
  leaf(kind.date, new Date(0), '2026-04-03T00:00:00.000Z'),
  leaf(kind.bytes, Uint8Array.of(1, 2), 'AP8='),
  leaf(kind.epoch('s'), new Date(1000), 17),
  leaf(kind.oneOf('A', 0, -7), 'A', 0, -0, -7, '-7'),
  leaf(kind.optional(kind.float, { missing: [-127, 'n/a'] }), -127, 'n/a', 3, null),
  leaf(kind.withDefault(kind.int, 5), 1, undefined),
  leaf(kind.withDefault(kind.list(kind.date), [new Date(0)]), [], undefined),
  leaf(kind.custom({ is: (value) => value === 'own' }), 'own'),
  leaf(trimmed, 'a', ' a '),
);

class Reading {
  describe() {}
}

/** The ways in which an object can have these fields. */
const dresses = [
  (pairs) => Object.fromEntries(pairs.slice(1)),
  (pairs) => Object.fromEntries([...pairs, ['further', 1]]),
  (pairs) => Object.fromEntries(pairs.toReversed()),
  (pairs) => Object.setPrototypeOf(Object.fromEntries(pairs), null),
  (pairs) => Object.setPrototypeOf(Object.fromEntries(pairs), Reading.prototype),
  (pairs) => Object.create(Object.fromEntries(pairs)),
  (pairs) => Object.create(getters(pairs, false)),
  (pairs) => getters(pairs, true),
  (pairs) => getters(pairs, false),
  (pairs) => Object.freeze(Object.fromEntries(pairs)),
];
const getters = (pairs, enumerable) =>
  pairs.reduce(
    (object, [key, value]) => Object.defineProperty(object, key, { get: () => value, enumerable }),
    {},
  );

function record([fields, extra]) {
  const kinds = Object.fromEntries(fields.map(([key, one]) => [key, one.kind]));
  const pairs = fc.tuple(...fields.map(([key, one]) => one.values.map((value) => [key, value])));
  const dress = fc.oneof(fc.constant(Object.fromEntries), fc.constantFrom(...dresses));
  const objects = fc.tuple(dress, pairs).map(([make, given]) => make(given));
  return described(kind.record(kinds, { extra }), objects);
}

const named = (one, minLength) =>
  fc.uniqueArray(fc.tuple(name, one), { minLength, maxLength: 3, selector: ([key]) => key });

/** A kind.chain or kind.entry. Its items come in our own form, and as its options say. */
function nested([tags, isChain, options]) {
  const kinds = Object.fromEntries(tags.map(([tag, one]) => [tag, one.kind]));
  const pairs = fc.oneof(...tags.map(([tag, one]) => fc.tuple(fc.constant(tag), one.values)));
  const own = ([tag, value]) => ({ tag, value });
  const theirs = ([tag, value]) => (options.tagKeys ? { [tag]: value } : { type: tag, v: value });
  const form = fc.constantFrom(own, theirs);
  if (!isChain) {
    const items = fc.tuple(form, pairs).map(([make, pair]) => make(pair));
    return described(
      kind.entry(() => kinds, options),
      items,
    );
  }
  const some = fc.array(pairs, { maxLength: 3 });
  const arrays = fc.tuple(form, some).map(([make, all]) => all.map(make));
  const chains = some.map((all) =>
    Chain.from(kinds, all.filter(([tag, value]) => kinds[tag].is(value)).map(own)),
  );
  return described(
    kind.chain(() => kinds, options),
    fc.oneof(arrays, chains),
  );
}

const nestedOptions = fc.constantFrom({}, { tagKeys: true }, { tagField: 'type', valueField: 'v' });

const { any } = fc.letrec((tie) => ({
  any: fc.oneof(
    { maxDepth: 3 },
    leaves,
    fc.tuple(named(tie('any'), 0), fc.constantFrom(undefined, 'drop', 'refuse')).map(record),
    fc.tuple(named(tie('any'), 1), fc.constant(undefined)).map(record),
    fc.tuple(named(tie('any'), 1), fc.boolean(), nestedOptions).map(nested),
    tie('any').map((one) => described(kind.optional(one.kind), fc.option(one.values))),
    tie('any').map((one) => {
      const size = { maxLength: 3 };
      const arrays = often(fc.array(one.values, size), fc.sparseArray(one.values, size));
      return described(kind.list(one.kind), arrays);
    }),
  ),
}));

/** An object of kinds, and some pairs of a tag and a value. */
export const tables = named(any, 1).chain((tags) =>
  fc.record({
    kinds: fc.constant(Object.fromEntries(tags.map(([tag, one]) => [tag, one.kind]))),
    entries: fc.array(
      fc.oneof(...tags.map(([tag, one]) => fc.tuple(fc.constant(tag), one.values))),
      {
        minLength: 1,
        maxLength: 3,
      },
    ),
  }),
);
