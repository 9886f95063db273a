import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatCsv, parseCsv } from '../../../src/formats/csv/index.js';
import { Chain, kind, KindError } from '../../../src/index.js';
import { runs } from '../../support/mode.js';

const { record, list, optional, int, string } = kind;

// prettier-ignore
const PIECES = [
  'a', 'b', '1', 'tag', 'TAG', 'value', 'sep=', 'sep=;', 'PK\x03\x04', '%PDF-1.4', 'BZh91AY&SY',
  '\0', '\0a\0', '\ufeff', 'ÿþ', '"', "'", '#', '=', ' ', ',', ';', '|', '\t', '\n', '\r',
];
const text = fc.array(fc.constantFrom(...PIECES), { maxLength: 3 }).map((parts) => parts.join(''));

const shape = fc.oneof(
  fc.constantFrom([string, text], [kind.null, fc.constant(null)], [list(int), fc.constant([])]),
  fc.constant([list(string), fc.array(text, { maxLength: 2 })]),
  fc
    .uniqueArray(text, { minLength: 1, maxLength: 2 })
    .map((names) => [
      record(Object.fromEntries(names.map((name, at) => [name, at ? optional(string) : string]))),
      fc.record(Object.fromEntries(names.map((name) => [name, text])), { noNullPrototype: true }),
    ]),
);

const chains = fc
  .uniqueArray(fc.tuple(text, shape), { minLength: 1, maxLength: 2, selector: ([tag]) => tag })
  .chain((slots) => {
    const kinds = Object.fromEntries(slots.map(([tag, [own]]) => [tag, own]));
    const entries = slots.map(([tag, [, value]]) => fc.record({ tag: fc.constant(tag), value }));
    return fc
      .array(fc.oneof(...entries), { maxLength: 3 })
      .map((all) => ({ kinds, all: all.map((entry) => ({ ...entry })) }));
  });

const options = fc.record(
  {
    header: fc.boolean(),
    quotes: fc.constant(false),
    finalBreak: fc.constant(true),
    delimiter: fc.constantFrom(',', ';', '\t', '=', '\0'),
    comment: fc.constantFrom('#', '"', 'a,', 't'),
    tagColumn: fc.nat(1),
    escapeFormulas: fc.boolean(),
  },
  { requiredKeys: [], noNullPrototype: true },
);

test('awkward tags, names and values are refused, or come back from text and from bytes', () => {
  let written = 0;
  fc.assert(
    fc.property(chains, options, ({ kinds, all }, chosen) => {
      let file;
      try {
        file = formatCsv(Chain.from(kinds, all), chosen);
      } catch (error) {
        return void expect(error).toBeInstanceOf(KindError);
      }
      written++;
      expect(parseCsv(kinds, file, chosen).toArray()).toEqual(all);
      expect(parseCsv(kinds, Buffer.from(file), chosen).toArray()).toEqual(all);
    }),
    { numRuns: runs(3000) },
  );
  expect(written).toBeGreaterThan(runs(3000) / 3);
});

const twice = (tag) => new Chain({ [tag]: list(int) }).add([], []);

test('a row that would be taken for a sep line is refused', () => {
  expect(() => formatCsv(twice('sep=;'))).toThrow(/node 0.*skipped/);
});

test.each(['\0', 'a\0b\0', 'PK\x03\x04', '%PDF-1.4'])(
  'a file that starts with %j is refused, and written as the error says',
  (tag) => {
    const chain = twice(tag);
    expect(() => formatCsv(chain)).toThrow(/^node 0.*skipLines: 2/);
    const bytes = Buffer.from(formatCsv(chain, { skipLines: 2 }).repeat(20));
    expect(parseCsv(chain.kinds, bytes, { skipLines: 2 }).size).toBe(40);
  },
);
