import { expect, test } from 'vitest';
import { parseCsv } from '../../../src/formats/csv/index.js';
import { kind } from '../../../src/index.js';

const kinds = {
  f: kind.float,
  i: kind.int,
  d: kind.date,
  two: kind.record({ a: kind.float, b: kind.float }),
  run: kind.record({ levels: kind.list(kind.float), note: kind.optional(kind.string) }),
};
const read = (input, options) => Array.from(parseCsv(kinds, input, options), ({ value }) => value);

test.each([
  ['f,(7.125)\nf,7.125-\nf,$420.10\nf,-$694.48', [-7.125, -7.125, 420.1, -694.48]],
  ['f,$-5\nf,($5.50)\nf,$ (5)\nf,"$1,234.50"\nf,3', [-5, -5.5, -5, 1234.5, 3]],
  ['f;12,50 €\nf;€ 1.234,50\nf;1 234,50-', [12.5, 1234.5, -1234.5]],
  ['f;12,50 kr\ni;CHF 12\ni;(12)', [12.5, 12, -12]],
  ['f;1.200 €', [1200], { decimal: ',' }],
  ['two,$1,€2', [{ a: 1, b: 2 }]],
  ['run,1,2,(12)', [{ levels: [1, 2], note: '(12)' }]],
  ['run,1,(2),3-,kWh', [{ levels: [1, -2, -3], note: 'kWh' }]],
])('%j is read', (input, values, options) => expect(read(input, options)).toEqual(values));

test.each([
  ['f,$1\nf,€2', /^line 2.*in €, but this field has had \$/],
  ['f,US$1\nf,A$2', /^line 2/],
  ['f,$1€', /in €/],
  ['run,$1,€2,kWh', /levels.1.*in €/],
  ['f;1.200 €', /Pass decimal/],
  ...['(-5)', '(5', '5)', '$', '50¢', '12 KWH', '$$5', '5%'].map((cell) => [
    `f,${cell}`,
    /expected a number/,
  ]),
  ['d,02.05.2026\nd,04.25.2026', /^line 2.*earlier date was read as DMY.*dateOrder/],
  ['d,25.04.2026\nd,04.25.2026\nd,02.05.2026', /^line 3.*dateOrder/],
])('%j is refused', (input, message) => expect(() => read(input)).toThrow(message));

test.each([
  ['d,02.05.2026', '2026-05-02'],
  ['d,2. 5. 2026 7:05', '2026-05-02T07:05Z'],
  ['d,02.05.2026', '2026-02-05', { dateOrder: 'MDY' }],
  ['d,04.25.2026\nd,02.05.2026', '2026-02-05'],
  ['d,04/25/2026\nd,02.05.2026', '2026-02-05'],
  ['d,"April 25, 2026"\nd,02.05.2026', '2026-05-02'],
  ['d;2021-01-27, 13:31:38', '2021-01-27T13:31:38Z'],
  ['d;2021/1/27, 1:31 PM', '2021-01-27T13:31Z'],
])('the last date of %j is %s', (input, iso, options) => {
  expect(read(input, options).at(-1)).toEqual(new Date(iso));
});

test.each(['CHF 12.-', '12.-', '12,- €'])('the price %s is not taken for a debit', (cell) => {
  expect(() => parseCsv({ a: kind.float }, `a;${cell}`)).toThrow(/expected a number/);
});
