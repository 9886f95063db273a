import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatCsv, parseCsv } from '../../../src/formats/csv/index.js';
import { Chain, kind, KindError } from '../../../src/index.js';
import { entries, everyKind } from '../../support/values.js';
import { runs } from '../../support/mode.js';

test('what formatCsv writes comes back the same', () => {
  const options = fc.record(
    {
      delimiter: fc.constantFrom(',', ';', '\t', '|', '~'),
      decimal: fc.constantFrom('.', ','),
      comment: fc.constant('#'),
      skipLines: fc.nat(2),
      escapeFormulas: fc.boolean(),
      tags: fc.constant({ '001': 'int' }),
    },
    { requiredKeys: [] },
  );
  fc.assert(
    fc.property(entries(), options, (all, chosen) => {
      const text = formatCsv(Chain.from(everyKind, all), chosen);
      expect(parseCsv(everyKind, Buffer.from(text), chosen).toArray()).toEqual(all);
    }),
    { numRuns: runs(1000) },
  );
});

test('the tag may stand in another column', () => {
  const chain = new Chain(everyKind).append('note', { who: '#1', count: 2, text: 'a' }).add(7);
  const options = { tagColumn: 2, comment: '#' };
  expect(formatCsv(chain, options)).toBe('"#1",2,note,a\n7,,int\n');
  expect(parseCsv(everyKind, formatCsv(chain, options), options).toArray()).toEqual(
    chain.toArray(),
  );
});

test('text that would run as a formula stays text, and negative numbers stay numbers', () => {
  const chain = Chain.of('=1+1', '+1', '-1', '@a', '\tx', ' =1', "'=1", -1, -1.5, -1n, -Infinity);
  // prettier-ignore
  expect(formatCsv(chain).split('\n').map((row) => row.replace(/\w*,/, ''))).toEqual([
    "'=1+1", "'+1", "'-1", "'@a", '"\'\tx"', "' =1", "''=1", '-1', '-1.5', '-1', "'-Infinity", '',
  ]);
  expect(formatCsv(Chain.of('=1'), { escapeFormulas: false })).toBe('string,=1\n');
});

test.each([
  [kind.optional(kind.string), '', /reads as null/],
  [kind.string, '\ud800', /lone surrogate/],
  [
    kind.record({ a: kind.list(kind.int), b: kind.optional(kind.int) }),
    { a: [1], b: 2 },
    /would read as/,
  ],
  [kind.record({ a: kind.int }), { a: 1, b: 2 }, /field "b"/],
  [kind.string, 'x'.repeat(2e6), /maxRowBytes/],
  [kind.instanceOf(Map), new Map(), /parse and format/],
])('value %#, which would not round-trip, is refused', (own, value, message) => {
  const write = () => formatCsv(new Chain({ own }).add(value));
  expect(write).toThrow(KindError);
  expect(write).toThrow(message);
});

test('a number is neither guarded nor taken for a comment, whatever its kind', () => {
  const own = { n: kind.custom({ is: kind.float.is, parse: Number }) };
  expect(formatCsv(new Chain(own).add(-5))).toBe('n,-5\n');
  expect(formatCsv(Chain.of(-5), { tagColumn: 1, comment: '-' })).toBe('"-5",int\n');
});

test('a tags function that does not know the tag itself cannot write', () => {
  expect(() => formatCsv(Chain.of(1), { tags: (cell) => cell.slice(1) })).toThrow(/as an object/);
});

const row = { r: kind.record({ n: kind.int, text: kind.string }) };
const rest = { layouts: { r: { rest: true } } };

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
