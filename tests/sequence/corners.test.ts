import { expect, test } from 'vitest';
import { parseCsv } from '../../src/formats/csv/index.js';
import { streamJsonLines } from '../../src/formats/jsonl/index.js';
import { kind, sequence } from '../../src/index.js';
import { gather } from '../support/helpers.js';

const kinds = { a: kind.int, b: kind.int, c: kind.int, d: kind.int };
const pair = sequence(kinds, () => ({ a: 'a', b: 'b' }));
const rows = (text) => parseCsv(kinds, text.replaceAll(' ', '\n'), { onError() {} });

test('a packet straight from a reader gives its nodes and its line', async () => {
  const packet = '[{"a":1},{"b":2}]\n';
  const groups = (text) => gather(pair.stream(streamJsonLines(kinds, text, { tagKeys: true })));
  expect(await groups(packet)).toEqual([{ a: 1, b: 2 }]);
  await expect(groups(`${packet}[{"a":1},{"a":2}]\n`)).rejects.toMatchObject({ line: 2 });
});

test.each([
  ['a,1 b,x b,2', { onSkip: 'break' }],
  ['a,1 c,x b,2', { onSkip: 'break', ignore: ['c'] }],
  ['a,1 a,x b,2', {}],
])('without onError, the skipped record in %s throws with %j', (text, options) => {
  expect(() => [...pair.each(rows(text), options)]).toThrow('bad record');
});

test('a sequence that may be empty is a field of anyOrder like any other', () => {
  const inner = sequence(kinds, (s) => ({ all: s.many('b') }));
  const shape = sequence(kinds, (s) => s.anyOrder({ a: 'a', inner }));
  expect(shape.parse(rows('a,1'))).toEqual({ a: 1, inner: { all: [] } });
});

test('the fields around the groups of a file may come in any order', () => {
  const file = sequence(kinds, (s) => s.anyOrder({ pairs: s.many(pair), c: 'c' }));
  expect([...pair.each(rows('a,1 b,2 c,0 a,3 b,4'), { within: file })]).toHaveLength(2);
});

test('a file that lacks its header gives one error, and its groups', () => {
  const file = sequence(kinds, (s) => ({ c: 'c', pairs: s.many(pair, { min: 1 }), d: 'd' }));
  const errors = [];
  const groups = [
    ...pair.each(rows('a,1 b,2 d,0'), { within: file, onError: (one) => errors.push(one) }),
  ];
  expect([groups, errors.length]).toEqual([[{ a: 1, b: 2 }], 1]);
});

test.each([
  [7, 'an object with the fields'],
  [{ one: 7, all: [] }, 'field "one": expected { tag, value }'],
  [{ one: { tag: 'a', value: 1 }, all: 7 }, 'field "all": expected an array'],
  [{ one: { tag: 'a', value: 1 }, all: [1, 2] }, 'a length of at most 1'],
])('toChain refuses %j', (value, words) => {
  const shape = sequence(kinds, (s) => ({ one: s.oneOf('a', 'b'), all: s.many('c', { max: 1 }) }));
  expect(() => shape.toChain(value)).toThrow(words);
});
