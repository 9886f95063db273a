import { expect, test } from 'vitest';
import { z } from 'zod';
import { formatObjects } from '../../../src/formats/objects/index.js';
import { Chain, kind } from '../../../src/index.js';

const none = {};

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
