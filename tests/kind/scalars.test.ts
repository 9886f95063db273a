import fc from 'fast-check';
import { expect, test } from 'vitest';
import { kind, KindError } from '../../src/index.js';
import { entries, everyKind } from '../support/values.js';

test.each([
  ['int', [0, -0, 2 ** 53 - 1], [1.5, 2 ** 53, NaN, '1', 1n]],
  ['float', [NaN, Infinity, -0, 1.5], ['1', 1n, null]],
  ['bigint', [0n], [0]],
  ['string', [''], [0, null, Object('a')]],
  ['boolean', [false], [0, 'true']],
  ['null', [null], [undefined, 0]],
  ['date', [new Date(0)], [new Date(NaN), 0, '2026-01-01']],
  ['bytes', [new Uint8Array(), Buffer.from('a')], [[1], new Int8Array()]],
])('kind.%s accepts its values and no others', (name, good, bad) => {
  expect([...good, ...bad].filter(kind[name].is)).toEqual(good);
  for (const value of bad) expect(() => kind[name].encode(value)).toThrow(KindError);
});

test.each([
  ['int', '+0042', 42],
  ['int', '1e3', 1000],
  ['int', '-1.50e1', -15],
  ['float', '.5', 0.5],
  ['float', '-INF', -Infinity],
  ['bigint', '+123456789012345678901234567890', 123456789012345678901234567890n],
  ['bigint', '1e30', 10n ** 30n],
  ['boolean', 'TRUE', true],
  ['boolean', 'False', false],
  ['null', '', null],
  ['bytes', 'AP8=', Uint8Array.of(0, 255)],
  ['date', '20040417', new Date('2004-04-17T00:00:00Z')],
  ['date', '200404201300', new Date('2004-04-20T13:00:00Z')],
  ['date', '20040418203500', new Date('2004-04-18T20:35:00Z')],
  ['date', '20040418T203500.5+0100', new Date('2004-04-18T19:35:00.500Z')],
  ['date', '2010/07/27 21:58:28 UTC', new Date('2010-07-27T21:58:28Z')],
  ['date', '2026-07-01T12:00', new Date('2026-07-01T12:00:00Z')],
  ['date', '2026-07-01T12:00:00.1234567-05:30', new Date('2026-07-01T17:30:00.123Z')],
  ['date', '2024-02-29T24:00:00', new Date('2024-03-01T00:00:00Z')],
  ['date', '0001-01-01', new Date('0001-01-01T00:00:00Z')],
])('kind.%s parses %j', (name, text, value) => {
  expect(kind[name].parse(text)).toEqual(value);
});

test.each([
  ['int', ['', ' ', '12abc', '0x10', '1.5', '9007199254740992', '1.00000000000000000001', '1e-1']],
  ['float', ['', '.', '1e', '0x10', '1,5', '1_000', '1e999', '١']],
  ['bigint', ['', '0x10', '1.5', '1e999999999']],
  ['boolean', ['', 'yes', '2']],
  ['null', ['0']],
  ['bytes', ['*', 'A']],
  ['date', ['', '2026-02-30', '20260431', '2026-13-01', '2026-01-00', '2026-01-01T24:01', '1']],
  [
    'date',
    [
      '03/04/2026',
      '2026-01-01T00:60',
      '2026-01-01 00:00 PST',
      '+275761-01-01',
      '2026111',
      '2026-0101',
    ],
  ],
])('kind.%s refuses text that is not one of its values', (name, texts) => {
  for (const text of texts) expect(() => kind[name].parse(text), text).toThrow(KindError);
});

test.each([
  ['float', Infinity],
  ['float', '1.5'],
  ['float', null],
  ['int', 'NaN'],
  ['bigint', 2 ** 53],
  ['boolean', 'true'],
  ['string', 1],
  ['date', 0],
])('kind.%s does not decode %j', (name, json) => {
  expect(() => kind[name].decode(json)).toThrow(KindError);
});

test('every value comes back from its text and from its JSON', () => {
  fc.assert(
    fc.property(entries(), (all) => {
      for (const { tag, value } of all) {
        const { parse, format, encode, decode } = everyKind[tag];
        expect(parse(format(value))).toEqual(value);
        expect(decode(JSON.parse(JSON.stringify(encode(value))))).toEqual(value);
      }
    }),
  );
});

test('a megabyte of bytes is written as standard base64', () => {
  const bytes = Uint8Array.from({ length: 1 << 20 }, (_, index) => index * 7);
  expect(kind.bytes.format(bytes) === Buffer.from(bytes).toString('base64')).toBe(true);
});
