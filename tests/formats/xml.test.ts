import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { formatXml, parseXml } from '../../src/formats/xml/index.js';
import { Chain, Dictionary, kind, KindError, ParseError } from '../../src/index.js';
import { sample, thrownBy } from '../support/helpers.js';
import { awkward, entries, everyKind } from '../support/values.js';

// Tags that are not type names, to show that names are mapped by kind.
const kinds = {
  I: kind.int,
  F: kind.float,
  L: kind.bigint,
  S: kind.string,
  B: kind.boolean,
  N: kind.null,
  D: kind.date,
  Y: kind.bytes,
};
const XSI = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';
const read = (xml, own = kinds, options = {}) =>
  Array.from(parseXml(own, xml, options), ({ tag, value }) => [value.name, tag, value.value]);
const typed = (type, text, own, options) =>
  read(`<a type="${type}">${text}</a>`, own, options)[0].slice(1);

test('types, names and values are found where documents put them', () => {
  const xml = `<root ${XSI} xmlns:s="http://www.w3.org/2001/XMLSchema" xmlns:o="urn:other">
    <s:schema><s:element name="no" type="s:string"/></s:schema>
    <Name1 Type="System.String">Value1</Name1>
    <object name="im1" type="System.String"> a<!-- no --><![CDATA[<b>]]>&#x20AC;&amp; </object>
    <o:group type="Pair"><key i:type="s:int" type="other"> 7 </key><value type="bool">1</value></o:group>
    <data name="x" type="System.Int32, mscorlib"> <value>8</value> <comment>no</comment> </data>
    <untyped>no</untyped><foreign o:type="int">no</foreign>
    <gap i:nil="true"/><typedGap i:type="s:int" i:nil="1"/><full type="int" i:nil="false">9</full>
  </root>`;
  expect(read(xml)).toEqual([
    ['Name1', 'S', 'Value1'],
    ['im1', 'S', ' a<b>€& '],
    ['key', 'I', 7],
    ['value', 'B', true],
    ['x', 'I', 8],
    ['gap', 'N', null],
    ['typedGap', 'N', null],
    ['full', 'I', 9],
  ]);
});

test.each([
  ['System.String', '0E68', 'S', '0E68'],
  ['xsd:string', '02082017', 'S', '02082017'],
  ['string', '', 'S', ''],
  ['integer', '7', 'I', 7],
  ['System.Int64', '9223372036854775807', 'L', 2n ** 63n - 1n],
  ['xs:long', '1', 'L', 1n],
  ['System.Byte', '255', 'I', 255],
  ['System.Double', '7', 'F', 7],
  ['xsd:float', '-INF', 'F', -Infinity],
  ['System.Decimal', '0.10', 'F', 0.1],
  ['datetime', '2026-04-03T12:00:00+02:00', 'D', new Date('2026-04-03T10:00:00Z')],
  ['System.DateTime', '7/27/2010 9:58:28 PM', 'D', new Date('2010-07-27T21:58:28Z')],
  ['System.Byte[], mscorlib', '\n AP\n 8=\n', 'Y', Uint8Array.of(0, 255)],
  ['xsd:hexBinary', '00fF', 'Y', Uint8Array.of(0, 255)],
  ['L', '5', 'L', 5n],
  ['System.Nullable`1[[System.Int32, mscorlib]], mscorlib', '5', 'I', 5],
])('the type %s makes %j a value of %s', (type, text, tag, value) => {
  expect(typed(type, text)).toEqual([tag, value]);
});

test.each([
  ['System.Int32', '2147483648', /from -2147483648 to 2147483647/],
  ['xsd:byte', '128', /from -128 to 127/],
  ['int', '1.5', /safe integer/],
  ['int', '', /got ""/],
  ['System.Decimal', '12345678901234567890.5', /kind.string/],
  ['xsd:hexBinary', '0g', /hex/],
  ['date', '03/04/2026', /dateOrder/],
  ['System.Drawing.Size, System.Drawing', '8, 8', /"System.Drawing.Size" .* unknown.*types/],
  ['My.String', 'a', /unknown/],
  ['constructor', 'a', /unknown/],
])(
  'the type %s with %j is an error with line, name and text, or is skipped',
  (type, text, message) => {
    const xml = `<r>\r\n<ok type="int">1</ok>\r\n<bad\ntype="${type}">${text}</bad></r>`;
    const error = thrownBy(() => read(xml));
    expect(error).toBeInstanceOf(ParseError);
    expect(error).toMatchObject({
      line: 3,
      field: 'bad',
      text,
      message: expect.stringMatching(message),
    });
    const onError = vi.fn();
    expect(read(xml, kinds, { onError })).toEqual([['ok', 'I', 1]]);
    expect(onError).toHaveBeenCalledExactlyOnceWith(error);
  },
);

test('an integer is never rounded', () => {
  expect(typed('System.Int64', '5', { n: kind.int })).toEqual(['n', 5]);
  expect(() => typed('System.Int64', '9007199254740993', { n: kind.int })).toThrow(/safe integer/);
  expect(() => typed('System.Int64', '5', { n: kind.float })).toThrow(/needs kind.bigint/);
  expect(typed('System.Int32', '5', { n: kind.float })).toEqual(['n', 5]);
  expect(() => typed('System.Int32', '5.5', { n: kind.float })).toThrow(/an integer/);
});

test('types and dateOrder settle what the document leaves open', () => {
  expect(typed('My.Color, Mine', 'Blue', kinds, { types: { 'My.Color': 'S' } })).toEqual([
    'S',
    'Blue',
  ]);
  expect(typed('System.Int32', '07', kinds, { types: { 'System.Int32': 'S' } })).toEqual([
    'S',
    '07',
  ]);
  expect(typed('date', '03/04/2026', kinds, { dateOrder: 'DMY' })[1]).toEqual(
    new Date('2026-04-03'),
  );
});

test('nil goes to an optional tag, and is an error where no tag holds null', () => {
  const xml = `<a ${XSI} type="System.Int32" i:nil="true"/>`;
  expect(read(xml, { N: kind.null, maybe: kind.optional(kind.int) })).toEqual([
    ['a', 'maybe', null],
  ]);
  expect(() => read(xml, { I: kind.int })).toThrow(/kind.null/);
});

test('an element with more than one text is refused, not trimmed', () => {
  expect(() => typed('string', 'a<b>c</b>')).toThrow(/both text and child/);
  expect(() => typed('string', '<value>a</value><value>b</value>')).toThrow(/several/);
});

const declared = (encoding, text) =>
  `<?xml version="1.0" encoding="${encoding}"?><a type="string">${text}</a>`;

test.each([
  ['UTF-8 with a mark', Buffer.from(`\ufeff${declared('utf-8', '€é')}`), '€é'],
  ['UTF-16LE', Buffer.from(`\ufeff${declared('utf-16', '€é')}`, 'utf16le'), '€é'],
  ['UTF-16BE without a mark', Buffer.from(declared('utf-16', '€é'), 'utf16le').swap16(), '€é'],
  ['UTF-8 that claims to be UTF-16', Buffer.from(declared('utf-16', '€é')), '€é'],
  ['Windows-1252', Buffer.from(declared('windows-1252', '\x80\xe9'), 'latin1'), '€é'],
  ['Windows-1251', Buffer.from(declared('windows-1251', '\xe4\xe0'), 'latin1'), 'да'],
  ['text after blank lines', `\n\n${declared('iso-8859-1', '€')}`, '€'],
])('%s is read', (_, input, value) => expect(read(input)).toEqual([['a', 'S', value]]));

test.each([
  ['<!DOCTYPE a [<!ENTITY e "text">]><a type="string">&e;</a>', /DTD/],
  ['<!DOCTYPE a [<!ENTITY e SYSTEM "other.txt">]><a type="string">&e;</a>', /DTD/],
  ['<a>\n<b></a>', /^line 2: .*well-formed/],
  ['', /well-formed/],
  ['<r><!-- & -->\n<a>AT&T</a>\n\n</r>', /^line 2: .*&amp;/],
  ['<a>'.repeat(1e6), /more than 256 deep/],
  [Buffer.from('<a>\n\xe9</a>', 'latin1'), /^line 2: .*not valid utf-8/],
  [Buffer.from(declared('klingon', '')), /"klingon"/],
])('bad document %# throws, even with onError', (xml, message) => {
  expect(() => read(xml, kinds, { onError() {} })).toThrow(message);
});

test('what formatXml writes comes back the same', () => {
  const name = fc.string({ unit: fc.constantFrom(...awkward) });
  fc.assert(
    fc.property(entries(), fc.infiniteStream(name), (all, names) => {
      const dictionary = new Dictionary(everyKind);
      for (const { tag, value } of all) dictionary.setAs(names.next().value, tag, value);
      const back = parseXml(everyKind, Buffer.from(formatXml(dictionary.toChain())));
      expect(back.toArray()).toEqual(dictionary.toChain().toArray());
    }),
  );
});

test('what XML cannot hold is refused when written', () => {
  for (const [name, value] of [
    ['a', '\0'],
    ['\ud800', 'a'],
  ]) {
    expect(() => formatXml(new Dictionary(kinds).set(name, value).toChain())).toThrow(KindError);
  }
  expect(() => formatXml(Chain.of(1))).toThrow(/name, value/);
});

test('the SOAP sample gives its known values', (context) => {
  const chain = parseXml(kinds, readFileSync(sample(context, 'xml/soap.xml')));
  expect([chain.size, chain.counts().D, chain.counts().S]).toEqual([16, 3, 9]);
  expect(Array.from(chain.values('I'), ({ value }) => value)).toEqual([972219, 708021, 0, 855763]);
});

test('the resource sample gives its known values', (context) => {
  const onError = vi.fn();
  const chain = parseXml(kinds, readFileSync(sample(context, 'xml/settings.resx')), { onError });
  expect([chain.size, chain.counts().B, onError.mock.calls.length]).toEqual([20, 19, 28]);
  expect(Dictionary.from(kinds, chain).getAs('$this.TrayHeight', 'I')).toBe(80);
});

test('a declared scalar never vanishes or turns empty', () => {
  expect(() => typed('System.Int32', '<int>324</int>')).toThrow(/no text or <value>/);
  expect(read('<add name="host" type="string" value="a"/>')).toEqual([['host', 'S', 'a']]);
});

test('exact types are not rounded, nor hex misread, however their tag was found', () => {
  const types = { 'System.Int64': 'F' };
  expect(() => typed('System.Int64', '9007199254740993', kinds, { types })).toThrow(/digits/);
  expect(() => typed('decimal', '1.000000000000000001', { decimal: kind.float })).toThrow(/digits/);
  const own = { hexBinary: kind.bytes };
  const chain = parseXml(own, '<a type="hexBinary">DEAD</a>');
  expect(chain.head.value.value).toEqual(Uint8Array.of(0xde, 0xad));
  expect(parseXml(own, formatXml(chain)).equals(chain)).toBe(true);
});
