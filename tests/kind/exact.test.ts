// A value is what was sent, or an error.
import { type } from 'arktype';
import { P } from 'ts-pattern';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { parseCsv } from '../../src/formats/csv/index.js';
import { formatJsonLines, parseJsonLines } from '../../src/formats/jsonl/index.js';
import { Chain, Collector, Dictionary, kind, sequence } from '../../src/index.js';
import { thrownBy } from '../support/helpers.js';

const { record, schema, list, optional } = kind;

/** Each way in which the JSON text of a value can come. */
const ways = (own, json) => [
  () => parseJsonLines({ own }, `{"tag":"own","value":${json}}`).head.value,
  () => parseJsonLines({ own }, `[{"value":${json},"tag":"own"}]`).head.value,
  () =>
    parseJsonLines({ own }, `{"t":"own","v":${json}}`, { tagField: 't', valueField: 'v' }).head
      .value,
  () => parseJsonLines({ own }, json, { tagOf: () => 'own' }).head.value,
];

describe('a schema that transforms', () => {
  const p = schema(
    z
      .number()
      .max(10)
      .transform((n) => n * 100),
  );
  const kinds = { p, row: record({ p, all: list(optional(p)), n: kind.int }) };
  const make = () => new Chain(kinds).append('p', 2).append('row', { p: 3, all: [4, 5], n: 0 });
  const values = (chain) => Array.from(chain, ({ value }) => value);
  const held = [200, { p: 300, all: [400, 500], n: 0 }];

  test.each([
    ['a chain', (chain) => chain],
    ['its nodes', (chain) => [...chain]],
    ['a clone', (chain) => chain.clone().drain()],
    ['a reader', () => parseCsv(kinds, 'p,2\nrow,3,4,5,0')],
  ])('does not act again on what Chain.from takes from %s', (_, entries) => {
    expect(values(Chain.from({ ...kinds, more: kind.int }, entries(make())))).toEqual(held);
  });

  test('does not act again where only some kinds differ', async () => {
    const given = () => new Chain({ p, n: kind.int }).append('p', 2);
    const wider = { p, n: kind.float };
    expect(values(new Chain(wider).appendChain(given()))).toEqual([200]);
    const collector = new Collector(wider);
    await collector.put(given());
    expect(values((await collector.packets().next()).value)).toEqual([200]);
    expect(sequence(wider, () => 'p').parse([...given()])).toBe(200);
    const named = new Dictionary(kinds).setAs('a', 'p', 2).toChain().select('p');
    expect(Dictionary.from(kinds, named).getAs('a', 'p')).toBe(200);
  });

  test('leaves what a handler hands back, and acts on what is new', () => {
    expect(values(make().update({ p: (p) => p, row: (row) => row }))).toEqual(held);
    const changed = make().update({
      p: () => 7,
      row: (row) => ({ ...row, all: [row.all[1], 6], n: 1 }),
    });
    expect(values(changed)).toEqual([700, { p: 300, all: [500, 600], n: 1 }]);
  });

  test('acts on entries, and on nodes of another kind', () => {
    expect(values(Chain.from(kinds, [{ tag: 'p', value: 2 }]))).toEqual([200]);
    expect(values(Chain.from(kinds, new Chain({ p: kind.int }).add(2)))).toEqual([200]);
  });

  test('still refuses an object that was changed in place', () => {
    const own = { o: schema(z.object({ n: z.number() })) };
    const chain = new Chain(own).add({ n: 1 });
    expect(() => chain.update({ o: (o) => Object.assign(o, { n: 'x' }) })).toThrow(/field "n"/);
    expect(() => Chain.from(own, chain)).toThrow(/field "n"/);
  });
});

const not = (value) => [(x) => x.qty !== value, { path: ['qty'] }];
const anything = z.record(z.string(), z.unknown());

test.each([
  [anything.refine(...not(0)), '{"qty":0}'],
  [anything.refine(...not('0')), '{"qty":"0"}'],
  [anything.refine(...not('2026-01-01')), '{"qty":"2026-01-01"}'],
  [z.object({ qty: z.union([z.number(), z.bigint()]) }).refine(...not(0)), '{"qty":0}'],
  [z.union([z.number().positive(), z.bigint()]), '-5'],
  [z.unknown().refine((x) => x !== 0), '0'],
  [
    v.object({
      qty: v.pipe(
        v.unknown(),
        v.check((x) => x !== 0),
      ),
    }),
    '{"qty":0}',
  ],
])('a refusal is not got round with a bigint or a date (row %#)', (own, json) => {
  for (const read of ways(schema(own), json)) expect(thrownBy(read).code).toBe('PARSE');
});

test('nor is the refusal of a cell', () => {
  const own = schema(z.unknown().refine((x) => x !== 0 && x !== '0'));
  expect(thrownBy(() => parseCsv({ own }, 'own,0')).code).toBe('PARSE');
});

const [LONG, long] = ['9007199254740993', 9007199254740993n];
const either = z.union([z.bigint(), z.number()]);

test.each([
  [schema(either), LONG, long],
  [schema(either), '5', 5],
  [schema(z.union([z.number(), z.bigint()])), `-${LONG}`, -long],
  [schema(v.union([v.number(), v.bigint()])), LONG, long],
  [schema(type('number | bigint')), LONG, long],
  [kind.pattern(P.union(P.number, P.bigint)), LONG, long],
  [
    schema(z.object({ all: z.array(either), ns: z.number() })),
    `{"all":[1,${LONG}],"ns":${LONG}}`,
    { all: [1, long], ns: 2 ** 53 },
  ],
  [
    schema(z.object({ id: z.bigint(), ns: z.number() })),
    `{"id":${LONG},"ns":${LONG}}`,
    { id: long, ns: 2 ** 53 },
  ],
  [
    schema(z.object({ id: z.bigint().nullable(), at: z.date() })),
    '{"id":5,"at":"2026-01-01"}',
    { id: 5n, at: new Date('2026-01-01') },
  ],
  [schema(z.union([z.bigint(), z.null()])), '5', 5n],
  [schema(z.number().catch(0)), LONG, 2 ** 53],
  [schema(z.number().min(1)), '1.00000000000000000001', 1],
  [kind.float, '4503599627370496.5', 2 ** 52],
  [kind.int, '4503599627370496.000', 2 ** 52],
  [kind.int, '50e-1', 5],
  [kind.bigint, '50e-1', 5n],
])('a long number is exact where its kind allows (row %#)', (own, json, value) => {
  for (const read of ways(own, json)) expect(read()).toStrictEqual(value);
});

test('a large number that we wrote under a union comes back as that number', () => {
  const chain = new Chain({ own: schema(either) }).add(2 ** 60, 1e21, long);
  expect(parseJsonLines(chain.kinds, formatJsonLines(chain)).equals(chain)).toBe(true);
});

test.each([
  [kind.int, '4503599627370496.5'],
  [kind.int, '1.00000000000000000001'],
  [kind.int, '1e-400'],
  [kind.bigint, '0.99999999999999999999'],
  [kind.boolean, '1.00000000000000000001'],
  [kind.oneOf(1, 2), '1.00000000000000000001'],
  [kind.float, '1e999'],
  [schema(z.int()), '4503599627370496.5'],
  [schema(z.object({ id: z.string() })), `{"id":${LONG}}`],
  [record({ all: list(optional(kind.int)) }), '{"all":[1,4503599627370496.5]}'],
])('a number that JSON.parse has rounded to fit is refused (row %#)', (own, json) => {
  for (const read of ways(own, json)) expect(thrownBy(read).code).toBe('PARSE');
});

test.each([
  ['1990-12-31T23:59:60Z', '1990-12-31T23:59:59.000Z'],
  ['1990-12-31T15:59:60-08:00', '1990-12-31T23:59:59.000Z'],
  ['20150630235960.25', '2015-06-30T23:59:59.250Z'],
])('the leap second %s is the second before it', (text, iso) => {
  expect(kind.date.parse(text).toISOString()).toBe(iso);
});

test.each(['1990-12-31T12:00:60Z', '1990-12-30T23:59:60Z', '1990-12-31T23:59:61Z'])(
  '%s is no leap second',
  (text) => expect(() => kind.date.parse(text)).toThrow(/a valid date/),
);
