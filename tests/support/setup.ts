import fc from 'fast-check';
import { afterEach, expect } from 'vitest';
import { generator } from '../../src/helpers/generate.js';
import { evaluate } from '../../src/helpers/evaluate.js';
import { IS_GENERAL, runs } from './mode.js';

// SEED and RUNS explore further than the fixed run does.
fc.configureGlobal({
  seed: Number(process.env.SEED ?? 73),
  numRuns: runs(300),
});

// Code is generated at the first use, so that every test meets it.
const failures = [];
generator.warmUp = 0;
generator.evaluate = (body, values) => {
  if (IS_GENERAL) throw new EvalError('forbidden');
  try {
    return evaluate(body, values);
  } catch (error) {
    // The library would go on in the general path, and so hide this.
    failures.push(`${error} in ${body}`);
    throw error;
  }
};
afterEach(() => expect(failures.splice(0)).toEqual([]));
