import { expectTypeOf, test } from 'vitest';
import { parseCsv, type CsvOptions, type FullCsvOptions } from '../../../src/formats/csv/index.js';
import { kind, type Infer } from '../../../src/index.js';

const kinds = { count: kind.int };
type Values = Infer<typeof kinds>;

test('a program may read the column and the tags from its CsvOptions', () => {
  const tagOfRow = ({ tagColumn = 0, tags = {} }: CsvOptions<Values>, cells: string[]) => {
    const cell = cells[tagColumn] ?? '';
    return typeof tags === 'function' ? tags(cell) : tags[cell];
  };
  expectTypeOf(tagOfRow).returns.toEqualTypeOf<string | undefined>();
  expectTypeOf<CsvOptions<Values>>().toExtend<FullCsvOptions<Values>>();
});

test('FullCsvOptions has a named column and rows that are skipped', () => {
  const options: FullCsvOptions<Values> = {
    header: true,
    tagColumn: 'Type',
    tags: (cell, cells) => (cells.length > 1 ? cell : null),
  };
  expectTypeOf(parseCsv(kinds, '', options).first('count')?.value).toEqualTypeOf<
    number | undefined
  >();
});
