import { expect, test } from 'vitest';
import { z } from 'zod';
import { parseCsv } from '../../../src/formats/csv/index.js';
import { kind } from '../../../src/index.js';

const row = { r: kind.record({ n: kind.int, text: kind.string }) };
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
