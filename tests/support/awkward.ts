// The values in tests/fixtures/version-1.awkward.*, which a wider spelling could take for others.
import { P } from 'ts-pattern';
import { z } from 'zod';
import { kind } from '../../src/index.js';

const { record, list, optional, int, float, string, date } = kind;

export const awkwardKinds = {
  run: record({ levels: list(float), note: optional(string) }),
  counts: record({ counts: list(int), unit: string, note: optional(string) }),
  days: record({ days: list(date), note: optional(string) }),
  level: float,
  text: string,
  id: kind.bigint,
  code: kind.schema(z.string().regex(/^[\d.]+$/)),
  lenient: kind.schema(z.string().catch('none')),
  either: kind.pattern(P.union(P.string, P.number)),
  when: kind.schema(z.coerce.date()),
  flag: kind.schema(z.coerce.boolean()),
  amount: kind.schema(z.coerce.number()),
  char: string,
  array: list(string),
  Point: record({ value: int }),
};

const numbers = ['(12)', '(7.125)', '7.125-', '$420.10', '-$694.48', '12,50 €', 'EUR 5', '5 kr'];
const texts = ['2021-01-27, 13:31:38', '02.05.2026', 'null', 'false', '1.200', '65', ...numbers];
const each = (tag, values) => values.map((value) => ({ tag, value }));

export const awkwardEntries = [
  ...each('run', [
    ...numbers.map((note) => ({ levels: [1, 2], note })),
    { levels: [], note: '(1)' },
  ]),
  ...each('counts', [{ counts: [1, 2], unit: '(3)', note: '$4' }]),
  ...each('days', [{ days: [new Date(0)], note: texts[0] }]),
  ...each('level', [1.2, 1.234, -7.125, 1e21]),
  ...each('text', texts),
  ...each('id', [1700000000123456789n]),
  ...each('code', ['007', '1.200']),
  ...each('lenient', texts),
  ...each('either', texts),
  ...each('when', [new Date(1)]),
  ...each('flag', [true]),
  ...each('amount', [0, 21.5]),
  ...each('char', ['65']),
  ...each('array', [[], ['a']]),
  ...each('Point', [{ value: 1 }]),
];
