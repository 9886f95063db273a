import { type } from 'arktype';
import { decode, encode } from 'cbor-x';
import fc from 'fast-check';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { formatCsv, parseCsv } from '../../src/formats/csv/index.js';
import { formatJsonLines, parseJson, parseJsonLines } from '../../src/formats/jsonl/index.js';
import { formatObjects, parseObjects } from '../../src/formats/objects/index.js';
import { formatXml, parseXml } from '../../src/formats/xml/index.js';
import { Chain, Dictionary, kind, sequence } from '../../src/index.js';
import { thrownBy } from '../support/helpers.js';

const tenths = kind.codec(
  z.int().transform((raw) => raw / 10),
  (celsius) => Math.round(celsius * 10),
);
const fields = { tagField: 't', valueField: 'v' };
const csv = (options) => (chain) => parseCsv(chain.kinds, formatCsv(chain, options), options);

/** Each takes a chain with the tag `own`, and must give an equal one. */
const trips = [
  (chain) => Chain.from(chain.kinds, chain),
  (chain) => Chain.from(chain.kinds, chain.toArray()),
  (chain) => Chain.fromJSON(chain.kinds, JSON.parse(JSON.stringify(chain))),
  (chain) => chain.update({ own: (value) => value }),
  (chain) => new Chain(chain.kinds).append('own', chain.head.value),
  (chain) => sequence(chain.kinds, () => 'own').toChain(chain.head.value),
  (chain) => parseJsonLines(chain.kinds, formatJsonLines(chain)),
  (chain) => parseJson(chain.kinds, formatJsonLines(chain, fields), fields),
  (chain) => parseObjects(chain.kinds, decode(encode(formatObjects(chain)))),
  (chain) => parseObjects(chain.kinds, formatObjects(chain, fields), fields),
  csv({}),
  csv({ header: true }),
  csv({ delimiter: ';', decimal: ',' }),
  (chain) => {
    const named = new Dictionary(chain.kinds).set('name', chain.head.value).toChain();
    return new Chain(chain.kinds).add(parseXml(chain.kinds, formatXml(named)).head.value.value);
  },
];

const Iso = z.codec(z.iso.datetime(), z.date(), {
  decode: (text) => new Date(text),
  encode: (date) => date.toISOString(),
});
const small = fc.integer({ min: -9999, max: 9999 });
const dates = fc.integer({ min: -4e12, max: 4e12 }).map((ms) => new Date(ms));
const NAMES = ['off', 'on', '7'];

test.each([
  [tenths, small.map((raw) => raw / 10)],
  [
    kind.record({ one: kind.optional(tenths), all: kind.list(tenths) }),
    small.map((raw) => ({ all: [raw / 10], one: raw / 10 })),
  ],
  [kind.codec(Iso, Iso.encode), dates],
  [
    kind.codec(
      z.int().transform((code) => NAMES[code]),
      (name) => NAMES.indexOf(name),
    ),
    fc.constantFrom(...NAMES),
  ],
  [
    kind.codec(
      z.number().transform((n) => ({ n })),
      ({ n }) => n,
    ),
    small.map((n) => ({ n: n / 8 })),
  ],
  [
    kind.codec(
      z.object({ raw: z.int() }).transform(({ raw }) => raw * 2),
      (n) => ({ raw: n / 2 }),
    ),
    small.map((n) => n * 2),
  ],
  [
    kind.codec(
      v.pipe(
        v.string(),
        v.transform((hex) => parseInt(hex, 16)),
      ),
      (n) => n.toString(16),
    ),
    fc.nat(),
  ],
  [
    kind.codec(
      z.bigint().transform((ns) => new Date(Number(ns / 1000000n))),
      (date) => BigInt(+date) * 1000000n,
    ),
    dates,
  ],
  [kind.epoch('s'), dates],
  [kind.epoch('ms'), dates],
])('a value is the same however it travels (row %#)', (own, values) => {
  fc.assert(
    fc.property(
      values,
      fc.array(fc.constantFrom(...trips), { minLength: 1, maxLength: 4 }),
      (value, route) => {
        const end = route.reduce(
          (chain, trip) => trip(chain),
          new Chain({ own }).append('own', value),
        );
        expect(end.toArray()).toEqual([{ tag: 'own', value }]);
      },
    ),
  );
});

test.each([
  (kinds) => parseCsv(kinds, 'own,215'),
  (kinds) => parseJsonLines(kinds, '{"tag":"own","value":215}'),
  (kinds) => parseJson(kinds, '{"t":"own","v":"215"}', fields),
  (kinds) => parseObjects(kinds, [{ tag: 'own', value: 215n }]),
])('%s transforms once, and a writer gives the input again', (read) => {
  const transform = vi.fn((raw) => raw / 10);
  const chain = read({ own: kind.codec(z.int().transform(transform), (c) => Math.round(c * 10)) });
  expect([chain.head.value, transform.mock.calls.length]).toEqual([21.5, 1]);
  expect([formatCsv(chain), chain.toJSON()[0].value]).toEqual(['own,215\n', 215]);
});

test.each([
  [21.55, /toInput gives 216, which the schema reads as 21.6/],
  ['21.5', /reads as 21.5/],
  [NaN, /which the schema refuses/],
  [1n, /BigInt/],
])('the output %s, which would not round-trip, is refused', (value, message) => {
  expect(thrownBy(() => new Chain({ tenths }).append('tenths', value))).toMatchObject({
    code: 'KIND',
    message: expect.stringMatching(message),
  });
  expect(tenths.is(value)).toBe(false);
});

test('a codec reads cells and long numbers as its input would be read', () => {
  const boxed = (input) => ({
    own: kind.codec(
      input.transform((n) => [n]),
      ([n]) => n,
    ),
  });
  expect(parseCsv(boxed(z.number().catch(0)), 'own;1.234', { decimal: ',' }).head.value).toEqual([
    1234,
  ]);
  expect(() => parseCsv(boxed(z.coerce.number()), 'own,""')).toThrow(/a number/);
  expect(parseJson(boxed(z.bigint()), '{"tag":"own","value":9007199254740993}').head.value).toEqual(
    [9007199254740993n],
  );
  expect(() => parseObjects({ tenths }, [{ tag: 'tenths', value: 21.5 }])).toThrow(/expected int/);
});

test.each([
  () => kind.codec(z.int()),
  () => kind.codec({}, String),
  () => kind.codec(z.int(), async () => 1),
  () => kind.epoch('us'),
  () => kind.optional(kind.int, { missing: '--' }),
  () => kind.optional(kind.int, { missing: [null] }),
])('%s is a usage error', (make) => expect(thrownBy(make).code).toBe('USAGE'));

describe('kind.epoch', () => {
  test.each([
    ['s', '1700000000', '2023-11-14T22:13:20.000Z'],
    ['s', '1700000000.1239', '2023-11-14T22:13:20.123Z'],
    ['s', '1.001', '1970-01-01T00:00:01.001Z'],
    ['s', '-1.5', '1969-12-31T23:59:58.500Z'],
    ['ms', '1700000000123', '2023-11-14T22:13:20.123Z'],
  ])('in %s reads %s', (unit, text, iso) => {
    const own = kind.epoch(unit);
    expect([own.parse(text), own.decode(Number(text))]).toEqual([new Date(iso), new Date(iso)]);
  });

  test('writes a number, and every date comes back', () => {
    const own = kind.epoch('s');
    expect([
      own.encode(new Date(1500)),
      formatCsv(new Chain({ own }).add(new Date(-2000))),
    ]).toEqual([1.5, 'own,-2\n']);
    fc.assert(
      fc.property(
        fc.date({ noInvalidDate: true }),
        (date) => +own.parse(own.format(date)) === +date,
      ),
    );
  });

  test.each(['', 'NaN', '1e20', '2026-01-01'])('refuses %j', (text) => {
    expect(() => kind.epoch('s').parse(text)).toThrow(/seconds since 1970/);
  });
});

describe('the missing texts of an optional', () => {
  const missing = ['--', 'NAN', '-999'];
  const sorts = [
    kind.float,
    kind.int,
    kind.string,
    kind.date,
    kind.epoch('s'),
    tenths,
    kind.list(kind.int),
  ];

  test.each(sorts.flatMap((own, at) => missing.map((text) => [text, at, own])))(
    'make %s null in every reader (kind %i)',
    (text, _, own) => {
      const v = kind.optional(own, { missing });
      const kinds = { a: kind.record({ v }) };
      const given = text === '-999' ? -999 : text;
      const chains = [
        parseCsv(kinds, `a,${text}\na, ${text} `),
        parseCsv(kinds, `V\n${text}\n${text}\n${text}`, { header: true }),
        parseJson(
          kinds,
          JSON.stringify([
            { t: 'a', v: text },
            { t: 'a', v: given },
          ]),
          { tagField: 't' },
        ),
        parseObjects(kinds, [{ v: given }], { tagOf: () => 'a' }),
      ];
      expect(chains.flatMap((chain) => [...chain.values('a')])).toEqual(Array(8).fill({ v: null }));
      expect(parseXml({ v }, `<x type="v">${text}</x>`).head.value.value).toBe(null);
    },
  );

  test('are not written for null, and a value that looks like one is refused where it would be lost', () => {
    const kinds = { a: kind.record({ n: kind.int, v: kind.optional(kind.float, { missing }) }) };
    expect(formatCsv(new Chain(kinds).add({ n: 1, v: null }))).toBe('a,1,\n');
    const chain = new Chain(kinds).add({ n: 1, v: 0 }, { n: 1, v: -999 });
    expect(() => formatCsv(chain)).toThrow(/listed as missing/);
    expect(() => formatJsonLines(chain, { tagField: 't' })).toThrow(/would read as .*null/);
    expect(parseJsonLines(kinds, formatJsonLines(chain)).equals(chain)).toBe(true);
  });
});

test('of two outputs that have one input, a codec keeps the one that was read', () => {
  const hex = kind.codec(
    z.string().transform((text) => parseInt(text, 16)),
    (n) => `0x${(n >>> 0).toString(16)}`,
  );
  expect(['0x00', '0x1F'].map(hex.parse)).toEqual([0, 31]);
  const State = z.string().transform((raw) => ({ raw, on: raw === 'ON' }));
  const state = kind.codec(State, ({ on }) => (on ? 'ON' : 'OFF'));
  expect(state.parse('STANDBY')).toEqual({ raw: 'STANDBY', on: false });
});

test('the -0 of a device is stored under a schema and a codec', () => {
  const kinds = { a: kind.schema(z.object({ x: z.number() })), b: kind.schema(v.number()), tenths };
  const chain = new Chain(kinds).append('a', { x: -0 }).append('b', -0).append('tenths', -0);
  const values = { a: [{ x: -0 }], b: [-0], tenths: [-0] };
  expect(parseJsonLines(kinds, formatJsonLines(chain)).byTag()).toEqual(values);
  expect(parseCsv(kinds, formatCsv(chain)).byTag()).toEqual(values);
});

test.each([
  ['a number whose message names bigints', z.number({ error: 'a number, not a bigint' }), -0],
  ['a Zod union of both', z.union([z.bigint(), z.number()]), -0],
  ['a Valibot union of both', v.union([v.bigint(), v.number()]), -0],
  ['an ArkType union of both', type('bigint | number'), -0],
  ['a bigint', z.bigint(), 0n],
  ['a Zod bigint with its own message', z.bigint({ error: 'no' }), 0n],
  ['a Valibot bigint with its own message', v.bigint('no'), 0n],
  ['a bigint or null', z.union([z.bigint(), z.null()]), 0n],
])('"-0" is read by what the schema takes: %s', (_, schema, value) => {
  expect(kind.schema(schema).decode('-0')).toBe(value);
});

test('a refusal of "-0" as a number is not got round with a bigint', () => {
  const notZero = z.union([z.bigint(), z.number()]).refine((amount) => amount !== 0);
  expect(() => kind.schema(notZero).decode('-0')).toThrow('got "-0"');
  expect(() => kind.schema(z.number().min(1)).decode('-0')).toThrow('got "-0"');
});

test('the refusal of "-0" speaks of the text that was sent', () => {
  expect(() => kind.schema(z.bigint().min(1n)).decode('-0')).toThrow('got "-0". Too small');
});

test('a value that cannot be written names a fix that its kind has', () => {
  const First = z.instanceof(Uint8Array).transform(([byte]) => byte);
  const first = kind.codec(First, (byte) => Uint8Array.of(byte));
  expect(() => first.encode(1)).toThrow('supply a toInput that gives JSON');
  const scaled = kind.schema(z.number().transform((n) => n * 100));
  expect(() => scaled.encode(200)).toThrow('supply a kind.codec');
});

test.each([
  ['-99.0', '-99.0', null],
  ['9.9e37', '9.9E+37', null],
  ['-999', '-999.0', null],
  ['0000', '0', 0],
])('with %s as missing, the JSON number %s reads as %s', (mark, sent, expected) => {
  const kinds = { a: kind.record({ v: kind.optional(kind.float, { missing: [mark] }) }) };
  expect(parseJson(kinds, `{"v":${sent}}`, { tagOf: () => 'a' }).head.value.v).toBe(expected);
});
