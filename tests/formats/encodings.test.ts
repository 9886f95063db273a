import { gzipSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { parseCsv, streamCsv } from '../../src/formats/csv/index.js';
import { parseJsonLines, streamJsonLines } from '../../src/formats/jsonl/index.js';
import { parseXml } from '../../src/formats/xml/index.js';
import { kind } from '../../src/index.js';
import { gather } from '../support/helpers.js';

const kinds = { s: kind.string };
const hex = (digits) => Buffer.from(digits, 'hex');
const byteByByte = (bytes) => Array.from(bytes, (byte) => Uint8Array.of(byte));

describe.each([
  ['CSV', streamCsv, (text) => `s,${text}\n`],
  ['JSON Lines', streamJsonLines, (text) => `{"tag":"s","value":"${text}"}\r\n`],
])('in %s', (_, stream, line) => {
  const texts = ['21 °C', 'ok', '€'];
  test.each([
    ['007e000a', undefined],
    ['007e000a', 'utf-8'],
    ['7e007e000a', undefined],
    ['007e007e007e000a', undefined],
    ['ff00f80a', undefined],
    ['e90a', undefined],
    ['fffe0a', undefined],
    ['feff0a', undefined],
    ['feff000a', undefined],
    ['fffe7e000a', undefined],
    ['fffe00000a', undefined],
    ['fffe7e000a', 'utf-8'],
    ['fffe00000a', 'utf-8'],
  ])('the noise %s costs only its own line, with the encoding %s', async (noise, encoding) => {
    const bytes = Buffer.concat([hex(noise), Buffer.from(texts.map(line).join(''))]);
    for (const chunks of [[bytes], byteByByte(bytes)]) {
      const onError = vi.fn();
      const chains = await gather(stream(kinds, chunks, { encoding, onError }));
      expect(chains.map(({ head }) => head.value)).toEqual(texts);
      expect(onError.mock.calls).toMatchObject([[{ line: 1 }]]);
    }
  });
});

test('a real byte-order mark still overrides the given encoding', () => {
  const bytes = Buffer.from('\ufeffs,€\ns,b\n', 'utf16le');
  expect([...parseCsv(kinds, bytes, { encoding: 'windows-1252' }).values('s')]).toEqual(['€', 'b']);
});

test.each([
  ['東京', '938c8b9e'],
  ['日本', '93fa967b'],
  ['テスト', '836583588367'],
  ['山田', '8e529363'],
  ['田中', '93639286'],
  ['温度', '89b79378'],
  ['円', '897e'],
  ['台', '91e4'],
  ['あ', '82a0'],
])('%s in Shift JIS asks for the encoding, and is right with it', (text, digits) => {
  const bytes = Buffer.concat([Buffer.from('s,'), hex(digits)]);
  expect(() => parseCsv(kinds, bytes)).toThrow(/code page is unclear.*encoding/);
  expect(parseCsv(kinds, bytes, { encoding: 'shift_jis' }).head.value).toBe(text);
});

test.each([
  ['l’été', 'l\x92\xe9t\xe9'],
  ['“A” and “quoted”', '\x93A\x94 and \x93quoted\x94'],
  ['Škoda Œuvre', '\x8akoda \x8cuvre'],
  ['A–B–C', 'A\x96B\x96C'],
  ['’t Zand', '\x92t Zand'],
  ['æøå 5 m³ ¿Qué?', '\xe6\xf8\xe5 5 m\xb3 \xbfQu\xe9?'],
])('%s in Windows-1252 needs no option', (text, bytes) => {
  expect(parseCsv(kinds, Buffer.from(`s,${bytes}`, 'latin1')).head.value).toBe(text);
});

test.each([
  [gzipSync('s,a\n'.repeat(9)), /gzip.*Decompress/],
  [hex('504b0304140000000800'), /zip archive.*xlsx/],
  [hex('d0cf11e0a1b11ae1'), /\.xls /],
])(
  'binary file %# gets one error that says what it is, as bytes or as a string',
  async (bytes, message) => {
    const onError = vi.fn();
    for (const parse of [parseCsv, parseJsonLines, parseXml]) {
      expect(() => parse(kinds, bytes, { onError })).toThrow(message);
      expect(() => parse(kinds, bytes.toString('latin1'), { onError })).toThrow(message);
    }
    for (const chunks of [byteByByte(bytes), [...bytes.toString()]]) {
      await expect(gather(streamCsv(kinds, chunks, { onError }))).rejects.toThrow(message);
    }
    for (const tags of [undefined, () => null]) {
      const options = { tagColumn: 1, tags, onError };
      const rows = Buffer.concat([bytes, Buffer.from(',x\n,y\n')]);
      expect(() => parseCsv(kinds, bytes, options)).toThrow(message);
      await expect(gather(streamCsv(kinds, byteByByte(rows), options))).rejects.toThrow(message);
    }
    expect(onError).not.toHaveBeenCalled();
  },
);

test.each(['PK\x03\x04', 'PK\x05\x06', 'BZh91AY&SY', 'PAR1\x15', '\ufffd7zX', '7z\ufffd\ufffd'])(
  'the first value may be %j, which is how a binary file starts',
  async (value) => {
    const text = `${value},s\nbad\nb,s\n`;
    for (const chunks of [[text], [...text], byteByByte(Buffer.from(text))]) {
      const onError = vi.fn();
      const rows = await gather(streamCsv(kinds, chunks, { tagColumn: 1, onError }));
      expect(rows.map(({ head }) => head.value)).toEqual([value, 'b']);
      expect(onError).toHaveBeenCalledOnce();
    }
  },
);

test('text that only starts as a binary file does is text', () => {
  expect(parseCsv({ P: kind.null }, 'P').size).toBe(1);
  expect(parseCsv({ PK: kind.int }, Buffer.from('PK,3')).head.value).toBe(3);
});

test('a first cell may start as a PDF document does', () => {
  const kinds = { a: kind.string };
  expect(parseCsv(kinds, '%PDF-1.4,a\n', { tagColumn: 1 }).head.value).toBe('%PDF-1.4');
  expect(() => parseCsv(kinds, '%PDF-1.4\r%\xe2\xe3')).toThrow(/a PDF document/);
});

test('half-width katakana are not read as symbols', () => {
  const bytes = Uint8Array.of(0x61, 0x2c, 0xb1, 0xb2, 0xb3);
  expect(() => parseCsv({ a: kind.string }, bytes)).toThrow(/encoding/);
  expect(parseCsv({ a: kind.string }, Buffer.from('a,···', 'latin1')).head.value).toBe('···');
});

/** The first value of a source that sends these bytes, and fails if it is asked for more. */
async function firstValue(stream, bytes, options) {
  function* source() {
    yield* byteByByte(bytes);
    throw new Error('the reader waits for more');
  }
  return (await stream(kinds, source(), options).next()).value.head.value;
}

test.each(['fffe0a', 'feff0d0a', 'fffe0a000a'])(
  'after the noise %s, the first line of JSON is read at once',
  async (noise) => {
    const bytes = Buffer.concat([hex(noise), Buffer.from('{"tag":"s","value":"a"}\n')]);
    expect(await firstValue(streamJsonLines, bytes, { onError() {} })).toBe('a');
  },
);

test.each([
  [streamJsonLines, '{"tag":"s","value":"上三不"}\n', {}],
  [streamCsv, 's,上三不\n', {}],
  [streamCsv, '上三不,s\n', { tagColumn: 1 }],
  [streamCsv, '上三不上三不\r\ns,上三不\n', { skipLines: 1 }],
])('real UTF-16 gives its first record at once (row %#)', async (stream, text, options) => {
  const bytes = Buffer.from(`\ufeff${text}`, 'utf16le');
  expect(await firstValue(stream, bytes, options)).toBe('上三不');
  expect(await firstValue(stream, bytes.swap16(), options)).toBe('上三不');
});

test('the encoding is asked for only where passing it would help', () => {
  const line = Buffer.from('{"tag":"s","value":"\xff"}', 'latin1');
  const document = Buffer.from('<?xml version="1.0" encoding="utf-8"?><a>\xff</a>', 'latin1');
  const marked = Buffer.concat([hex('efbbbf'), line]);
  expect(() => parseJsonLines(kinds, line)).toThrow("Pass the file's encoding");
  expect(() => parseXml(kinds, document)).toThrow("Pass the file's encoding");
  expect(() => parseJsonLines(kinds, marked)).toThrow(/utf-8\. The byte-order mark names/);
  for (const parse of [parseCsv, parseJsonLines, parseXml]) {
    expect(() => parse(kinds, hex('732cff'), { encoding: 'ascii' })).toThrow(
      /not valid ascii\. They are damaged, or the encoding option names the wrong encoding\.$/,
    );
  }
});

test('big-endian UTF-16 whose last byte is that of a line feed is read as UTF-16', () => {
  const bytes = Buffer.from('\ufeff三上', 'utf16le').swap16();
  const options = { tags: () => 'name', layouts: { name: { keepTag: true } } };
  expect(parseCsv({ name: kind.string }, bytes, options).head.value).toBe('三上');
});

test('the name utf-16 leaves the byte order to the text', () => {
  const bytes = Buffer.from('s,é\n', 'utf16le');
  for (const one of [bytes, Buffer.from(bytes).swap16()]) {
    expect(parseCsv(kinds, one, { encoding: 'utf-16' }).head.value).toBe('é');
  }
});
