import { expect, test } from 'vitest';
import { runExample } from '../support/helpers.js';

test('the settings example reads keys and defaults, and folds the numbers', () => {
  expect(runExample('settings.ts').stdout).toBe(
    'example.org:80, serial 02082017\ntimeouts add up to 4.5 s\n',
  );
});
