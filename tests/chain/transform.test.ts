import fc from 'fast-check';
import { P } from 'ts-pattern';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { Chain, kind, matcher, sequence } from '../../src/index.js';
import { pairs, thrownBy } from '../support/helpers.js';

const kinds = { int: kind.int };
const values = (chain) => Array.from(chain, ({ value }) => value);

test("slice takes the indexes of an array's, and leaves the chain alone", () => {
  const index = fc.oneof(
    fc.integer({ min: -8, max: 8 }),
    fc.constantFrom(undefined, NaN, Infinity, -Infinity, 1.5, -0.5),
  );
  fc.assert(
    fc.property(fc.array(fc.nat(), { maxLength: 6 }), index, index, (all, start, end) => {
      const chain = new Chain(kinds).add(...all);
      const part = chain.slice(start, end);
      expect(values(part.append('int', -1))).toEqual([...all.slice(start, end), -1]);
      expect(values(chain)).toEqual(all);
    }),
  );
  expect(thrownBy(() => Chain.of(1).slice('1')).code).toBe('USAGE');
});

test('groupBy gives new chains, in the order in which the keys first came', () => {
  const chain = new Chain(kinds).add(5, 2, 3, 4, 8);
  const groups = chain.groupBy(({ value }) => value % 3);
  expect(Array.from(groups, ([key, group]) => [key, values(group)])).toEqual([
    [2, [5, 2, 8]],
    [0, [3]],
    [1, [4]],
  ]);
  groups.get(2).update({ int: () => 0 });
  expect(values(chain)).toEqual([5, 2, 3, 4, 8]);
  expect(() => chain.groupBy(async () => 1)).toThrow(/async/);
});

const raw = new Chain({
  fahrenheit: kind.float,
  pair: kind.list(kind.float),
  noise: kind.null,
}).add(212, [1, 2], null);
const celsius = (value) => ({ tag: 'celsius', value });
const handlers = {
  fahrenheit: (f) => celsius((f - 32) / 1.8),
  pair: (all) => all.map(celsius),
  noise: () => null,
};

test('mapTo gives one node, several or none for each', () => {
  expect(raw.mapTo({ celsius: kind.float }, handlers).toArray()).toEqual([100, 1, 2].map(celsius));
  expect(raw.size).toBe(3);
});

test.each([
  [{ noise: undefined }, /tag "noise": expected a handler/],
  [{ noise() {} }, /node 2: expected \{ tag, value \}, got undefined/],
  [{ pair: () => [celsius(1), celsius('2')] }, /node 1, tag "celsius": expected a number/],
  [{ noise: (_, node) => node }, /one of the tags "celsius"/],
])('mapTo refuses a wrong result (row %#)', (wrong, message) => {
  expect(() => raw.mapTo({ celsius: kind.float }, { ...handlers, ...wrong })).toThrow(message);
});

test('mapTo does not transform again a value that is handed on under the same kind', () => {
  const p = kind.schema(z.number().transform((n) => n * 100));
  const mapped = new Chain({ p }).add(2).mapTo(
    { q: p },
    {
      p: (value) => [
        { tag: 'q', value },
        { tag: 'q', value: 3 },
      ],
    },
  );
  expect(pairs(mapped)).toEqual([
    ['q', 200],
    ['q', 300],
  ]);
});

test('a matcher takes an entry as a node whose next is null', () => {
  const describe = matcher(kinds, (m) =>
    m
      .with({ tag: 'int', next: null }, (node) => `last ${node.value} ${node.next}`)
      .with(P._, () => 'more'),
  );
  const chain = new Chain(kinds).add(1, 2);
  expect([...chain, ...chain.toArray()].map(describe)).toEqual([
    'more',
    'last 2 null',
    'last 1 null',
    'last 2 null',
  ]);
});

test("the iterators inherit from the runtime's own, where its helpers are", () => {
  const chain = new Chain(kinds).add(1);
  const builtIn = Object.getPrototypeOf(Object.getPrototypeOf([].values()));
  const all = [
    chain[Symbol.iterator](),
    chain.values('int'),
    sequence(kinds, () => 'int').each(chain),
  ];
  expect(all.map((one) => Object.prototype.isPrototypeOf.call(builtIn, one))).toEqual([
    true,
    true,
    true,
  ]);
});

test('concat gives a new chain, and changes nothing', () => {
  const [one, two] = [new Chain(kinds).add(1), new Chain(kinds).add(2)];
  const all = one.concat(two, new Set([{ tag: 'int', value: 3 }]), one);
  expect([all, one, two].map(values)).toEqual([[1, 2, 3, 1], [1], [2]]);
  expect([all.size, values(all.add(4)), one.tail.next, two.tail.next]).toEqual([
    4,
    [1, 2, 3, 1, 4],
    null,
    null,
  ]);
  expect(one.concat()).not.toBe(one);
});

test('concat checks entries, and runs no schema twice', () => {
  const chain = new Chain({ loud: kind.schema(z.string().transform((text) => `${text}!`)) }).add(
    'a',
  );
  expect(values(chain.concat(chain, [{ tag: 'loud', value: 'b' }]))).toEqual(['a!', 'a!', 'b!']);
  expect(() => chain.concat([{ tag: 'loud', value: 1 }])).toThrow('entry 0, tag "loud"');
  expect(() => chain.concat(Chain.of(1))).toThrow('one of the tags "loud"');
  expect(() => chain.concat({ tag: 'loud', value: 'b' })).toThrow('an array of { tag, value }');
});
