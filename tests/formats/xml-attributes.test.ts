import { describe, expect, test } from 'vitest';
import { parseXml } from '../../src/formats/xml/index.js';
import { kind } from '../../src/index.js';

const kinds = {
  I: kind.optional(kind.int),
  S: kind.string,
  point: kind.record({ x: kind.int, unit: kind.optional(kind.string) }),
};
const read = (xml, options = {}) =>
  Array.from(parseXml(kinds, xml, options), ({ value }) => [value.name, value.value]);

describe('a value attribute', () => {
  test.each([
    ['<int name="a" value="5">\n</int>', 5],
    ['<int name="a" value="5"> <!-- five --> <?note?> </int>', 5],
    ['<int name="a" value="5"> 5 </int>', 5],
    ['<int name="a" value="">5</int>', 5],
    ['<string name="a" value=" x ">\n  </string>', ' x '],
    ['<string name="a" value="">\n</string>', ''],
    ['<string name="a">\n</string>', '\n'],
    ['<a type="int" value="5"><note>five</note></a>', 5],
    ['<a type="I" value="5"><note/></a>', 5],
    ['<a type="int" value="5"><value/></a>', 5],
    ['<a type="int"><value value="5">\n</value></a>', 5],
    ['<a type="point"><x value="5">\n</x></a>', { x: 5, unit: null }],
    ['<e><Key value="a"/><Value type="int" value="5"/></e>', 5],
  ])('in %j gives %j', (xml, value) => expect(read(xml)).toEqual([['a', value]]));

  test('is read beside the values that its element contains', () => {
    expect(read('<int name="a" value="5"><int name="b" value="6"/></int>')).toEqual([
      ['b', 6],
      ['a', 5],
    ]);
  });

  test.each([
    ['<int name="a" value="5">6</int>', /both the text "6" and the value attribute "5"/],
    ['<a type="int" value="5"><value>6</value></a>', /both the text "6"/],
    ['<a type="int" nil="true" value="5">\n</a>', /nil, but has the text "5"/],
    ['<r><int>1</int><colour value="red">\n</colour></r>', /"colour" of "red" is unknown/],
    ['<r><int>1</int><colour value="red">blue</colour></r>', /both the text "blue"/],
  ])('in %j is an error', (xml, message) => expect(() => read(xml)).toThrow(message));
});

describe('a default from the DTD', () => {
  const XSI = 'http://www.w3.org/2001/XMLSchema-instance';
  const document = (dtd, inner) => `<!DOCTYPE r [${dtd}]><r><z type="int">0</z>${inner}</r>`;

  test.each([
    ['<!ATTLIST a type CDATA "int">', '<a>5</a>', 5],
    ['<!ATTLIST a type CDATA "int">', '<a type="string">5</a>', '5'],
    [`<!ATTLIST a\n id ID #IMPLIED\n type ( int | string ) #FIXED ' int '\n>`, '<a>5</a>', 5],
    ['<!ATTLIST a type CDATA "int"><!ATTLIST a type CDATA "string">', '<a>5</a>', 5],
    ['<!ATTLIST b name CDATA "a" value CDATA "&#53;">', '<b type="int"/>', 5],
    ['<!ATTLIST a value CDATA "x>\n&amp;">', '<a type="string"/>', 'x> &'],
    ['<!ATTLIST a nil CDATA "true">', '<a type="I"/>', null],
    ['<!ATTLIST a unit CDATA "m">', '<a type="point" x="1"/>', { x: 1, unit: 'm' }],
    [`<!ATTLIST r xmlns:i CDATA "${XSI}"><!ATTLIST a i:type CDATA "int">`, '<a>5</a>', 5],
    [`<!ATTLIST a xmlns:i CDATA "urn:other">`, `<a xmlns:i="${XSI}" i:type="int">5</a>`, 5],
    [`<!-- it's --><!ATTLIST a type CDATA "int"><!ATTLIST b c CDATA "&e;">`, '<a>5</a>', 5],
  ])('in %j is taken by %j', (dtd, inner, value) => {
    expect(read(document(dtd, inner)).slice(1)).toEqual([['a', value]]);
  });

  test.each([
    '<!-- <!ATTLIST a type CDATA "int"> -->',
    `<!ENTITY % unused '<!ATTLIST a type CDATA "int">'>`,
    '<!ATTLIST a type CDATA #IMPLIED><!ATTLIST a type CDATA "int">',
    '<!ATTLIST b type CDATA "int">',
  ])('is not found in %j', (dtd) => expect(read(document(dtd, '<a>5</a>'))).toEqual([['z', 0]]));

  test.each([
    [`<!ENTITY % all '<!ATTLIST a type CDATA "int">'>%all;`, /entity "all".*xmllint/],
    ['<!ENTITY e "int"><!ATTLIST a type CDATA "&e;">', /"type" cannot be read.*xmllint/],
    ['<!ATTLIST a type "int">', /ATTLIST of "a"/],
    ['<!ATTLIST a i:type CDATA "int">', /prefix of "i:type"/],
  ])('in %j is an error', (dtd, message) => {
    expect(() => read(document(dtd, '<a>5</a>'), { onError() {} })).toThrow(message);
  });

  test('counts towards maxBytes each time that it is taken', () => {
    const xml = document(`<!ATTLIST a b CDATA "${'x'.repeat(100)}">`, '<a/>'.repeat(10));
    expect(() => read(xml, { maxBytes: 1000 })).toThrow(/defaults.*raise maxBytes/);
    expect(read(xml, { maxBytes: 2000 })).toEqual([['z', 0]]);
  });
});
