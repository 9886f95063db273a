// Files that the writers' options have written. They must open in every release: never edit one.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { formatCsv, parseCsv } from '../../src/formats/csv/index.js';
import { formatJsonLines, parseJsonLines } from '../../src/formats/jsonl/index.js';
import { Chain, kind } from '../../src/index.js';

const { record, list, optional, int, string } = kind;
const kinds = {
  run: record({ n: int, levels: list(optional(kind.float)), note: optional(string) }),
  sale: record({ id: kind.bigint, at: kind.date, '=sum': kind.float, note: string }),
  gaps: record({ counts: list(optional(int)) }),
  own: record({ code: string, ['__proto__']: int }),
  end: kind.null,
};
const entries = [
  { tag: 'run', value: { n: 3, levels: [1.2, NaN, null], note: '(12)' } },
  { tag: 'sale', value: { id: 2n ** 70n, at: new Date(1), '=sum': -0, note: '=a, "b",@c' } },
  { tag: 'gaps', value: { counts: [1, null, null] } },
  { tag: 'own', value: { code: 'own', ['__proto__']: 1 } },
  { tag: 'end', value: null },
];
const layouts = {
  run: { length: 'n' },
  sale: { rest: true },
  gaps: { keepEmpty: true },
  own: { keepTag: true },
};

test.each([
  ['header.csv', parseCsv, formatCsv, { header: true }],
  [
    'columns.csv',
    parseCsv,
    formatCsv,
    {
      header: true,
      tagColumn: 'Type',
      columns: { 'Sold; on': 'at' },
      delimiter: ';',
      decimal: ',',
    },
  ],
  ['layouts.csv', parseCsv, formatCsv, { layouts }],
  ['tag-field.jsonl', parseJsonLines, formatJsonLines, { tagField: 'type' }],
  ['value-field.jsonl', parseJsonLines, formatJsonLines, { tagField: 'event', valueField: 'data' }],
])('%s opens, and is what its options write', (name, parse, format, options) => {
  const stored = readFileSync(new URL(`../fixtures/version-1.${name}`, import.meta.url), 'utf8');
  expect(parse(kinds, stored, options).toArray()).toEqual(entries);
  expect(format(Chain.from(kinds, entries), options)).toBe(stored);
});
