import { expect, test } from 'vitest';
import { z } from 'zod';
import { formatCsv, parseCsv } from '../../../src/formats/csv/index.js';
import { Chain, kind } from '../../../src/index.js';
import { thrownBy } from '../../support/helpers.js';

const PLAIN = { numbers: 'plain', delimiter: '\t' };
const read = (own, cell, options) =>
  parseCsv({ n: own }, `n\t${cell}`, { ...PLAIN, ...options }).head.value;

test.each([
  ['+042.50', 42.5],
  ['-.5', -0.5],
  ['5.', 5],
  ['1.234', 1.234],
  ['1E-3', 0.001],
  ['21,5', 21.5],
  ['NaN', NaN],
  ['-inf', -Infinity],
])('%s is a plain number', (cell, value) => expect(read(kind.float, cell)).toBe(value));

const NOT_PLAIN = [
  '$2',
  '2 €',
  'CHF 2',
  '12-',
  '(7)',
  '1 234',
  "1'234",
  '1,234,567',
  '1,234.0',
  '- 5',
  '−5',
  '0x10',
];

test.each([
  ['float', kind.float],
  ['int', kind.int],
  ['bigint', kind.bigint],
  ['epoch', kind.epoch('s')],
  ['optional', kind.optional(kind.float, { missing: [2, -12, 1234] })],
  ['list', kind.list(kind.float)],
  ['record', kind.record({ grams: kind.float })],
  ['oneOf', kind.oneOf(2, -12, -7, 1234)],
  ['schema', kind.schema(z.number())],
  ['coercing schema', kind.schema(z.coerce.number())],
  ['codec', kind.codec(z.number().transform(String), Number)],
])('a %s takes no other spelling', (_, own) => {
  for (const cell of NOT_PLAIN) {
    for (const decimal of [undefined, '.', ',']) {
      expect(thrownBy(() => read(own, cell, { decimal })).code).toBe('PARSE');
    }
    const table = `tag\tvalue\tgrams\nn\t${cell}\t${cell}`;
    expect(() => parseCsv({ n: own }, table, { ...PLAIN, header: true })).toThrow('line 2');
  }
});

test('the sign that is not decimal groups nothing', () => {
  expect(() => read(kind.float, '1,234', { decimal: '.' })).toThrow("the decimal sign '.'");
  expect(() => read(kind.int, '1.234', { decimal: ',' })).toThrow("the decimal sign ','");
  expect(read(kind.float, '1,234', { decimal: ',' })).toBe(1.234);
});

test('text is left alone, and what is written comes back', () => {
  const kinds = { s: kind.string, n: kind.float };
  const chain = new Chain(kinds).add('$2.5', '1.234', -1234.5, 1e21, NaN, -Infinity, -0);
  for (const decimal of ['.', ',']) {
    const options = { ...PLAIN, decimal };
    expect(parseCsv(kinds, formatCsv(chain, options), options)).toEqual(chain);
  }
});

test('numbers takes no other value', () => {
  expect(thrownBy(() => read(kind.int, '1', { numbers: 'strict' })).code).toBe('USAGE');
});
