// How this run of the tests differs from `npm test`. See vitest.config.ts.
import { test } from 'vitest';

export const IS_LONG = process.env.TEST_MODE === 'long';
export const IS_GENERAL = process.env.TEST_PROJECT === 'general';

/** A test that has no short form. */
export const longTest = test.runIf(IS_LONG);

/** How often a property is tried. `npm test` takes a fifth of these cases. */
export const runs = (count) => Number(process.env.RUNS ?? (IS_LONG ? count : count / 5));
