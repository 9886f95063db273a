import { expect, test } from 'vitest';
import { parseCsv } from '../../src/formats/csv/index.js';
import { kind, sequence } from '../../src/index.js';

const kinds = { a: kind.int, b: kind.int, c: kind.int, d: kind.int };
const pair = sequence(kinds, () => ({ a: 'a', b: 'b' }));
const rows = (text) => parseCsv(kinds, text.replaceAll(' ', '\n'), { onError() {} });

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
