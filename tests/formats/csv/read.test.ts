import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { P } from 'ts-pattern';
import { describe, expect, test, vi } from 'vitest';
import { parseCsv, streamCsv } from '../../../src/formats/csv/index.js';
import { kind, ParseError } from '../../../src/index.js';
import { gather, pairs, sample, thrownBy } from '../../support/helpers.js';
import { longTest } from '../../support/mode.js';

const { record, list, optional, int, float, string, date } = kind;
const kinds = {
  R1: record({ id: int, level: float, note: optional(string) }),
  '07': record({ values: list(float), unit: string, code: optional(int) }),
  i: int,
  f: float,
  s: string,
  d: date,
  end: kind.null,
};
const read = (input, options, own = kinds) =>
  Array.from(parseCsv(own, input, options), ({ value }) => value);

describe('an ordinary file gives what a clean one gives', () => {
  const clean = 'end\nR1,7,2.5,“€é”\n07,1,2.25,kWh\nR1,8,-1\n';
  const expected = [
    null,
    { id: 7, level: 2.5, note: '“€é”' },
    { values: [1, 2.25], unit: 'kWh', code: null },
    { id: 8, level: -1, note: null },
  ];
  const semicolons = clean.replaceAll(',', ';');
  test.each(
    Object.entries({
      clean,
      'UTF-8': Buffer.from(clean),
      'UTF-8 with a mark': Buffer.from(`\ufeff${clean}`),
      'an ArrayBuffer': new TextEncoder().encode(clean).buffer,
      'UTF-16LE': Buffer.from(`\ufeff${clean}`, 'utf16le'),
      'UTF-16BE': Buffer.from(`\ufeff${clean}`, 'utf16le').swap16(),
      'UTF-16 without a mark': Buffer.from(clean, 'utf16le'),
      'Windows-1252': Buffer.from(clean.replace('“€é”', '\x93\x80\xe9\x94'), 'latin1'),
      'mixed line breaks': clean.replace('\n', '\r').replace('\n', '\r\n').trimEnd(),
      semicolons,
      'decimal commas': semicolons.replaceAll('.', ','),
      tabs: clean.replaceAll(',', '\t'),
      pipes: clean.replaceAll(',', '|'),
      'a sep line': `sep=~\r\n${clean.replaceAll(',', '~')}`,
      'blank rows': `\n;;;\n${clean.replaceAll('\n', '\n \n,,\n')}`,
      padding: clean.replaceAll('\n', ',,,\n'),
      'quoted padding': clean.replaceAll('\n', ',,\n').replace(/[^,\n]+|(?<=,)(?=[,\n])/g, '"$&"'),
      spaces: clean.replaceAll(',', ' , '),
      'spaces before quotes': clean.replace(/[^,\n]+/g, ' "$&" '),
      'another case': clean.replaceAll('R1', 'r1').replace('end', 'END'),
      'dropped zeros': clean.replace('07', '7'),
      'a tag saved as a float': clean.replace('07', '7.0'),
      'a typographic minus': clean.replace('-', '−'),
      'signs and exponents': clean.replace(',7,', ',+0007,').replace(',8,', ',0.8e1,'),
    }),
  )('%s', (_, input) => expect(read(input)).toEqual(expected));
});

test.each([
  ['s,"a,b;""c""\r\n\nd "', ['a,b;"c"\r\n\nd ']],
  ['s,5" pipe\ns,7" pipe', ['5" pipe', '7" pipe']],
  ['"a\nb";s', ['a\nb'], { tagColumn: 1 }],
  ['"a;b\nc",s', ['a;b\nc'], { tagColumn: 1 }],
  ['s, "a "", "" ,b" ', ['a ", " ,b']],
  [Buffer.from('s,\xc4\xd6\xdc\xe4\xf6\xfc\xdf \xe9\xa0\x96', 'latin1'), ['ÄÖÜäöüß é\xa0–']],
  ['s;a,b,c,d', ['a,b,c,d']],
  ["s,'tis\ns,", ["'tis", '']],
  ['f;1,234\nf;21,5\nf;1.234,5', [1.234, 21.5, 1234.5]],
  ['f;1.234\nf;2.5', [1.234, 2.5]],
  ['f\t21,5\nf\t1,234', [21.5, 1.234]],
  ['f,"1,234.5"\ni,"1,234,567"\ni,7.0', [1234.5, 1234567, 7]],
  ['f,"1,234"', [1234], { decimal: '.' }],
  ['f,"1,234"\nf,1.234\ni,1 000', [1.234, 1234, 1000], { decimal: ',' }],
  ['Title\n"of; two\ni,1', [1], { skipLines: 2 }],
  ['# it\'s "open\n"# a, b",,\ni,1\ns,"\n# kept"', [1, '\n# kept'], { comment: '#' }],
  ['1,5;f', [1.5], { tagColumn: 1 }],
  ['7;R1;2,5', [{ id: 7, level: 2.5, note: null }], { tagColumn: 1 }],
  ['300,1\ns,a', [1, 'a'], { tags: { 300: 'i' } }],
  ['$xi,1', [1], { tags: (cell) => cell.slice(2) }],
  ['s a,b', ['a,b'], { delimiter: ' ' }],
  [Buffer.from('s,\xe4\xe0', 'latin1'), ['да'], { encoding: 'windows-1251' }],
  [Buffer.from('s,\x84Fu\xdf\x93 \xabcaf\xe9\xa0\xbb', 'latin1'), ['„Fuß“ «café\xa0»']],
])('%j is read', (input, values, options) => {
  expect(read(input, options)).toEqual(values);
});

test.each([
  ['03/04/2026', '2026-04-03T00:00Z', 'DMY'],
  ['03/04/2026', '2026-03-04T00:00Z', 'MDY'],
  ['25.04.2026 7:05', '2026-04-25T07:05Z'],
  ['4/4/2026 12:05 AM', '2026-04-04T00:05Z'],
  ['2026/1/11 1:05:09', '2026-01-11T01:05:09Z'],
  ['3-Apr-2026', '2026-04-03T00:00Z', 'MDY'],
  ['"April 3, 2026 1:00 pm"', '2026-04-03T13:00Z'],
])('the date %s is %s', (text, iso, dateOrder) => {
  expect(read(`d,${text}`, { dateOrder })).toEqual([new Date(iso)]);
});

test('a time with no zone is UTC in any time zone', () => {
  vi.stubEnv('TZ', 'Australia/Sydney');
  expect(read('d,2026-01-01 00:00\nd,13/01/2026').map(Number)).toEqual([
    1767225600000, 1768262400000,
  ]);
  vi.unstubAllEnvs();
});

test.each([
  ['d,03/04/2026', undefined, /dateOrder/],
  ['d,2026-02-30', undefined, /valid date, got "2026-02-30"/],
  ['d,13/04/26', undefined, /four digits/],
  ['R1,1,"1,234"', 'level', /could be 1234 or 1.234. Pass decimal/],
  ['R1,1.000,1', 'id', /Pass decimal/],
  [
    'R1,1,"21,5"',
    'level',
    /^line 3, field "level" of "R1": expected a number, got "21,5". If the comma/,
  ],
  ['R1,1,12abc', 'level', /a number, got "12abc"/],
  ['R1,0x10,1', 'id', /"0x10"/],
  ['R1,,1', 'id', /got ""/],
  ['R1,9007199254740993,1', 'id', /2\^53/],
  ['R1,1', 'level', /too few cells/],
  ['R1,1,2,a,b', undefined, /too many cells: "b".*"note"/],
  ['07,1,x,3,kWh,1', 'values.1', /got "x"/],
  ['07,1,,3,kWh', 'values.1', /got ""/],
  ['07,1,"1,234",5', 'values.1', /Pass decimal/],
  ['07,1,2,', 'unit', /kind.optional/],
  ['R1,1,2,"open', 'note', /never closed/],
  ['R1,1,2,"a"b', 'note', /closes before its cell ends/],
  ['R2,1', undefined, /record types "R1", "07", .*got "R2"\.$/],
])('the row %s is refused with line, field and cause, or skipped', (row, field, message) => {
  const input = `s,"a\r\nb"\r${row}\ni,2\n`;
  const error = thrownBy(() => read(input));
  expect(error).toBeInstanceOf(ParseError);
  expect(error).toMatchObject({
    line: 3,
    field,
    text: row,
    message: expect.stringMatching(message),
  });
  const onError = vi.fn();
  expect(read(input, { onError })).toEqual(['a\r\nb', 2]);
  expect(onError).toHaveBeenCalledOnce();
});

test.each([
  ['\nMeter readings; 2026\ni,1', /^line 2: .*skipLines: 2/],
  ['f;2.5\nf;1,234', /^line 2.*Pass decimal/],
  ['f;1,234\nf;2.5', /^line 2.*Pass decimal/],
  ['f;2,5\nf;1.234', /^line 2.*Pass decimal/],
  ['f|1,234', /Pass decimal/],
  ['f;2.5', /decimal sign ','/, { decimal: ',' }],
  ['d,04/25/2026', /does not fit dateOrder/, { dateOrder: 'DMY' }],
  ['d,2026-04-03 12:30 CET', /offset/],
  ['f,1.234.567', /points group thousands/],
  [Buffer.from('\ufeffs,a\ud83db', 'utf16le'), /not valid utf-16le/],
  ['1', /before its tag/, { tagColumn: 1 }],
  ['Ab,1', /record types/, { tags: { ab: 'i', AB: 'f' } }],
  ['i,1\ni,2', /^line 2: too high/, { check: ({ value }) => (value > 1 ? 'too high' : undefined) }],
  [Buffer.from('s,\xc3\xa9\ns,\xe9', 'latin1'), /^line 2: .*not valid utf-8.*encoding/],
  [Buffer.from('s,\xe9\ns,\xc3\xa9', 'latin1'), /^line 2: .*looks like utf-8.*encoding/],
  [Buffer.from('s,\xcc\xee\xf1\xea\xe2\xe0', 'latin1'), /code page is unclear.*encoding/],
  [Buffer.from('\xff\xfe\0\0s\0\0\0', 'latin1'), /UTF-32/],
])('%j is refused', (input, message, options) =>
  expect(() => read(input, options)).toThrow(message),
);

test('an unclosed quote costs one row, not the rows after it', () => {
  const lines = [];
  const onError = ({ line }) => lines.push(line);
  expect(read('s,"open\ni,1\ns,"a\nb"\ni,x', { onError })).toEqual([1, 'a\nb']);
  expect(lines).toEqual([1, 5]);
});

test.each([
  [{ a: list(string), b: string }, 'x,y,z', { a: ['x', 'y'], b: 'z' }],
  [{ a: list(float), b: int, c: string }, '1,2,3,kWh', { a: [1, 2], b: 3, c: 'kWh' }],
  [{ a: list(optional(int)) }, '1,,3', { a: [1, null, 3] }],
  [{ a: int, b: list(int), c: optional(string) }, '1', { a: 1, b: [], c: null }],
  [{ a: list(int), b: string, c: string }, '1,2,A,', { a: [1, 2], b: 'A', c: '' }],
])('list layout %# reads the same with and without padding', (fields, cells, value) => {
  expect(read(`r,${cells}\nr,${cells},,,`, {}, { r: record(fields) })).toEqual([value, value]);
});

test("an adapter follows the file's decimal sign, unless it parses for itself", () => {
  const own = {
    p: kind.pattern(P.number),
    t: kind.pattern(P.string),
    c: kind.pattern(P.number, { parse: (t) => t.length }),
  };
  expect(read('p;1.234\np;2,5\nt;2,5\nc;1.234', { decimal: ',' }, own)).toEqual([
    1234,
    2.5,
    '2,5',
    5,
  ]);
});

test.each([
  ['one line', 'x'.repeat(1024)],
  ['a quoted cell of many lines', `${'x'.repeat(1023)}\n`],
])('an endless row of %s is refused without reading the rest', async (_, chunk) => {
  let sent = 0;
  function* endless() {
    yield 's,"';
    for (;;) yield (sent++, chunk);
  }
  await expect(gather(streamCsv(kinds, endless()))).rejects.toThrow(
    /^line 1.*1048576 bytes.*maxRowBytes/,
  );
  expect(sent).toBeLessThanOrEqual(1025);
});

test.each([
  { delimeter: ';' },
  { delimiter: ';;' },
  { tagColumn: -1 },
  { decimal: ';' },
  { dateOrder: 'x' },
  { comment: '' },
  { tags: [] },
  { onError: 1 },
])('the options %j are refused', (options) =>
  expect(thrownBy(() => read('', options)).code).toBe('USAGE'),
);

test('the NMEA samples give their known counts', (context) => {
  const count = (name, ...tags) => {
    const own = Object.fromEntries(tags.map((tag) => [tag, list(string)]));
    return Object.values(
      parseCsv(own, readFileSync(sample(context, name)), { comment: '#' }).counts(),
    );
  };
  expect(count('nmea/gps.log', '$GPGGA', '$GPGSA', '$GPGSV', '$GPRMC')).toEqual([10, 10, 30, 10]);
  expect(count('nmea/sounder.log', '$SDDBT', '$ECGLL')).toEqual([122, 122]);
});

test('the BAI2 sample adds up to its own trailer', (context) => {
  const total = record({ amount: int, rest: list(string) });
  const others = ['01', '02', '03', '16', '88', '98'].map((tag) => [tag, list(string)]);
  const own = { ...Object.fromEntries(others), 49: total, 99: total };
  const chain = parseCsv(own, readFileSync(sample(context, 'bai2/statement.txt')));
  expect(chain.size).toBe(27);
  expect(chain.select('49').fold(0, { 49: (sum, { amount }) => sum + amount })).toBe(1280000);
  expect(pairs(chain).at(-1)).toEqual(['99', { amount: 1280000, rest: ['1', '27/'] }]);
});

test('an integer that is too large does not pass for the text after its list', () => {
  const own = { r: record({ counts: list(int), unit: optional(string) }) };
  expect(() => read('r,1,9007199254740993', {}, own)).toThrow(/"counts.1".*2\^53/);
});

longTest('a cell of millions of doubled quotes is read once the limit allows it', () => {
  const [cell] = read(`s, "${'a""'.repeat(4e6)}"`, { maxRowBytes: Infinity });
  expect(cell).toHaveLength(8e6);
});

test('a number of any length is read to the last bit as Number reads it', () => {
  const digits = fc.stringMatching(/^\d{1,9}$/, { size: 'max' });
  const parts = fc.tuple(fc.constantFrom('', '-'), digits, digits);
  fc.assert(
    fc.property(fc.array(parts, { minLength: 20 }), (numbers) => {
      const floats = numbers.map(([sign, whole, fraction]) => `${sign}${whole}.${fraction}`);
      const ints = numbers.map(([sign, high, low]) => sign + (high + low).slice(0, 15));
      const rows = [...floats.map((cell) => `f,${cell}`), ...ints.map((cell) => `i,${cell}`)];
      expect(read(rows.join('\n'))).toEqual([...floats, ...ints].map(Number));
    }),
  );
});

test.each(['-', '.', '-.', '1.2.3', '-1-', '--1', '1/2', '1:2'])('%s is not a number', (cell) => {
  expect(() => read(`f,${cell}`)).toThrow(/line 1.*expected a number/);
  expect(() => read(`i,${cell}`)).toThrow(/line 1.*expected a safe integer/);
});
