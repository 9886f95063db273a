// Wrong arguments, as JavaScript can pass them, are refused with their name.
import { expect, test } from 'vitest';
import { parseCsv } from '../src/formats/csv/index.js';
import { parseXml } from '../src/formats/xml/index.js';
import { Dictionary, kind, matcher, sequence } from '../src/index.js';
import { thrownBy } from './support/helpers.js';

const kinds = { n: kind.int };
const one = sequence(kinds, () => ({ n: 'n' }));
const looped = {};
looped.inner = looped;

test.each([
  ['Dictionary.from', () => Dictionary.from(kinds, 7)],
  ['pick', () => new Dictionary(kinds).pick(['n'])],
  ['name', () => new Dictionary(kinds).key(7, 'n')],
  ['columns: expected an object', () => parseCsv(kinds, '', { header: true, columns: ['n'] })],
  ['columns: expected one of', () => parseCsv(kinds, '', { header: true, columns: { N: 'm' } })],
  ['layouts', () => parseCsv(kinds, '', { layouts: [] })],
  ['types', () => parseXml(kinds, '<a/>', { types: ['n'] })],
  ['.run()', () => matcher(kinds, (m) => m.run())],
  ['does not hold itself', () => sequence(kinds, () => looped)],
  ['many, min', () => sequence(kinds, (s) => s.many('n', { min: Infinity }))],
  ['ignore', () => one.each([], { ignore: 'n' })],
  ['stream', () => one.stream(7)],
  ['within', () => one.each([], { within: {} })],
])('%s', (words, call) => {
  expect(thrownBy(call)).toMatchObject({ code: 'USAGE', message: expect.stringContaining(words) });
});
