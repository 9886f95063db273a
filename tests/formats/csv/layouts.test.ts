import { describe, expect, test, vi } from 'vitest';
import { formatCsv, parseCsv, streamCsv } from '../../../src/formats/csv/index.js';
import { Chain, kind } from '../../../src/index.js';
import { gather, thrownBy } from '../../support/helpers.js';

const { record, list, optional, int, float, string } = kind;
const kinds = {
  R: record({ n: int, codes: list(string), reference: optional(string) }),
  account: record({ account: string, amount: float }),
  GSV: record({ parts: int, part: int, inView: int, numbers: list(optional(int)) }),
  88: string,
  N: record({ n: int, levels: list(float), text: optional(string) }),
  T: record({ id: int, text: string }),
};
const options = {
  tags: (cell) => (/^AC\d/.test(cell) ? 'account' : cell === 'C' ? null : cell),
  layouts: {
    R: { length: 'n' },
    account: { keepTag: true },
    GSV: { keepEmpty: true },
    88: { rest: true },
    N: { length: 'n', rest: true },
    T: { rest: true },
  },
};
const read = (input, more) =>
  Array.from(parseCsv(kinds, input, { ...options, ...more }), ({ value }) => value);

test.each([
  ['R,2,E1,E7,REF9', { n: 2, codes: ['E1', 'E7'], reference: 'REF9' }],
  ['R,0,REF9', { n: 0, codes: [], reference: 'REF9' }],
  ['R,2,E1,"",', { n: 2, codes: ['E1', ''], reference: null }],
  ['AC17,12.5', { account: 'AC17', amount: 12.5 }],
  ['GSV,1,1,2,9,12,200,', { parts: 1, part: 1, inView: 2, numbers: [9, 12, 200, null] }],
  ['88,RENT MARCH, UNIT 4, PAID 1,200', 'RENT MARCH, UNIT 4, PAID 1,200'],
  ['88, "open, "a"b ,,', ' "open, "a"b ,,'],
  ["88,'=a,'@b", '=a,@b'],
  ['N,2,1.5,2,3,"x', { n: 2, levels: [1.5, 2], text: '3,"x' }],
  ['N,0,', { n: 0, levels: [], text: null }],
])('%s is read, whole or streamed, and written as it was', async (row, value) => {
  const text = `${row}\n88,next\n`;
  expect(read(text)).toEqual([value, 'next']);
  expect((await gather(streamCsv(kinds, [...text], options)))[0].head.value).toEqual(value);
  expect(formatCsv(parseCsv(kinds, text, options), options)).toBe(text);
});

test('the rest of a row is found when the tag is not first', () => {
  expect(read('7,T,a,"b', { tagColumn: 1 })).toEqual([{ id: 7, text: 'a,"b' }]);
});

test.each([
  ['R,3,E1,E7', /"codes".*"n" says 3 items, but the row ends after 2/],
  ['R,-1', /field "n".*a count/],
  ['R,1,E1,E7,REF9', /too many cells.*rest: true/],
  ['N,2,1,x,a', /levels.1/],
  ['N,999999999999,1', /too few cells/],
  ['88', /too few cells/],
])('%s is refused', (row, message) => expect(() => read(row)).toThrow(message));

test.each([
  ['R', { n: 1, codes: ['a', 'b'], reference: null }, /would read as/],
  ['account', { account: 'other', amount: 1 }, /would fail/],
  ['88', 'two\nlines', /line break/],
  ['88', 'a,"=1+1"', /spreadsheet/],
])('a %s that would not round-trip is not written', (tag, value, message) => {
  expect(() => formatCsv(new Chain(kinds).append(tag, value), options)).toThrow(message);
});

test('tags gets the whole row; null skips it, and undefined is unknown', () => {
  const tags = (_, cells) => ({ 2: '88', 1: null })[cells.length];
  expect(read('x\nx,a', { tags, layouts: {} })).toEqual(['a']);
  expect(() => read('x,a,b', { tags, layouts: {} })).toThrow(/record types/);
  expect(read('c,1\n88,a', { tags: { C: null } })).toEqual(['a']);
});

describe('prepare', () => {
  function prepare(text) {
    if (text.startsWith('!')) return null;
    if (!text.endsWith('/')) throw new Error('no slash');
    return text.slice(0, -1);
  }

  test('gets each whole row once, and may skip it', () => {
    const spy = vi.fn(prepare);
    const rows = ['GSV,1,1,1,33/', '!note', 'R,0,"a\nb"/', 'R,0,"c"/'];
    expect(read(rows.join('\n'), { prepare: spy })).toMatchObject([
      { numbers: [33] },
      { reference: 'a\nb' },
      { reference: 'c' },
    ]);
    expect(spy.mock.calls.flat()).toEqual(rows);
  });

  test('fails a row by throwing, with its line, its text and the cause', () => {
    const error = thrownBy(() => read('88,a/\n88,b', { prepare }));
    expect(error).toMatchObject({
      message: 'line 2: no slash',
      text: '88,b',
      cause: { message: 'no slash' },
    });
    expect(() => read('88,a', { prepare() {} })).toThrow(/text or null, but gave undefined/);
  });

  test('keeps the writer from rows that it would not let back in', () => {
    expect(() => formatCsv(new Chain(kinds).append('88', 'a'), { prepare })).toThrow(
      /leave out prepare/,
    );
  });
});

test.each([
  { layouts: { R: { length: 'reference' } } },
  { layouts: { R: { lenght: 'n' } } },
  { layouts: { R: { rest: true } } },
  { layouts: { T: { keepEmpty: true } } },
  { layouts: { T: { rest: 'yes' } } },
  { layouts: { R: { length: 'n' } }, header: true },
  { prepare: async (text) => text },
  { tagColumn: 'Type' },
  { columns: { a: 'n' } },
  { columns: { a: 'nothing' }, header: true },
  { header: 'yes' },
])('the options %j are refused', (more) =>
  expect(thrownBy(() => read('', more)).code).toBe('USAGE'),
);

test('a quote in a rest opens nothing, though the tag shows only after prepare', () => {
  const chain = parseCsv({ M: kind.string }, '$M,"ACME\n$M,PAID\n$M,5" PIPE', {
    prepare: (row) => row.slice(1),
    layouts: { M: { rest: true } },
  });
  expect(chain.byTag().M).toEqual(['"ACME', 'PAID', '5" PIPE']);
});

test('an empty count is no items', () => {
  const kinds = {
    r: kind.record({ n: kind.optional(kind.int), all: kind.list(kind.int), end: kind.int }),
  };
  const chain = parseCsv(kinds, 'r,,7', { layouts: { r: { length: 'n' } } });
  expect(chain.head.value).toEqual({ n: null, all: [], end: 7 });
});
