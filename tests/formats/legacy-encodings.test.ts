import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { parseCsv, streamCsv } from '../../src/formats/csv/index.js';
import { parseXml } from '../../src/formats/xml/index.js';
import { kind } from '../../src/index.js';
import { cutAt, gather } from '../support/helpers.js';

const kinds = { a: kind.string };
const hex = (digits) => Buffer.from(digits, 'hex');
const row = (digits) => hex(`612c${digits}0a`);

async function read(chunks, encoding) {
  const errors = [];
  const onError = ({ line, message }) => errors.push([line, message]);
  const chains = await gather(streamCsv(kinds, chunks, { encoding, delimiter: ',', onError }));
  return { values: chains.map(({ head }) => head.value), errors };
}

const byteByByte = (bytes) => Array.from(bytes, (byte) => Uint8Array.of(byte));

test.each([
  ['windows-949', '8c63b9e6', '똠방'],
  ['euc-kr', '8141a0fea141c652', '갂좤좥힣'],
  ['euc-kr', 'a2e6a2e7b0a1', '€®가'],
  ['big5', 'a4a4a4e5b35cf9fe', '中文許￭'],
  ['gb2312', 'd6d0a2e3fe9f80', '中€䶮€'],
  ['gbk', '95328236', '𠀀'],
  ['gb18030', '813081308431a437', '\x80\ufffd'],
  ['shift_jis', '955cb11a1c7f', '表ｱ\x1a\x1c\x7f'],
  ['euc-jp', 'c6fc8eb18fb0a1', '日ｱ丂'],
  ['iso-2022-jp', '1b2442467c1b2849311b284a5c1b28425c', '日ｱ¥\\'],
  ['ibm866', '801a1c7f', 'А\x1a\x1c\x7f'],
  ['koi8-ru', 'aebe', 'ўЎ'],
  ['windows-1255', 'e5ca', 'ו\u05ba'],
  ['iso-8859-9', 'f0fd', 'ğı'],
  ['tis-620', 'a1', 'ก'],
  ['us-ascii', '7e7f', '~\x7f'],
])('in %s, the bytes %s are %j', async (encoding, digits, text) => {
  for (const chunks of [[row(digits)], byteByByte(row(digits))]) {
    expect(await read(chunks, encoding)).toEqual({ values: [text], errors: [] });
  }
});

test.each([
  ['ascii', 'e9'],
  [' US-ASCII ', '80'],
  ['ansi_x3.4-1968', 'c3a9'],
  ['euc-kr', '80'],
  ['euc-kr', 'c9a1'],
  ['euc-kr', 'c653'],
  ['big5', '80'],
  ['big5', 'ff'],
  ['big5', '8140'],
  ['gbk', 'ff'],
  ['gb18030', '81'],
  ['gb18030', '8130'],
  ['gb18030', '813081'],
  ['shift_jis', '95'],
  ['euc-jp', '85'],
  ['euc-jp', '8ee0'],
  ['euc-jp', '8fb0'],
  ['iso-2022-jp', '1b'],
  ['iso-2022-jp', '1b24'],
  ['iso-2022-jp', '1b244246'],
  ['iso-2022-jp', '1b2442467c'],
  ['iso-2022-jp', '1b2442461b2842'],
  ['windows-874', 'db'],
  ['windows-1253', 'aa'],
])('in %s, the bytes %s fail their own record', async (encoding, digits) => {
  const bytes = Buffer.concat([row(digits), row('62')]);
  const failure = [1, expect.stringMatching(/not valid .*encoding/)];
  for (let at = 0; at < bytes.length; at++) {
    expect(await read(cutAt(bytes, [at]), encoding)).toEqual({ values: ['b'], errors: [failure] });
  }
});

test('a character that the end of the input cuts off is an error', async () => {
  for (const [encoding, digits] of [
    ['gb18030', '8130'],
    ['big5', 'a4'],
    ['iso-2022-jp', '1b244246'],
  ]) {
    expect((await read([hex(`612c${digits}`)], encoding)).errors).toHaveLength(1);
  }
});

test('a Hong Kong character is read where the platform has it, and is an error elsewhere', async () => {
  const { values, errors } = await read([row('8740')], 'big5-hkscs');
  expect(values[0] ?? errors[0][1]).toMatch(/^䏰$|Hong Kong.*pass the text/);
});

test("a browser's decoder is believed", async ({ onTestFinished }) => {
  class Standard extends TextDecoder {
    decode(bytes) {
      return hex('8862').equals(bytes) ? 'Ê\u0304' : super.decode(bytes);
    }
  }
  vi.stubGlobal('TextDecoder', Standard);
  onTestFinished(() => void vi.unstubAllGlobals());
  expect((await read([row('8862a4a4')], 'big5-hkscs')).values).toEqual(['Ê\u0304中']);
});

test('latin1 takes every byte', () => {
  const high = Buffer.from(Array.from({ length: 128 }, (_, at) => 0x80 + at)).toString('hex');
  expect(parseCsv(kinds, row(high), { encoding: 'latin1' }).head.value).toHaveLength(128);
});

test('XML that declares ASCII may hold no other byte, unless an encoding is given', () => {
  const xml = '<?xml version="1.0" encoding="US-ASCII"?>\n<a type="a">\xe9</a>';
  const bytes = Buffer.from(xml, 'latin1');
  expect(() => parseXml(kinds, bytes)).toThrow(/^line 2: the bytes are not valid ascii/);
  expect(parseXml(kinds, bytes, { encoding: 'windows-1252' }).head.value.value).toBe('é');
});

test.each(['utf-8', 'shift_jis', 'euc-jp', 'euc-kr', 'big5', 'gbk', 'gb18030', 'iso-2022-jp'])(
  'in %s, noise costs no other line, wherever the chunks are cut',
  async (encoding) => {
    const piece = fc.oneof(
      fc.integer({ min: 0x30, max: 0xff }).map((byte) => byte.toString(16)),
      fc.constantFrom('8130', '8f', '8e', '30', '1b', '1b24', '1b2442', '1b2842', '1b2849'),
    );
    const noises = fc.array(fc.array(piece, { maxLength: 6 }), { minLength: 1, maxLength: 4 });
    await fc.assert(
      fc.asyncProperty(noises, fc.array(fc.nat()), async (all, offsets) => {
        const bytes = Buffer.concat(all.flatMap((noise) => [row(noise.join('')), row('2121')]));
        const whole = await read([bytes], encoding);
        expect(whole.values.filter((value) => value === '!!')).toHaveLength(all.length);
        expect(whole.values.length + whole.errors.length).toBe(all.length * 2);
        expect(await read(cutAt(bytes, offsets), encoding)).toEqual(whole);
        expect(await read(byteByByte(bytes), encoding)).toEqual(whole);
      }),
      { seed: 1, numRuns: 100 },
    );
  },
);
