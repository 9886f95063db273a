// Options that meet each other, and values that were changed after they went in.
import { expect, test } from 'vitest';
import { z } from 'zod';
import { formatCsv, parseCsv } from '../../../src/formats/csv/index.js';
import { Chain, kind } from '../../../src/index.js';

const row = { r: kind.record({ n: kind.int, text: kind.string }) };
const rest = { layouts: { r: { rest: true } } };
const fail = () => {
  throw new Error('no');
};

test.each([
  ['check gave a promise', row, 'r,1,a', { check: () => Promise.resolve() }],
  ['the header function', row, 'r,1,a', { header: fail }],
  [
    'line 1: the bytes are not valid',
    row,
    Buffer.from('n,text,\xff\n1,a,b', 'latin1'),
    { header: true, encoding: 'utf-8' },
  ],
  ['field "text" of "r": a quote', row, 'n,text\n1,"a"b', { header: true }],
  ['line 3, tag "r": a quote', row, 'n,text,other\n1,a,b\n1,a,"b"c', { header: true }],
  ['decimal', { n: kind.schema(z.number()) }, 'n,"1,234"', {}],
])('the reader says: %s', (words, kinds, input, options) => {
  expect(() => parseCsv(kinds, input, options)).toThrow(words);
});

test('an empty count is no items', () => {
  const kinds = {
    r: kind.record({ n: kind.optional(kind.int), all: kind.list(kind.int), end: kind.int }),
  };
  const chain = parseCsv(kinds, 'r,,7', { layouts: { r: { length: 'n' } } });
  expect(chain.head.value).toEqual({ n: null, all: [], end: 7 });
});

test('a joined file may leave out an optional column', () => {
  const kinds = { r: kind.record({ a: kind.int, b: kind.int, c: kind.optional(kind.int) }) };
  const chain = parseCsv(kinds, 'a,b,c\n1,2,3\nb,a\n5,4', { header: true });
  expect(chain.tail.value).toEqual({ a: 4, b: 5, c: null });
});

test('the name utf-16 leaves the byte order to the text', () => {
  const bytes = Buffer.from('r,1,é\n', 'utf16le');
  for (const one of [bytes, Buffer.from(bytes).swap16()]) {
    expect(parseCsv(row, one, { encoding: 'utf-16' }).head.value).toEqual({ n: 1, text: 'é' });
  }
});

test.each([
  [row, { n: 1, text: 'a,b' }, { header: true }, 'tag,n,text\nr,1,a,b\n'],
  [row, { n: 1, text: '=a,b' }, { escapeFormulas: false }, 'r,1,=a,b\n'],
  [{ r: kind.record({ n: kind.float }) }, { n: -1.5 }, {}, 'r,-1.5\n'],
])('a rest is written as it is (row %#)', (kinds, value, options, text) => {
  expect(formatCsv(new Chain(kinds).add(value), { ...rest, ...options })).toBe(text);
});

test('the writer refuses a header past maxRowBytes', () => {
  expect(() => formatCsv(new Chain(row), { header: true, maxRowBytes: 5 })).toThrow(
    'Raise maxRowBytes',
  );
});

test.each([
  [kind.list(kind.int), [1], {}, 'field "part" of "r": expected an array'],
  [kind.string, 'a', rest, 'field "part" of "r": expected a string'],
])('the writer refuses a field that was changed (row %#)', (own, part, options, words) => {
  const chain = new Chain({ r: kind.record({ part: own }) }).add({ part });
  chain.head.value.part = 7;
  expect(() => formatCsv(chain, options)).toThrow(words);
});
