import { expect, test } from 'vitest';
import { z } from 'zod';
import { parseJson } from '../../../src/formats/jsonl/index.js';
import { formatObjects, parseObjects } from '../../../src/formats/objects/index.js';
import { Chain, kind } from '../../../src/index.js';

const asOne = { tagOf: () => 'it' };

test('a kind with conversions is written through them, and a schema as it is', () => {
  const url = kind.instanceOf(URL, { encode: String, decode: (json) => new URL(json) });
  const chain = new Chain({ url, at: kind.schema(z.date()) }).add(new URL('a:b'), new Date(0));
  expect(formatObjects(chain, { tagKeys: true })).toEqual([{ url: 'a:b' }, { at: new Date(0) }]);
});

test.each([
  [kind.list(kind.int), [], 'an array'],
  [kind.record({}), {}, 'an object'],
  [kind.chain(() => none), new Chain({}), 'a chain'],
])('a field that was changed is not written (row %#)', (own, part, expected) => {
  const chain = new Chain({ r: kind.record({ part: own }) }).add({ part });
  chain.head.value.part = 7;
  expect(() => formatObjects(chain)).toThrow(`field "part" of "r": expected ${expected}`);
});
const none = {};

test.each([
  [7, { ...asOne, valueField: 'v' }, 'an object with the key "v"'],
  [new Map([[{}, 1]]), asOne, 'is no name'],
  [[7, 8, { it: {} }], { tagKeys: true }, 'entry 0'],
])('the item %o is refused', (item, options, words) => {
  expect(() => parseObjects({ it: kind.record({}) }, [item], options)).toThrow(words);
});

test.each([
  ['kind.string', kind.string],
  ['kind.date', kind.date],
  ['kind.list', kind.list(kind.int)],
  ['kind.chain', kind.chain(() => none)],
])('a long number is no value of %s', (_, it) => {
  expect(() => parseJson({ it }, '{"tag":"it","value":20260101120000000}')).toThrow(
    'tag "it": expected',
  );
});
