import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseCsv } from '../../../src/formats/csv/index.js';
import { kind } from '../../../src/index.js';
import { runs } from '../../support/mode.js';

const { record, optional, int, float, string } = kind;
const a = record({ x: optional(float), y: string });
const kinds = {
  a,
  b: record({ y: optional(string), x: optional(int) }),
  c: record({ x: kind.oneOf('a', 1, 1.234), y: optional(kind.bigint) }),
};
const cell = fc.constantFrom(
  'a',
  'b',
  'c',
  'x',
  'y',
  'tag',
  '',
  ' ',
  '1',
  '-0',
  ' 2',
  '.5',
  '1.',
  '1.234',
  '2,5',
  '$3',
  '€4',
  '"a"',
  ' " 1" ',
  '"1.234"',
  '"a""b"',
  '"a,;"',
  'a"',
  '""',
  "'=",
);

// With `prepare`, every row takes the general path.
test('a plain row gives just what the general reader makes of it', () => {
  const rows = fc.array(
    fc.tuple(fc.constantFrom('a', 'b', 'c', 'x', '', '"a"'), fc.array(cell, { maxLength: 3 })),
    { maxLength: 12, size: 'max' },
  );
  const layouts = fc.constantFrom({}, { b: { keepTag: true } });
  const forms = fc.constantFrom(
    [kinds, { tagColumn: 0 }],
    [kinds, { tagColumn: 1 }],
    [kinds, { quotes: false }],
    [kinds, { tagColumn: 3 }],
    [kinds, { header: true }],
    [{ a }, { header: true, layouts: {} }],
  );
  fc.assert(
    fc.property(
      rows,
      forms,
      layouts,
      fc.constantFrom(',', ';'),
      (all, [own, form], layouts, delimiter) => {
        const lines = all.map(([tag, cells]) => cells.toSpliced(form.tagColumn ?? 0, 0, tag));
        const text = [['tag', 'x', 'y'], ...lines].map((cells) => cells.join(delimiter)).join('\n');
        function read(prepare) {
          const errors = [];
          const options = {
            layouts,
            ...form,
            delimiter,
            prepare,
            onError: ({ message }) => errors.push(message),
          };
          return [parseCsv(own, text, options).toArray(), errors];
        }
        expect(read()).toEqual(read((row) => row));
      },
    ),
    { numRuns: runs(2000) },
  );
});
