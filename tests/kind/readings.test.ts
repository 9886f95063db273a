import { type } from 'arktype';
import { runInNewContext } from 'node:vm';
import { P } from 'ts-pattern';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { formatCsv, parseCsv } from '../../src/formats/csv/index.js';
import { formatJsonLines, parseJsonLines } from '../../src/formats/jsonl/index.js';
import { formatXml, parseXml } from '../../src/formats/xml/index.js';
import { Chain, Collector, Dictionary, kind } from '../../src/index.js';
import { thrownBy } from '../support/helpers.js';

const cell = (schema, text) => parseCsv({ x: kind.schema(schema) }, `x;${text}`).head.value;

/** The value after a trip through each format. */
function trips(own, value) {
  const kinds = { own };
  const chain = new Chain(kinds).append('own', value);
  const named = new Dictionary(kinds).set('name', value).toChain();
  return [
    parseJsonLines(kinds, formatJsonLines(chain)).head.value,
    parseCsv(kinds, formatCsv(chain)).head.value,
    parseXml(kinds, formatXml(named)).head.value.value,
  ];
}

test.each([
  ['21.5', 21.5, z.number().catch(0)],
  ['21,5', 21.5, z.number().catch(0)],
  ['21,5', 21.5, z.number().nullable().catch(null)],
  ['21.5', 21.5, v.fallback(v.number(), 0)],
  ['21.5', 22, z.number().transform(Math.round).catch(0)],
  ['21.5', 21.5, z.number().catch(() => Math.random())],
  ['junk', 0, z.number().catch(0)],
  ['true', true, z.boolean().catch(false)],
  ['FALSE', false, z.boolean().catch(true)],
  ['{"a":1,"b":2}', { a: 1 }, z.object({ a: z.number() }).catch({ a: 0 })],
  ['false', false, z.coerce.boolean()],
  ['0', false, z.coerce.boolean()],
  ['1', true, z.coerce.boolean()],
  ['9007199254740993', 9007199254740993n, z.bigint()],
  ['9007199254740993', 9007199254740993n, z.coerce.bigint()],
  ['20260403', new Date('2026-04-03'), z.coerce.date()],
  ['02.05.2026', new Date('2026-05-02'), z.coerce.date()],
  ['2026-04-03 12:00', new Date('2026-04-03T12:00Z'), z.date()],
  ['10', 16, z.preprocess((x) => (typeof x === 'string' ? parseInt(x, 16) : x), z.number())],
  ['1e3', '1E3', z.string().toUpperCase().catch('')],
  ['007', '007', z.coerce.string()],
  ['""', -1, z.coerce.number().catch(-1)],
  ['2026-05-02', -1, z.coerce.number().catch(-1)],
  ['1700000000000', new Date(1700000000000), z.coerce.date()],
])('the cell %s is %o (row %#)', (text, value, schema) => {
  expect(cell(schema, text)).toEqual(value);
});

test.each([
  ['123 456', z.string().regex(/^\d+$/)],
  ['1,5', z.string().regex(/^[\d.]+$/)],
  ['$5', z.string().regex(/^\d+$/)],
  ['"""123"""', z.string().regex(/^\d+$/)],
  ['1e3', z.coerce.string().regex(/^\d+$/)],
  ['no', z.coerce.boolean()],
  ['""', z.coerce.number()],
  ['03/04/2026', z.coerce.date()],
  ['""', z.coerce.bigint()],
  ['2026-05-02', z.coerce.number()],
  ['2026-05-02', z.coerce.bigint()],
  ['null', z.coerce.number()],
  ['[1]', z.coerce.number()],
  ['true', z.coerce.bigint()],
  ['null', z.coerce.date()],
  ['false', z.coerce.date()],
])('the cell %s is refused, not made to fit (row %#)', (text, schema) => {
  expect(thrownBy(() => cell(schema, text)).code).toBe('PARSE');
});

test.each([
  ['a thenable', () => ({ then() {} })],
  ["another realm's promise", () => runInNewContext('Promise.reject(1)')],
])('a schema or guard that answers with %s is refused', (_, answer) => {
  for (const slow of [
    kind.schema({ '~standard': { validate: answer } }),
    kind.custom({ is: answer }),
  ]) {
    expect(() => new Chain({ slow, string: kind.string }).add('a')).toThrow(/asynchronous/);
  }
});

test.each([
  [z.coerce.date(), new Date(5)],
  [
    z.object({ at: z.coerce.date(), all: z.array(z.coerce.date()) }),
    { at: new Date(5), all: [new Date(6)] },
  ],
  [
    z.object({ at: z.coerce.date(), note: z.string().optional() }),
    { at: new Date(5), note: undefined },
  ],
  [v.object({ in: v.array(v.object({ a: v.optional(v.number()) })) }), { in: [{ a: undefined }] }],
  [z.object({ id: z.coerce.bigint() }), { id: 2n ** 70n }],
  [z.coerce.boolean(), false],
  [z.number().catch(0), 21.5],
  [z.date(), new Date(5)],
  [z.bigint(), 7n],
  [
    z.object({
      at: z.date().optional(),
      text: z.string(),
      all: z.array(z.object({ id: z.bigint() })),
    }),
    { at: new Date(5), text: '2026-01-02', all: [{ id: -(2n ** 70n) }, { id: 20260102n }] },
  ],
  [v.object({ at: v.date(), id: v.bigint() }), { at: new Date(5), id: 1n }],
  [type({ at: 'Date', ids: 'bigint[]' }), { at: new Date(5), ids: [1n, 2n] }],
])('schema %# is written and read back with no conversions', (schema, value) => {
  expect(trips(kind.schema(schema), value)).toEqual([value, value, value]);
});

describe('text in JSON, where a schema wants something else', () => {
  const line = (schema, value) =>
    parseJsonLines({ own: kind.schema(schema) }, JSON.stringify({ tag: 'own', value }));
  const at = z.date().min(new Date('2020-01-01'), 'too early');

  test.each([
    [{ at }, { at: null }, /field "at".*got null/],
    [{ at }, { at: '2026-02-30' }, /field "at".*got "2026-02-30"/],
    [{ at }, { at: '2019-01-01' }, /field "at".*got "2019-01-01".*as a date: too early/],
    [{ to: z.email() }, { to: '2019-01-01' }, /field "to".*Invalid email/],
    [{ at, n: z.number() }, { at: '2026-01-01', n: true }, /field "n".*got true/],
    [{ n: z.number() }, { n: '12' }, /field "n".*got "12".*received string/],
    [{ code: z.coerce.string().max(2) }, { code: '007' }, /field "code".*got "007"/],
    [{ n: z.coerce.number() }, { n: '2026-01-01' }, /field "n".*got "2026-01-01"/],
  ])('is refused unless it spells just that (row %#)', (shape, value, message) => {
    expect(() => line(z.object(shape), value)).toThrow(message);
  });

  test("is read without a change to the caller's JSON", () => {
    const json = [{ tag: 'own', value: { all: ['2026-01-01'] } }];
    const chain = Chain.fromJSON({ own: kind.schema(z.object({ all: z.array(at) })) }, json);
    expect(chain.head.value).toEqual({ all: [new Date('2026-01-01')] });
    expect(json[0].value).toEqual({ all: ['2026-01-01'] });
  });

  test('is not read on its way into a chain, nor does a cell of digits become a bigint', () => {
    expect(() => new Chain({ at: kind.schema(at) }).append('at', '2026-01-01')).toThrow(/date/);
    expect(cell(z.union([z.number(), z.bigint()]), '12')).toBe(12);
  });
});

test.each([
  [
    z.coerce.number(),
    kind.optional(kind.date),
    'a,1,2,2026-05-02T00:00:00.000Z',
    [1, 2],
    new Date('2026-05-02'),
  ],
  [z.coerce.date(), kind.string, 'a,1/2/2026', [], '1/2/2026'],
])(
  'a list of a coercing schema leaves the next field its cell (row %#)',
  (item, last, row, items, value) => {
    const kinds = { a: kind.record({ items: kind.list(kind.schema(item)), last }) };
    const chain = parseCsv(kinds, row);
    expect(chain.head.value).toEqual({ items, last: value });
    expect(formatCsv(chain)).toBe(`${row}\n`);
  },
);

test('a stored row with a coercing list and an empty last field still opens', () => {
  const fields = { items: kind.list(kind.schema(z.coerce.number())), text: kind.string };
  const a = kind.record({ ...fields, note: kind.optional(kind.string) });
  expect(parseCsv({ a }, 'a,12,\n').head.value).toEqual({ items: [], text: '12', note: null });
});

test('an optional key of a pattern may be undefined too', () => {
  expect(trips(kind.pattern({ a: P.optional(P.number) }), { a: undefined })).toEqual([{}, {}, {}]);
});

test('values of another realm are accepted, written and compared', () => {
  const own = kind.record({ at: kind.date, blob: kind.bytes, more: kind.pattern({ a: P._ }) });
  const make = '({ at: new Date(5), blob: Uint8Array.of(1), more: { a: [{ b: 1 }] } })';
  const value = { at: new Date(5), blob: Uint8Array.of(1), more: { a: [{ b: 1 }] } };
  expect(trips(own, runInNewContext(make))).toEqual([value, value, value]);
  expect(new Chain({ own }).add(value).includes('own', runInNewContext(make))).toBe(true);
  const buffer = runInNewContext('Uint8Array.of(105, 44, 49).buffer');
  expect(parseCsv({ i: kind.int }, buffer).head.value).toBe(1);
});

describe('a long JSON number', () => {
  const [long, exact] = ['1700000000123456789', 1700000000123456789n];
  const deep = kind.record({
    s: kind.string,
    f: kind.float,
    ids: kind.list(kind.optional(kind.bigint)),
  });
  const json = `{"s":"\\":${long}","f":${long},"ids":[null,-${long},1e21]}`;
  const value = { s: `":${long}`, f: Number(long), ids: [null, -exact, 10n ** 21n] };

  test.each([
    [kind.bigint, long, exact],
    [deep, json, value],
    [kind.schema(z.object({ id: z.coerce.bigint() })), `{"id":${long}}`, { id: exact }],
    [
      kind.schema(z.object({ id: z.bigint(), n: z.bigint() })),
      `{"id":${long},"n":5}`,
      { id: exact, n: 5n },
    ],
    [kind.schema(z.coerce.bigint().max(2n ** 63n - 1n)), '9223372036854775807', 2n ** 63n - 1n],
    [kind.schema(z.object({ id: z.coerce.string() })), `{"id":${long}}`, { id: long }],
  ])('is exact for a bigint, in a line, a packet and a cell (row %#)', (own, text, expected) => {
    const line = `{"tag":"own","value":${text}}`;
    expect([...parseJsonLines({ own }, `${line}\n[${line}]`).values('own')]).toEqual([
      expected,
      expected,
    ]);
    expect(own.parse(text)).toEqual(expected);
  });

  test('is refused if it is not whole', () => {
    expect(() => parseJsonLines({ own: kind.bigint }, `{"tag":"own","value":${long}.5}`)).toThrow(
      /a bigint/,
    );
  });
});

describe('a record with an unknown field', () => {
  const fields = { x: kind.int };
  class Point {
    get x() {
      return 1;
    }
  }

  test("is stored as a copy without it under extra: 'drop'", () => {
    const own = kind.record(fields, { extra: 'drop' });
    const given = { x: 1, y: 2 };
    for (const value of [given, new Point()]) {
      expect(trips(own, value)).toStrictEqual(Array(3).fill({ x: 1 }));
    }
    expect(own.decode(given)).toStrictEqual({ x: 1 });
    expect(given).toEqual({ x: 1, y: 2 });
    const exact = { x: 1 };
    expect(new Chain({ own }).add(exact).head.value).not.toBe(exact);
  });

  test("is stopped at the door under extra: 'refuse'", async () => {
    const collector = new Collector({ own: kind.record(fields, { extra: 'refuse' }) });
    await expect(collector.put('own', { x: 1, y: 2 })).rejects.toMatchObject({
      code: 'KIND',
      path: ['y'],
    });
    await expect(collector.put('own', new Point())).rejects.toThrow(/a plain object/);
    await collector.put('own', { x: 1 });
    expect(collector.size).toBe(1);
  });
});

test("add's error names the field of the nearest kind", () => {
  const chain = new Chain({
    int: kind.int,
    alarm: kind.record({ code: kind.int }),
    reading: kind.record({ sensor: kind.string, celsius: kind.float }),
  });
  expect(() => chain.add({ sensor: 'a', celsius: '21' })).toThrow(
    'The nearest miss, field "celsius" of "reading": expected a number, got "21".',
  );
});
