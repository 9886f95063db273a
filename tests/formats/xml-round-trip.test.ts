import fc from 'fast-check';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { formatXml, parseXml } from '../../src/formats/xml/index.js';
import { Dictionary, kind } from '../../src/index.js';
import { pairs } from '../support/helpers.js';
import { runs } from '../support/mode.js';

const missing = ['--', '', -127];
const written = (kinds, tag, value) =>
  formatXml(new Dictionary(kinds).setAs('a', tag, value).toChain());

test.each([
  ['a string', kind.string],
  ['a schema', kind.schema(z.string())],
  ['a codec', kind.codec(z.string(), (text) => text)],
])('%s keeps the spaces around a mark for a missing value', (_, inner) => {
  const spaces = fc.string({ unit: fc.constantFrom(...' \t\r\n\u00a0'), maxLength: 2 });
  const texts = fc.tuple(spaces, fc.constantFrom('--', '', '-127', 'x'), spaces);
  fc.assert(
    fc.property(
      fc.constantFrom('s', 'string', 'array', 'char'),
      texts,
      (tag, [before, mark, after]) => {
        fc.pre(before + after !== '');
        const kinds = { [tag]: kind.optional(inner, { missing }) };
        const text = before + mark + after;
        expect(parseXml(kinds, written(kinds, tag, text)).head.value.value).toBe(text);
      },
    ),
    { numRuns: runs(300) },
  );
});

test('in a third-party document, the spaces around a mark are layout', () => {
  const kinds = { string: kind.optional(kind.string, { missing }) };
  expect(parseXml(kinds, '<a type="string">\n  --\n</a>').head.value.value).toBe(null);
});

test('a value whose text is a mark is refused, in hex too', () => {
  const s = kind.optional(kind.string, { missing });
  const hexBinary = kind.optional(kind.bytes, { missing: ['ff'] });
  expect(() => written({ s }, 's', '--')).toThrow('listed as missing');
  expect(() => written({ hexBinary }, 'hexBinary', Uint8Array.of(255))).toThrow(
    'listed as missing',
  );
});

test('nesting is not kept', () => {
  const kinds = { key: kind.string, integer: kind.int };
  const [C, D] = ['<key>C</key><integer>1</integer>', '<key>D</key><integer>2</integer>'];
  const plist = (body) => parseXml(kinds, `<plist><dict><key>B</key>${body}</dict></plist>`);
  const [inside, beside] = [plist(`<dict>${C}${D}</dict>`), plist(`<dict>${C}</dict>${D}`)];
  expect(pairs(inside).map(([, { value }]) => value)).toEqual(['B', 'C', 1, 'D', 2]);
  expect(inside.equals(beside)).toBe(true);
});
