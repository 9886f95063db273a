import fc from 'fast-check';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { splitRow } from '../../../src/formats/csv/split.js';
import { runs } from '../../support/mode.js';

const delimiters = fc.constantFrom(',', ';', '\t', '|');
const text = (...units) =>
  fc.string({ unit: fc.constantFrom(...units), maxLength: 12, size: 'max' });

test('the cells that Papa Parse writes are read', () => {
  const cells = fc.array(text(...'a1 ",;|\r\né😀'), { minLength: 1, maxLength: 5 });
  fc.assert(
    fc.property(cells, delimiters, fc.boolean(), (row, delimiter, quotes) => {
      expect(splitRow(Papa.unparse([row], { delimiter, quotes }), delimiter).cells).toEqual(row);
    }),
    { numRuns: runs(2000) },
  );
});

// Spaces are left out, as we trim them and Papa Parse does not.
test('any row gives the cells that Papa Parse finds, or the same flaw', () => {
  fc.assert(
    fc.property(text(...'a"",,;|'), delimiters, (row, delimiter) => {
      const { data, errors } = Papa.parse(row, { delimiter, newline: '\n' });
      const { cells, flaw } = splitRow(row, delimiter);
      expect(flaw).toBe({ MissingQuotes: 'open', InvalidQuotes: 'stray' }[errors[0]?.code]);
      if (!flaw) expect(cells).toEqual(data[0] ?? ['']);
    }),
    { numRuns: runs(5000) },
  );
});
