import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseXml } from '../../src/formats/xml/index.js';
import { kind } from '../../src/index.js';
import { sample } from '../support/helpers.js';

const point = kind.record({ X: kind.int, y: kind.int, label: kind.optional(kind.string) });
const scalars = {
  I: kind.int,
  L: kind.bigint,
  F: kind.float,
  S: kind.string,
  B: kind.boolean,
  D: kind.date,
};
const kinds = {
  ...scalars,
  N: kind.null,
  point,
  ints: kind.list(kind.int),
  path: kind.record({ at: kind.list(point) }),
};
const types = { Point: 'point', ArrayOfInt: 'ints', Path: 'path' };
const NAMESPACES = `xmlns:i="http://www.w3.org/2001/XMLSchema-instance" xmlns:x="http://www.w3.org/2001/XMLSchema"
  xmlns:z="http://schemas.microsoft.com/2003/10/Serialization/" xmlns:q="http://microsoft.com/wsdl/types/"`;
const read = (inner) =>
  Array.from(parseXml(kinds, `<r ${NAMESPACES}>${inner}</r>`, { types }), ({ value }) => [
    value.name,
    value.value,
  ]);
const at = { X: 1, y: 2, label: null };

test.each([
  ['<p i:type="Point"><X>1</X><Y>2</Y></p>', [['p', at]]],
  ['<p i:type="Point" X="1"><Y i:type="x:int">2</Y><label i:nil="true"/></p>', [['p', at]]],
  [
    '<a i:type="ArrayOfInt"><int>1</int> <int>2</int></a><b i:type="ArrayOfInt"/>',
    [
      ['a', [1, 2]],
      ['b', []],
    ],
  ],
  [
    '<a type="ints"><value>[1]</value></a><b type="ints"><value>1</value></b>',
    [
      ['a', [1]],
      ['b', [1]],
    ],
  ],
  ['<p i:type="Path"><at><Point><X>1</X><Y>2</Y></Point></at></p>', [['p', { at: [at] }]]],
  [
    '<b z:Ref="1" i:nil="true"/><a z:Id="1" i:type="x:int">7</a>',
    [
      ['b', 7],
      ['a', 7],
    ],
  ],
  [
    '<a z:Id="1" i:type="Point"><X>1</X><Y>2</Y></a><b z:Ref="1" i:nil="true"/>',
    [
      ['a', at],
      ['b', at],
    ],
  ],
  ['<e><Key>port</Key><Value i:type="x:int">80</Value></e>', [['port', 80]]],
  ['<e><Key i:type="x:string">gap</Key><Value i:nil="true"/></e>', [['gap', null]]],
  ['<e><Key i:type="x:int">5</Key><Value>untyped</Value></e>', [['Key', 5]]],
  [
    '<a i:type="q:char">65</a><b i:type="z:char">66</b><c type="System.Char">7</c>',
    [
      ['a', 'A'],
      ['b', 'B'],
      ['c', '7'],
    ],
  ],
  [
    '<a type="string" nil="true"/><b type="integer" nil="nil"></b><c nil="true"/>',
    [
      ['a', null],
      ['b', null],
      ['c', null],
    ],
  ],
  ['<a type="string" nil="false"/>', [['a', '']]],
  ['<phones type="array"/><faxes type="array">\n</faxes><a i:type="ArrayOfString"/>', []],
  [
    '<int name="page" value="5"/><string name="who">Ada</string><long name="at" value="9"/><null name="gap"/><set name="none"/>',
    [
      ['page', 5],
      ['who', 'Ada'],
      ['at', 9n],
      ['gap', null],
    ],
  ],
  ['<ArrayOfInt><int>1</int></ArrayOfInt>', [['ArrayOfInt', [1]]]],
  ['', []],
])('%s is read', (xml, expected) => expect(read(xml)).toEqual(expected));

test.each([
  ['<p i:type="Point"><X>1</X></p>', /field "y".*no such child/],
  ['<p i:type="Point"><X>1</X><Y>2</Y><Z>3</Z></p>', /field "Z".*extra: 'drop'/],
  ['<p i:type="Point"><X>1</X><X>1</X><Y>2</Y></p>', /field "X".*several/],
  ['<a i:type="ArrayOfInt"><int>1</int><int>x</int></a>', /field "1"/],
  ['<p i:type="Circle"><R>1</R></p>', /none declares its type/],
  ['<b z:Ref="1" i:nil="true"/>', /refers to the id "1"/],
  ['<a z:Id="1">x</a><b z:Ref="1" i:nil="true"/>', /refers to "a"/],
  ['<a i:type="q:char">A</a>', /character code/],
  ['<name>Ada</name><id>7</id>', /none declares its type/],
  ['<add key="a" value="1"/>', /none declares its type/],
  ['<row a="1"/>', /none declares its type/],
  ['<int name="a" value="5"/><colour name="b">red</colour>', /"colour" of "red" is unknown/],
])('%s is refused', (xml, message) => expect(() => read(xml)).toThrow(message));

test.for([
  ['invoice.xml', 16, 46040, 7],
  ['stories.xml', 56, 79177293, 43],
])('the Rails sample %s reads whole', ([name, count, total, dates], context) => {
  const chain = parseXml(scalars, readFileSync(sample(context, `xml/${name}`)));
  const ints = Array.from(chain.values('I'), ({ value }) => value);
  expect([ints.length, ints.reduce((a, b) => a + b), chain.counts().D]).toEqual([
    count,
    total,
    dates,
  ]);
});

describe('a record loses nothing', () => {
  const { record, list, int, optional, string } = kind;
  const valueOf = (own, inside, attributes = '') =>
    parseXml({ own }, `<r type="own" ${attributes}>${inside}</r>`).head.value.value;
  const points = record({ pt: list(record({ x: int })) });

  test.each([
    [points, '<pt x="1"/>', { pt: [{ x: 1 }] }],
    [points, '<pt><x>1</x></pt>', { pt: [{ x: 1 }] }],
    [points, '<pt><item x="1"/></pt>', { pt: [{ x: 1 }] }],
    [record({ pt: list(record({ count: int })) }), '<pt count="0"/>', { pt: [] }],
    [points, '<pt><x><x>1</x></x></pt>', { pt: [{ x: 1 }] }],
    [
      record({ line: list(record({ sku: optional(string), at: optional(record({ x: int })) })) }),
      '<line sku="A"><at x="1"/></line>',
      { line: [{ sku: 'A', at: { x: 1 } }] },
    ],
    [
      record({ title: optional(string), text: optional(string) }),
      '<text name="title">T</text>',
      { title: 'T', text: null },
    ],
    [record({ pt: list(int) }), '<pt value="1"/>', { pt: [1] }],
    [
      record({ author: optional(record({ name: string })) }, { extra: 'drop' }),
      '<author name="Ada"/>',
      { author: { name: 'Ada' } },
    ],
  ])('of its only child (row %#)', (own, inside, expected) => {
    expect(valueOf(own, inside)).toEqual(expected);
  });

  test('and refuses a further attribute if it is told to', () => {
    const own = record({ x: int }, { extra: 'refuse' });
    expect(valueOf(own, '', 'name="a" x="1"')).toEqual({ x: 1 });
    expect(() => valueOf(own, '', 'x="1" z="2"')).toThrow(/field "z"/);
  });

  test('nor is the mapping of one to a schema ignored', () => {
    const kinds = { point: kind.pattern({ X: 1 }), int };
    const text = '<p type="Point"><X type="int">1</X></p>';
    expect(() => parseXml(kinds, text, { types: { Point: 'point' } })).toThrow(/kind.record/);
  });
});

describe('references inside records and lists', () => {
  const xml = (body) =>
    `<r xmlns:z="http://schemas.microsoft.com/2003/10/Serialization/">${body}</r>`;
  const kinds = { all: kind.list(kind.record({ n: kind.int })) };

  test('two items may refer to one value', () => {
    const text = xml('<a type="all"><b z:Id="1"><n>7</n></b><b z:Ref="1"/><b z:Ref="1"/></a>');
    expect(parseXml(kinds, text).head.value.value).toEqual([{ n: 7 }, { n: 7 }, { n: 7 }]);
  });

  test('an item that refers to nothing is an error', () => {
    expect(() => parseXml(kinds, xml('<a type="all"><b z:Ref="1"/></a>'))).toThrow('the id "1"');
  });

  test('a value that holds itself is an error', () => {
    let all = kind.int;
    for (let level = 0; level < 300; level++) all = kind.list(all);
    const text = xml('<a type="all" z:Id="1"><b z:Ref="1"/></a>');
    expect(() => parseXml({ all }, text)).toThrow('references nest more than 256 deep');
  });
});
