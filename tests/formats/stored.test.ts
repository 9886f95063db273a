// Users have stored files like these. They must open in every release, so never edit a fixture.
import { readFileSync } from 'node:fs';
import { P } from 'ts-pattern';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { parseCsv } from '../../src/formats/csv/index.js';
import { parseJsonLines } from '../../src/formats/jsonl/index.js';
import { parseXml } from '../../src/formats/xml/index.js';
import { Dictionary, kind } from '../../src/index.js';
import { awkwardEntries, awkwardKinds } from '../support/awkward.js';
import { pairs } from '../support/helpers.js';
import { everyKind } from '../support/values.js';

const stored = (ending) =>
  readFileSync(new URL(`../fixtures/version-1.${ending}`, import.meta.url));

test('JSON Lines of version 1 open, with every kind', () => {
  const kinds = {
    ...kind,
    oneOf: kind.oneOf('A', 7),
    optional: kind.optional(kind.int),
    list: kind.list(kind.bigint),
    record: kind.record({ level: kind.float }),
    pattern: kind.pattern([P.number, P.string]),
    schema: kind.schema(z.object({ id: z.number() })),
    instanceOf: kind.instanceOf(URL, { encode: String, decode: (json) => new URL(json) }),
    custom: kind.custom({ is: (x) => x instanceof Set, decode: (json) => new Set(json) }),
  };
  const chain = parseJsonLines(kinds, stored('jsonl'));
  expect(Object.values(chain.counts())).not.toContain(0);
  // prettier-ignore
  expect(Array.from(chain, ({ value }) => value)).toEqual([
    73, -0, 21.5, NaN, Infinity, -Infinity, -0, -123456789012345678901234567890n, 'é\n\ud800',
    false, null, new Date(Date.UTC(2026, 3, 3, 12, 30, 0, 1)), Uint8Array.of(0, 255), 7, null,
    [1n, 2n], { level: NaN }, [1, 'a'], { id: 1 }, new URL('https://example.org/'), new Set([1, 2]),
  ]);
});

test('CSV of version 1 opens', () => {
  expect(pairs(parseCsv(everyKind, stored('csv')))).toEqual([
    ['float', -0],
    ['string', '=1+1'],
    ['string', "'=1+1"],
    ['words', ['a', '']],
    ['note', { who: 'a,"b"', count: null, text: '' }],
    ['rows', [{ at: new Date(0), id: 1n, levels: [NaN], blob: Uint8Array.of(0, 255) }]],
  ]);
});

test('XML of version 1 opens', () => {
  expect(pairs(parseXml(everyKind, stored('xml')))).toEqual([
    ['string', { name: 'a"b', value: '<\r\n' }],
    ['maybe', { name: 'gap', value: null }],
    ['words', { name: 'words', value: ['a'] }],
  ]);
});

test('a dictionary of version 1 opens', () => {
  expect([...Dictionary.fromJSON(everyKind, JSON.parse(stored('dictionary.json')))]).toEqual([
    ['ratio', { tag: 'float', value: 1 }],
    ['since', { tag: 'date', value: new Date(0) }],
  ]);
});

test.each([
  ['csv', parseCsv, {}],
  ['semicolons.csv', parseCsv, {}],
  ['commas.csv', parseCsv, { decimal: ',' }],
  ['jsonl', parseJsonLines, {}],
])(
  'text that looks like a number or date stays text in %s of version 1',
  (name, parse, options) => {
    expect(parse(awkwardKinds, stored(`awkward.${name}`), options).toArray()).toEqual(
      awkwardEntries,
    );
  },
);

test('text that looks like a number or date stays text in XML of version 1', () => {
  const named = parseXml(awkwardKinds, stored('awkward.xml')).toArray();
  expect(named.map(({ tag, value }) => ({ tag, value: value.value }))).toEqual(awkwardEntries);
  expect(named.slice(0, 3).map(({ value }) => value.name)).toEqual(['Key', 'Value', 'n2']);
});

test('CSV of version 1 opens when its first value starts as a zip archive does', () => {
  const chain = parseCsv({ string: kind.string }, stored('signature.csv'), { tagColumn: 1 });
  expect([...chain.values('string')]).toEqual(['PK\x03\x04', 'b']);
});
