import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { formatCsv, parseCsv, streamCsv } from '../../../src/formats/csv/index.js';
import { Chain, kind, KindError } from '../../../src/index.js';
import { gather, pairs, sample, thrownBy } from '../../support/helpers.js';

const { record, list, int, float, string } = kind;
const kinds = { s: string, n: float };

/** The values, then each error's line and text, which must be the same whole and streamed. */
async function read(text, options, own = kinds) {
  const [whole, streamed] = [[], []];
  const settings = (log) => ({ onError: ({ line, text }) => log.push([line, text]), ...options });
  const values = Array.from(parseCsv(own, text, settings(whole)), ({ value }) => value);
  const chains = await gather(streamCsv(own, [...text], settings(streamed)));
  expect([chains.map(({ head }) => head.value), streamed]).toEqual([values, whole]);
  return [...values, ...whole];
}

describe('quotes: false', () => {
  test.each([
    ['s,"\ns,"\ns,""\ns,"a"b', ['"', '"', '""', '"a"b']],
    ['"a;s\n"b;s', ['"a', '"b'], { tagColumn: 1 }],
    ['s,"a/\ns,b"/', ['"a', 'b"'], { prepare: (row) => row.slice(0, -1) }],
    ['"Title\nvalue;tag\n"a;s\n"";s', ['"a', '""'], { header: true }],
    ['s,"a,b"\ns,c', ['c', [1, 's,"a,b"']]],
  ])('reads each line of %j as a row', async (text, expected, options) => {
    expect(await read(text, { quotes: false, ...options })).toEqual(expected);
  });

  test('is named where a quote is at fault', () => {
    for (const text of ['s,"', 's,"a"b']) {
      expect(() => parseCsv(kinds, text)).toThrow('pass quotes: false');
    }
  });

  const veDirect = {
    V: int,
    Checksum: string,
    other: record({ label: string, text: string }),
  };
  const veOptions = {
    delimiter: '\t',
    quotes: false,
    escapeFormulas: false,
    encoding: 'latin1',
    tags: (label) => (label === 'V' || label === 'Checksum' ? label : 'other'),
    layouts: { Checksum: { rest: true }, other: { keepTag: true } },
  };

  test('reads a VE.Direct block whatever its checksum byte', () => {
    const blocks = Array.from({ length: 256 }, (_, byte) => {
      return `\r\nV\t${byte}\r\nChecksum\t${String.fromCharCode(byte)}`;
    });
    const { V, Checksum } = parseCsv(
      veDirect,
      Buffer.from(blocks.join(''), 'latin1'),
      veOptions,
    ).byTag();
    expect(V).toEqual([...blocks.keys()]);
    expect(Checksum).toHaveLength(256);
    expect([0, 9, 10, 13, 34, 39, 255].map((byte) => Checksum[byte])).toEqual([
      ...['\0', '\t', '', '', '"', "'", 'ÿ'],
    ]);
  });

  test('reads every block of the VE.Direct sample', (context) => {
    const bytes = readFileSync(sample(context, 'vedirect/battery-monitor.dump'));
    const { V, Checksum } = parseCsv(veDirect, bytes, { ...veOptions, finalBreak: true }).byTag();
    // The last voltage is in a block that was cut off.
    expect([Checksum.length, V.slice(0, -1).reduce((a, b) => a + b)]).toEqual([906, 5492884]);
  });

  test('keeps the cells of the HL7 sample that are two quotes', (context) => {
    const segments = parseCsv(
      { segment: list(string) },
      readFileSync(sample(context, 'hl7/lipids.hl7')),
      { quotes: false, tags: () => 'segment', layouts: { segment: { keepTag: true } } },
    ).byTag().segment;
    const results = segments.filter(([name]) => name === 'OBX').map((cells) => Number(cells[5]));
    expect(segments).toHaveLength(9);
    expect(segments.flat().filter((cell) => cell === '""')).toHaveLength(8);
    expect(results.reduce((a, b) => a + b)).toBe(492);
  });

  test('writes quotes as they are', () => {
    const chain = new Chain(kinds).add('"', '""', '', 'a;b', '=1');
    expect(formatCsv(chain, { quotes: false })).toBe('s,"\ns,""\ns,\ns,a;b\ns,\'=1\n');
  });

  test.each([
    ['a,b', /no delimiter ","/],
    ['a\nb', /no line break/],
    ['a\rb', /no line break/],
    [' a', /no space/],
    ['a\u00a0', /no space/],
    ['"=1+1"', /spreadsheet/],
    [1.5, /no delimiter/, { decimal: ',' }],
    ['#a', /skipped/, { comment: '#', tagColumn: 1 }],
    ['a;s;', /pass delimiter/, { tagColumn: 1 }],
  ])('does not write %j', (value, message, options) => {
    const write = () => formatCsv(new Chain(kinds).add(value), { quotes: false, ...options });
    expect(write).toThrow(KindError);
    expect(write).toThrow(message);
  });
});

describe('finalBreak: true', () => {
  test.each([
    ['n,1\nn,23', [1, [2, 'n,23']]],
    ['n,1\nn,23\n', [1, 23]],
    ['n,1\r\nn,23\r', [1, 23]],
    ['n,1\n# a comm', [1]],
    ['n,1\n  ', [1]],
    ['', []],
    ['Title', [], { skipLines: 1 }],
    ['s,"a\nb"', [[1, 's,"a\nb"']]],
    ['s,"a\nn,1\nn,2', [1, [1, 's,"a'], [3, 'n,2']]],
    ['n,1\nn,2', [[2, 'n,2']], { prepare: () => null }],
    ['tag,value\nn,1\nn,2', [1, [3, 'n,2']], { header: true }],
    ['tag,value', [[1, 'tag,value']], { header: true }],
  ])('reads %j', async (text, expected, options) => {
    expect(await read(text, { finalBreak: true, comment: '#', ...options })).toEqual(expected);
  });

  test('throws without onError', () => {
    expect(() => parseCsv(kinds, 'n,23', { finalBreak: true })).toThrow(/^line 1: .*cut off/);
  });
});

test('batches with headerRow: false make one table', () => {
  const options = { header: true, skipLines: 1 };
  const later = { ...options, headerRow: false };
  const text =
    formatCsv(new Chain(kinds).add(1), options) +
    formatCsv(new Chain(kinds), later) +
    formatCsv(new Chain(kinds).add('a', 2), later);
  expect(text).toBe('\ntag,value\nn,1\ns,a\nn,2\n');
  expect(pairs(parseCsv(kinds, text, later))).toEqual([
    ['n', 1],
    ['s', 'a'],
    ['n', 2],
  ]);
});

test.each([{ quotes: '"' }, { finalBreak: 1 }, { headerRow: false }])(
  'the options %j are refused',
  (options) => expect(thrownBy(() => parseCsv(kinds, '', options)).code).toBe('USAGE'),
);

test.each([
  ['changes nothing', (row) => row],
  ['refuses a quote', (row) => (row.includes('"') ? JSON.parse('') : row)],
])('two stray quotes cost their own lines when prepare %s', async (_, prepare) => {
  const found = await read('n,"1\nn,2\nn,3\nn,4"4\nn,5\n', { prepare });
  expect(found).toEqual([2, 3, 5, [1, 'n,"1'], [4, 'n,4"4']]);
});

test('a row that prepare skips takes no others with it by a stray quote', async () => {
  const prepare = (row) => (row.startsWith('!') ? null : row);
  expect(await read('!,"a\nn,2\n!,b"c\nn,3', { prepare })).toEqual([2, 3]);
});

describe('rows with no tag cell', () => {
  const point = record({ x: int, y: int, z: int });

  test.each([
    [point, { x: 1, y: 2, z: 3 }],
    [list(int), [1, 2, 3]],
  ])('are read as the error says (%#)', (row, value) => {
    expect(() => parseCsv({ row }, '1,2,3')).toThrow(
      'no tag cell, give their tag with a function, as in tags: () => "row", and pass layouts: { "row": { keepTag: true } }',
    );
    const options = { tags: () => 'row', layouts: { row: { keepTag: true } } };
    const chain = parseCsv({ row }, '1,2,3\n1,2,3', options);
    expect(chain.byTag().row).toEqual([value, value]);
    expect(formatCsv(chain, options)).toBe('1,2,3\n1,2,3\n');
  });

  test('are read as the error says under a header', () => {
    const [own, text] = [{ point, s: string }, 'x,y,z\n1,2,3'];
    expect(() => parseCsv(own, text, { header: true })).toThrow('as in tags: () => "point".');
    const chain = parseCsv(own, text, { header: true, tags: () => 'point' });
    expect(pairs(chain)).toEqual([['point', { x: 1, y: 2, z: 3 }]]);
  });
});
