import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { formatCsv } from '../../../src/formats/csv/index.js';
import { RowReader } from '../../../src/formats/csv/read/reader.js';
import { NEVER_SAFE } from '../../../src/formats/csv/write/risks.js';
import { RowWriter } from '../../../src/formats/csv/write/writer.js';
import { Chain, kind } from '../../../src/index.js';
import { tableOf } from '../../../src/kind/table.js';
import { tablesAndRows, writerOptions } from '../../support/tables.js';
import { runs } from '../../support/mode.js';

test('the writer gives and refuses just what one that reads every row back does', () => {
  const outcomes = new Set();
  fc.assert(
    fc.property(
      tablesAndRows(kind),
      writerOptions,
      fc.boolean(),
      ({ kinds, entries }, chosen, header) => {
        const nodes = [...Chain.from(kinds, entries)];
        function written(risks) {
          const writer = new RowWriter(tableOf(kinds), { ...chosen, header }, risks);
          const rows = nodes.map((node) => writer.write(node));
          const refused = rows.findIndex((row) => typeof row !== 'string');
          outcomes.add(refused < 0);
          return refused < 0 ? rows : [refused, rows[refused].describe()];
        }
        expect(written()).toEqual(written((layouts) => layouts.map(() => NEVER_SAFE)));
      },
    ),
    { numRuns: runs(3000) },
  );
  expect(outcomes.size).toBe(2);
});

test('of plain records, only the first is read back', () => {
  const read = vi.spyOn(RowReader.prototype, 'read');
  const values = [1, 2, 3].map((n) => ({ n, text: '=a,"b"', at: new Date(n) }));
  formatCsv(
    new Chain({ r: kind.record({ n: kind.int, text: kind.string, at: kind.date }) }).add(...values),
  );
  expect(read).toHaveBeenCalledOnce();
});
