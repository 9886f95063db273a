import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { formatCsv, parseCsv, streamCsv } from '../../../src/formats/csv/index.js';
import { Chain, kind } from '../../../src/index.js';
import { gather, pairs, sample } from '../../support/helpers.js';
import { entries, everyKind } from '../../support/values.js';

const { record, optional, float, string, date } = kind;
const fields = { sensorName: string, celsius: float, note: optional(string) };
const one = { reading: record(fields) };
const read = (input, options, kinds = one) =>
  Array.from(parseCsv(kinds, input, { header: true, ...options }), ({ value }) => value);

test.each(
  Object.entries({
    clean: 'sensorName,celsius,note\nhall,21.5,',
    'another order': 'celsius,sensorName\n21.5,hall',
    'a further column': 'id,sensorName,celsius,\n7,hall,21.5,x',
    'other spellings': ' SENSOR_NAME ;Celsius\nhall;21,5',
    titles: 'Readings; 2026\n"a" b\n\nCelsius\nsensor name,all\n,,\nsensor-name,celsius\nhall,21.5',
    'the header again': 'sensorName,celsius\nsensorName,celsius\nhall,21.5\nSensorName,Celsius',
    'the header again, in another order': 'sensorName,celsius\ncelsius,sensorName\n21.5,hall',
    'a sep line and a comment': 'sep=~\n# celsius\nsensorName~celsius\nhall~21.5',
  }),
)('a table is read with %s, whole or streamed', async (_, text) => {
  const expected = [{ sensorName: 'hall', celsius: 21.5, note: null }];
  expect(read(text, { comment: '#' })).toEqual(expected);
  const chains = await gather(streamCsv(one, [...text], { header: true, comment: '#' }));
  expect(chains.map(({ head }) => head.value)).toEqual(expected);
});

test('columns maps names, and a column that fits exactly is not also another field', () => {
  expect(
    read('celsius,sensorName,TEMP (°C)\n1,a,2', { columns: { 'Temp (°C)': 'celsius' } })[0].celsius,
  ).toBe(2);
  expect(read('T,t\n1,2', {}, { r: record({ t: float, T: float }) })).toEqual([{ t: 2, T: 1 }]);
});

test('an optional field that seems to have a column is not silently null', () => {
  const kinds = { row: record({ id: string, moneyOut: optional(float) }) };
  const rows = [{ id: 'a', moneyOut: 5 }];
  expect(() => read('id,Belopp\na,5', { columns: { Belop: 'moneyOut' } }, kinds)).toThrow(
    /field "moneyOut".*columns takes it from "Belop", but the header has only "id", "Belopp"/,
  );
  expect(
    read('id,Belopp\na,5', { columns: { Sum: 'moneyOut', Belopp: 'moneyOut' } }, kinds),
  ).toEqual(rows);

  const text = 'id,Money Out (£)\na,5';
  expect(() => read(text, {}, kinds)).toThrow('Pass columns: { "Money Out (£)": "moneyOut" }');
  expect(read(text, { columns: { 'Money Out (£)': 'moneyOut' } }, kinds)).toEqual(rows);
  expect(read('Money Out (£)\n5', { columns: { 'Money Out (£)': 'id' } }, kinds)).toEqual([
    { id: '5', moneyOut: null },
  ]);
});

test('each tag takes its own columns, and one that is missing fails only the rows that need it', () => {
  const kinds = { ...one, alarm: record({ code: float }), level: float, end: kind.null };
  const text = 'celsius,Type,sensorName,value\n1,reading,a,\n,alarm,a,\n,level,,2\n,end';
  const errors = [];
  expect(read(text, { tagColumn: 'type', onError: (e) => errors.push(e.message) }, kinds)).toEqual([
    { sensorName: 'a', celsius: 1, note: null },
    2,
    null,
  ]);
  expect(errors).toEqual([
    expect.stringMatching(
      /^line 3, field "code" of "alarm": .*only "celsius", "Type", "sensorName", "value".*columns/,
    ),
  ]);
});

test.each([
  ['Title\nsensorName,temp\na,1', /^line 3, field "celsius".*only "sensorName", "temp"/],
  ['sensorName,celsius,Celsius\na,1,2', /^line 2.*"celsius", "Celsius" all fit/],
  ['sensorName,celsius\na,1,5', /too many cells/],
  ['sensorName,celsius\na', /too few cells/],
  ['a,1\nsensorName,celsius', /^line 1: .*above the header, on line 2/],
  ['a,1', /no row names a field/],
  ['a,1\nb,2', /^line 2.*no column/],
  ['x,y\n1,2', /no column/, {}, { r: record({ note: optional(string) }) }],
  ['ab\n1', /fits the field "a_b" too/, {}, { r: record({ aB: float, a_b: float }) }],
  ['sensorName,celsius\na,1', /tagColumn is "Type"/, { tagColumn: 'Type' }],
  [
    'sensorName,celsius,id\na,1,7',
    /field "id".*no such field/,
    {},
    { r: record(fields, { extra: 'refuse' }) },
  ],
  ['sensorName,celsius\na,1', /pass header: true/, { header: false }],
  ['Title', /no header has come/, { header: (cells) => cells[0] === 'celsius' }],
])('%j is refused', (text, message, options, kinds) => {
  expect(() => read(text, options, kinds)).toThrow(message);
});

describe('real tables', () => {
  const sum = (values, name) => [...values].reduce((all, value) => all + value[name], 0);
  const aemo = {
    scada: record({ settlementDate: date, duid: string, scadaValue: float }),
    price: record({ price: float, regionId: string }),
  };
  const second = 'I,DISPATCH,PRICE,4,REGIONID,RUNNO,PRICE\nD,DISPATCH,PRICE,4,NSW1,1,45.5\n';
  const header = (cells) => cells[0] === 'I';
  const tags = { UNIT_SCADA: 'scada', PRICE: 'price' };

  test.for([
    { header, tagColumn: 2, tags, comment: 'C,' },
    { header, tagColumn: 2, tags: (cell, cells) => (cells[0] === 'C' ? null : tags[cell]) },
  ])("AEMO's are told apart when they are joined (%#)", (options, context) => {
    const first = readFileSync(sample(context, 'tables/aemo-scada.csv'), 'utf8');
    const { scada, price } = parseCsv(aemo, first + second, options).byTag();
    expect([scada.length, price]).toEqual([390, [{ price: 45.5, regionId: 'NSW1' }]]);
    expect(sum(scada, 'scadaValue')).toBeCloseTo(17941.759438, 6);
  });

  test("a header with its own tag leaves other tags' columns alone", () => {
    const text = `I,X,UNIT_SCADA,1,DUID,SCADAVALUE,SETTLEMENTDATE\n${second}D,X,UNIT_SCADA,1,A,2,2021/09/02`;
    expect(parseCsv(aemo, text, { header, tagColumn: 2, tags }).tail.value.scadaValue).toBe(2);
  });

  test("Avanza's adds up", (context) => {
    const kinds = {
      trade: record({ datum: date, amount: float, kurs: float }),
      other: record({ amount: optional(float) }),
    };
    const chain = parseCsv(kinds, readFileSync(sample(context, 'tables/avanza.csv')), {
      header: true,
      tagColumn: 'Typ av transaktion',
      tags: (cell) => (/Köp|Sälj/.test(cell) ? 'trade' : 'other'),
      columns: { Belopp: 'amount' },
    });
    expect([chain.size, chain.counts().trade]).toEqual([20, 4]);
    expect(
      sum(
        Array.from(chain, ({ value }) => value),
        'amount',
      ),
    ).toBeCloseTo(-94340.33, 6);
  });
});

describe('formatCsv with a header', () => {
  test('writes what comes back the same', () => {
    const options = fc.record(
      {
        delimiter: fc.constantFrom(';', '\t'),
        tagColumn: fc.constantFrom('Type', 2, 30),
        columns: fc.constant({ '=Who, "me"': 'who' }),
        comment: fc.constantFrom('#', 'ta', 'int,'),
        skipLines: fc.nat(1),
      },
      { requiredKeys: [] },
    );
    fc.assert(
      fc.property(entries(), options, (all, chosen) => {
        const text = formatCsv(Chain.from(everyKind, all), { header: true, ...chosen });
        expect(parseCsv(everyKind, text, { header: true, ...chosen }).toArray()).toEqual(all);
      }),
    );
  });

  test('treats names as text', () => {
    const kinds = { r: record({ ['__proto__']: float, '=1+1': float }) };
    const chain = new Chain(kinds).add({ ['__proto__']: 1, '=1+1': 2 });
    const text = formatCsv(chain, { header: true });
    expect(text).toBe("tag,__proto__,'=1+1\nr,1,2\n");
    expect(pairs(parseCsv(kinds, text, { header: true }))).toEqual(pairs(chain));
  });

  test('refuses a field that would take the place of the tag, and a function as header', () => {
    const chain = new Chain({ r: record({ tag: string }), end: kind.null }).add({ tag: 'red' });
    expect(() => formatCsv(chain, { header: true })).toThrow(/would fail.*tagColumn/);
    expect(formatCsv(chain, { header: true, tagColumn: 'kind' })).toBe('kind,tag\nr,red\n');
    expect(() => formatCsv(chain, { header: () => true })).toThrow(/one table/);
  });
});

test('a joined file may leave out an optional column', () => {
  const kinds = { r: kind.record({ a: kind.int, b: kind.int, c: kind.optional(kind.int) }) };
  const chain = parseCsv(kinds, 'a,b,c\n1,2,3\nb,a\n5,4', { header: true });
  expect(chain.tail.value).toEqual({ a: 4, b: 5, c: null });
});
