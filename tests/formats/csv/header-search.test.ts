import { describe, expect, test } from 'vitest';
import { formatCsv, parseCsv, streamCsv } from '../../../src/formats/csv/index.js';
import { Chain, kind } from '../../../src/index.js';
import { gather } from '../../support/helpers.js';

const { record, optional, float, int, string } = kind;

/** The values and the error messages, which must be the same whole and streamed. */
async function read(fields, text, options) {
  const kinds = { row: record(fields) };
  const [whole, streamed] = [[], []];
  const settings = (log) => ({ header: true, onError: (e) => log.push(e.message), ...options });
  const values = [...parseCsv(kinds, text, settings(whole)).values('row')];
  const chains = await gather(streamCsv(kinds, [...text], settings(streamed)));
  expect([chains.map(({ head }) => head.value), streamed]).toEqual([values, whole]);
  return [...values, ...whole];
}

const saying = (pattern) => expect.stringMatching(pattern);

describe('the header settles the delimiter', () => {
  test.each([
    ['Temp, C;Druck\n21,5;1000', { columns: { 'Temp, C': 'temp' } }],
    ['Temp, C\n21,5', { columns: { 'Temp, C': 'temp' } }],
    ['Druck, hPa;Temp\n1000,5;21,5'],
    ['Temp\nTemp;Druck\n21,5;1000'],
    ['Report,May\n\ttemp\n0\t21.5'],
    ['temp\n21,5', { decimal: ',' }],
    ['temp,notes;remarks\n21.5,none'],
    ['temp,"a; b",tags (c|d)\n21.5,"x; y",v|w'],
  ])('in %j', async (text, options) => {
    expect(await read({ temp: float }, text, options)).toEqual([{ temp: 21.5 }]);
  });

  test('unless a row can be split in two ways', async () => {
    expect(await read({ temp: float }, 'Temp, C;Druck\n21,5;1000\n22,5;990')).toEqual([
      saying(/^line 2.*split at "," or at ";". Pass delimiter/),
      saying(/^line 3/),
    ]);
  });

  test('of one column too', async () => {
    expect(await read({ name: string }, 'name\na|b\nSmith; John')).toEqual([
      { name: 'a|b' },
      { name: 'Smith; John' },
    ]);
  });

  test('and a title that spells a field does not', async () => {
    const fields = { sales: float, region: optional(string) };
    expect(await read(fields, 'Sales\nSales;Region\n1,5;N')).toEqual([{ sales: 1.5, region: 'N' }]);
  });
});

describe('a further header', () => {
  const fields = { name: string, city: string };
  const both = [
    { name: 'Ada', city: 'London' },
    { name: 'Bob', city: 'Paris' },
  ];

  test.each([
    'name,city\nAda,London\nCity,Name\nParis,Bob',
    'name,city\nAda,London\nzip,city,name\n1,Paris,Bob',
  ])('is known though every field is text, in %j', async (text) => {
    expect(await read(fields, text)).toEqual(both);
  });

  test.each([
    'id,name,city\n1,Ada,London\ncity,name,zip\nParis,Bob,1',
    'name,city,zip\nAda,London,1\ncity,name\nParis,Bob',
  ])('is reported if it has lost columns, in %j', async (text) => {
    expect(await read(fields, text)).toEqual([...both, saying(/^line 3.*looks like a header/)]);
  });

  test('is not seen in a row of words that are names too', async () => {
    expect(await read(fields, 'name,city,note\ncity,name,\nAda,London,x')).toEqual([
      { name: 'city', city: 'name' },
      both[0],
    ]);
  });

  test('is reported if the first seems to have been a title', async () => {
    const text = 'Account,123\nBank,Foo\n\nAccount,Amount\n456,9.5';
    expect((await read({ account: string, amount: optional(float) }, text)).slice(1)).toEqual([
      { account: '456', amount: 9.5 },
      saying(/^line 4.*may have been a title.*skipLines/),
    ]);
  });

  test('is not seen in a row that we wrote', () => {
    const chain = new Chain({ row: record(fields) })
      .add(both[0])
      .add({ name: 'city', city: 'name' });
    const options = { header: true };
    expect(parseCsv(chain.kinds, formatCsv(chain, options), options).equals(chain)).toBe(true);
  });
});

test.each([{ X: null }, (cell) => (cell === 'U' ? cell : null)])(
  'the header of a table that is skipped leaves the others alone (%#)',
  (tags) => {
    const text = 'I,U,a,b\nD,U,1,2\nI,X,b,a\nD,X,9,9\nD,U,3,4';
    const options = { header: (cells) => cells[0] === 'I', tagColumn: 1, tags };
    expect(parseCsv({ U: record({ a: int, b: int }) }, text, options).byTag().U).toEqual([
      { a: 1, b: 2 },
      { a: 3, b: 4 },
    ]);
  },
);

test("a rest does not swallow another field's column", async () => {
  const fields = { code: optional(int), text: string };
  expect(await read(fields, 'text,code\nhi,9', { layouts: { row: { rest: true } } })).toEqual([
    { code: 9, text: 'hi' },
  ]);
});

describe('a row of data is not taken for the header', () => {
  const kinds = { note: record({ note: string }), level: float };
  const attempt = (text, options, own = kinds) => {
    const errors = [];
    const onError = ({ message }) => errors.push(message);
    return [parseCsv(own, text, { header: true, onError, ...options }).toArray(), errors];
  };

  test.each([
    ['Type,Text\nnote,hello\nnote,world\nnote,again', 3],
    ['Type,Text\nnote,hello,there\nNOTE,world', 2],
    ['Type,Text\nnote,value\nnote,note', 2],
    ['Type,Text\nnote,hello\nnote,world', 2, { tags: (cell) => cell }],
    ['Text,Type\nhello,note\nworld,note', 2, { tagColumn: 1 }],
    ['note,hello\nnote,world', 2],
    ['note,hello\nx,y,z', 2],
    ['level,x\nother,note', 1],
    ['note,hello\n'.repeat(250), 250],
    ['7\n7\n7\n', 1],
    ['7\n7\n7\n', 1, {}, { n: int }],
    ['7,8\n8,7\n', 1, {}, { n: int }],
  ])('in table %#', (text, count, options, own) => {
    expect(attempt(text, options, own)).toEqual([[], Array(count).fill(saying(/^line \d/))]);
  });

  test.each([
    ['Type,Text\nnote,hello', { columns: { Text: 'note' } }],
    ['Report\nLevel,Note\nnote,hello'],
    ['note\nhello', { tags: () => 'note' }],
    ['Report,May\nlevel,note\nnote,hello', { tagColumn: 'level' }],
  ])('but %j has one', (text, options) => {
    expect(attempt(text, options)).toEqual([[{ tag: 'note', value: { note: 'hello' } }], []]);
  });
});

test.each([
  [{ a: string }, 'a\n""\nx\n\n""', [{ a: '' }, { a: 'x' }, { a: '' }]],
  [{ a: optional(float) }, 'a\n1\n""', [{ a: 1 }, { a: null }]],
  [{ a: float }, 'a\n""', [saying(/^line 2.*expected a number/)]],
  [{ a: string, b: string }, 'a,b\n"",""\n,', [{ a: '', b: '' }]],
  [{ a: string, b: float }, 'a,b\n"",""', []],
])('quotes spell out an empty value in table %#', async (fields, text, expected) => {
  expect(await read(fields, text)).toEqual(expected);
});
