import { expect, test } from 'vitest';
import { addSkip, MOST_SKIPS, Skip, TOO_MANY } from '../../src/chain/origin.js';

test('an endless run of bad records takes no more memory past the limit', () => {
  const skips = [];
  for (let n = 0; n < 2 * MOST_SKIPS; n++) addSkip(skips, new Skip([n % 2 ? 'a' : 'b']));
  expect([skips.length, skips.findIndex(({ skip }) => skip === TOO_MANY)]).toEqual([
    MOST_SKIPS + 1,
    MOST_SKIPS,
  ]);
});
