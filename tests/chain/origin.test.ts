import fc from 'fast-check';
import { expect, test } from 'vitest';
import { addSkip, MOST_SKIPS, Origin, Skip, TOO_MANY } from '../../src/chain/origin.js';

test('an endless run of bad records takes no more memory past the limit', () => {
  const skips = [];
  for (let n = 0; n < 2 * MOST_SKIPS; n++) addSkip(skips, new Skip([n % 2 ? 'a' : 'b']));
  expect([skips.length, skips.findIndex(({ skip }) => skip === TOO_MANY)]).toEqual([
    MOST_SKIPS + 1,
    MOST_SKIPS,
  ]);
});

test('bad records of the same tags in a row are counted, and not listed', () => {
  const skips = [];
  for (const tag of 'aaab') addSkip(skips, new Skip([tag]));
  expect(skips.map(({ skip, count }) => `${skip.tags}${count}`)).toEqual(['a3', 'b1']);
});

test('the line of each node is the one that was noted, as in a plain array', () => {
  const strides = fc.array(fc.constantFrom(0, 1, 1, 1, 2, 7), { maxLength: 60, size: 'max' });
  const property = fc.property(strides, (all) => {
    let line = 1;
    const lines = all.map((stride) => (line += stride));
    const origin = new Origin();
    for (const one of lines) origin.add(one);
    expect([...lines, 0].map((_, at) => origin.lineAt(at))).toEqual([...lines, undefined]);
  });
  fc.assert(property);
});
