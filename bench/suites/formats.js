import * as devalue from 'devalue';
import Papa from 'papaparse';
import superjson from 'superjson';
import { parseCsv } from '../../dist/csv.js';
import { kind } from '../../dist/index.js';
import { formatJsonLines, parseJsonLines } from '../../dist/jsonl.js';
import { chainOf, entries, kinds, randomEntries, total } from '../data.js';

const lineByLine = (codec) => (size) => {
  const all = entries(size);
  const run = () =>
    all
      .map((entry) => codec.stringify(entry))
      .join('\n')
      .split('\n')
      .map((line) => codec.parse(line));
  return { run, answer: total, expected: total(all) };
};

function jsonLines(size) {
  const chain = chainOf(entries(size));
  return {
    run: () => parseJsonLines(kinds, formatJsonLines(chain)),
    answer: total,
    expected: total(chain),
  };
}

const rowKinds = {
  reading: kind.record({ level: kind.float, sensor: kind.string, count: kind.int }),
  series: kind.record({ levels: kind.list(kind.float), unit: kind.string }),
  event: kind.record({ level: kind.float, open: kind.boolean, note: kind.optional(kind.string) }),
  level: kind.float,
};

/** Rows of unequal length, and the sum of the first number of each. */
function csv(size, quote) {
  const rows = randomEntries(size, {
    reading: (n) => [n + 0.5, `${quote}hall${quote}`, n],
    series: (n) => [n + 0.25, 18.023, 19.15, 17.592, n, `${quote}kWh${quote}`],
    event: (n) => [n, true, `${quote}door opened${quote}`],
    level: (n) => [n + 0.75],
  });
  const text = rows.map(({ tag, value }) => `${tag},${value}`).join('\n');
  return { text, expected: rows.reduce((sum, { value }) => sum + value[0], 0) };
}

const csvContenders = (quote) => ({
  tagchain(size) {
    const { text, expected } = csv(size, quote);
    const answer = (chain) =>
      chain.reduce((sum, { value }) => sum + (value.level ?? value.levels?.[0] ?? value), 0);
    return { run: () => parseCsv(rowKinds, text), answer, expected };
  },
  'Papa Parse'(size) {
    const { text, expected } = csv(size, quote);
    const answer = ({ data }) => data.reduce((sum, row) => sum + Number(row[1]), 0);
    return { run: () => Papa.parse(text, { delimiter: ',', newline: '\n' }), answer, expected };
  },
});

export default [
  {
    title: 'JSON Lines round trip',
    contenders: {
      tagchain: jsonLines,
      'bare JSON': lineByLine(JSON),
      devalue: lineByLine(devalue),
      superjson: lineByLine(superjson),
    },
    limits: { 'bare JSON': 1.3, devalue: 0.5, superjson: 0.5 },
  },
  { title: 'parseCsv', contenders: csvContenders(''), limits: { 'Papa Parse': 2 } },
  { title: 'parseCsv, text quoted', contenders: csvContenders('"'), limits: { 'Papa Parse': 2 } },
];
