import { expect, test } from 'vitest';
import { runExample, sample } from '../support/helpers.js';

test('the settings example reads keys and defaults, and folds the numbers', () => {
  expect(runExample('settings.ts').stdout).toBe(
    'example.org:80, serial 02082017\ntimeouts add up to 4.5 s\n',
  );
});

test.for([
  ['gps.log', 'first altitude 234.7 m\n10 fixes; 0 soundings that total 0.0 m\n'],
  ['sounder.log', '0 fixes; 122 soundings that total 282.8 m\n'],
])('the NMEA example sums up %s', ([name, output], context) => {
  expect(runExample('nmea.ts', sample(context, `nmea/${name}`)).stdout).toBe(output);
});
