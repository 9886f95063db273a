// Random kinds, with values that a CSV file can and cannot hold.
import fc from 'fast-check';
import { awkward } from './values.js';

const text = fc.oneof(
  fc.string({ unit: fc.constantFrom(...awkward), maxLength: 3 }),
  fc.constantFrom(
    'a',
    'kWh',
    '',
    '1',
    '2,5',
    '1,234',
    'null',
    'true',
    'tag',
    'f0',
    '(1)',
    '\ud800',
  ),
);

/** An object of kinds, and entries for it. */
export function tablesAndRows(kind) {
  const scalar = fc.constantFrom(
    [kind.int, fc.constantFrom(0, -0, 1, -1234, 2 ** 53 - 1)],
    [kind.float, fc.constantFrom(1.234, -21.5, 1e21, 1.5e-7, NaN, -Infinity, Infinity, 3)],
    [kind.bigint, fc.bigInt()],
    [kind.string, text],
    [kind.string, text],
    [kind.boolean, fc.boolean()],
    [kind.null, fc.constant(null)],
    [kind.bytes, fc.uint8Array({ maxLength: 2 })],
    [kind.oneOf('A', '', '-1', '1,5'), fc.constantFrom('A', '', '-1', '1,5')],
    [kind.oneOf('A', 1.234), fc.constantFrom('A', 1.234)],
    [
      kind.date,
      fc.oneof(
        { weight: 9, arbitrary: fc.date({ noInvalidDate: true }) },
        fc.constant(new (class extends Date {})(0)),
      ),
    ],
  );
  const maybe = fc.oneof(
    scalar,
    scalar.map(([own, values]) => [kind.optional(own), fc.option(values)]),
  );
  const part = fc.oneof(
    { weight: 4, arbitrary: maybe },
    maybe.map(([own, values]) => [kind.list(own), fc.array(values, { maxLength: 3 })]),
  );
  const oddities = [
    (value) => ({ ...value, further: undefined }),
    (value) =>
      Object.assign(
        new (class Row {
          toString() {
            return '';
          }
        })(),
        value,
      ),
  ];
  const record = fc.array(part, { maxLength: 4 }).map((parts) => {
    const each = (at) => Object.fromEntries(parts.map((one, index) => [`f${index}`, one[at]]));
    const values = fc.tuple(fc.record(each(1)), fc.integer({ min: -30, max: 1 }));
    return [kind.record(each(0)), values.map(([value, odd]) => oddities[odd]?.(value) ?? value)];
  });
  const tag = fc.constantFrom('a', 'A', 'b', '07', '7', '', '#', '=c', 'f0');
  return fc
    .dictionary(tag, fc.oneof(part, record, record), { minKeys: 1, maxKeys: 3 })
    .chain((table) => {
      const tags = Object.entries(table);
      const entry = fc.oneof(
        ...tags.map(([tag, [, value]]) => fc.record({ tag: fc.constant(tag), value })),
      );
      const kinds = Object.fromEntries(tags.map(([tag, [own]]) => [tag, own]));
      return fc.array(entry, { minLength: 2, maxLength: 8 }).map((entries) => ({ kinds, entries }));
    });
}

export const writerOptions = fc.record(
  {
    delimiter: fc.constantFrom(',', ';', '\t', '|', '.', ' '),
    decimal: fc.constantFrom('.', ','),
    comment: fc.constantFrom('#', '-'),
    tagColumn: fc.nat(2),
    escapeFormulas: fc.boolean(),
  },
  { requiredKeys: [] },
);
