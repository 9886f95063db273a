import { expect, test } from 'vitest';
import { parseXml } from '../../src/formats/xml/index.js';
import { kind } from '../../src/index.js';
import { runNode } from '../support/helpers.js';
import { longTest } from '../support/mode.js';

const kinds = { int: kind.int, string: kind.string };

/** Reads `count` entries in a process with a small heap. `entry` is a template of the number `i`. */
function readWithin(megabytes, count, entry) {
  const script = `
    import { kind } from 'tagchain';
    import { parseXml } from 'tagchain/xml';
    const kinds = { int: kind.int, string: kind.string, point: kind.record({ x: kind.int }) };
    const bytes = Buffer.alloc(${count} * 100);
    let length = bytes.write('<r>');
    for (let i = 0; i < ${count}; i++) length += bytes.write(\`${entry}\\n\`, length);
    length += bytes.write('</r>', length);
    let errors = 0;
    gc();
    const before = process.memoryUsage().heapUsed;
    const chain = parseXml(kinds, bytes.subarray(0, length), { onError: () => errors++ });
    gc();
    const kept = process.memoryUsage().heapUsed - before;
    console.log(JSON.stringify({ size: chain.size, errors, kept }));`;
  const flags = [`--max-old-space-size=${megabytes}`, '--expose-gc', '--input-type=module'];
  const { stdout, stderr } = runNode(...flags, '-e', script);
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

longTest('500,000 entries are read under a heap of 256 MB', () => {
  const entry = '<e name="key${i}" type="int">${i}</e>';
  expect(readWithin(256, 500_000, entry)).toMatchObject({ size: 500_000, errors: 0 });
});

longTest.each([
  ['<int name="key${i}" value="${i}"/>', 100_000, 0],
  ['<e><Key>k${i}</Key><Value type="int">${i}</Value></e>', 100_000, 0],
  ['<p type="point"><x>${i}</x></p>', 100_000, 0],
  ['<a/><a/><a/><a/><a/><a/>', 0, 0],
  ['<e name="key${i}" type="int">bad</e>', 0, 100_000],
])('100,000 of %s are read under a heap of 48 MB', (entry, size, errors) => {
  expect(readWithin(48, 100_000, entry)).toMatchObject({ size, errors });
});

longTest('the names and strings that are kept do not keep the document', () => {
  const value = '<s name="the long name of ${i}" type="string">the long text of ${i}</s>';
  const entry = `\${i % 200 ? '<u>' + 'x'.repeat(80) + '</u>' : \`${value}\`}`;
  const { size, kept } = readWithin(256, 100_000, entry);
  expect(size).toBe(500);
  expect(kept).toBeLessThan(2_000_000);
});

test('a document past maxBytes is refused, even with onError', () => {
  const xml = '<a type="string">€</a>';
  for (const input of [xml, Buffer.from(xml)]) {
    expect(parseXml(kinds, input, { maxBytes: 24 }).size).toBe(1);
    expect(() => parseXml(kinds, input, { maxBytes: 23, onError() {} })).toThrow(
      /longer than 23 bytes.*raise maxBytes/,
    );
  }
  expect(parseXml(kinds, xml, { maxBytes: Infinity }).size).toBe(1);
  expect(() => parseXml(kinds, xml, { maxBytes: 0 })).toThrow(/maxBytes: expected/);
  expect(() => parseXml(kinds, new Uint8Array(2 ** 28 + 1))).toThrow(/longer than 268435456/);
});

test('keys stand before what their values contain, at any depth', () => {
  const pair = (key, inner) => `<e><Key type="int">${key}</Key><Value>${inner}</Value></e>`;
  const xml = pair(1, pair(2, '<a type="int">3</a>') + pair(4, '<b/>'));
  expect(Array.from(parseXml(kinds, xml), ({ value }) => value.value)).toEqual([1, 2, 3, 4]);
});
