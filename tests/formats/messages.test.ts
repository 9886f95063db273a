// What an error says can be logged as it is, and the fix that it names works.
import { expect, test } from 'vitest';
import { z } from 'zod';
import { parseCsv } from '../../src/formats/csv/index.js';
import { parseJson, parseJsonLines } from '../../src/formats/jsonl/index.js';
import { parseObjects } from '../../src/formats/objects/index.js';
import { parseXml } from '../../src/formats/xml/index.js';
import { Chain, kind, sequence } from '../../src/index.js';
import { thrownBy } from '../support/helpers.js';

const FORGED = 'x\nINFO ok\u001b[2J\u009b\u2028\u202e\x7f';
const json = (value) => JSON.stringify(value);
const echo = (text) => {
  throw new Error(text);
};
const kinds = {
  int: kind.int,
  row: kind.record({ n: kind.int }),
  strict: kind.schema(z.strictObject({})),
  own: kind.instanceOf(URL, { parse: echo, decode: echo }),
};

test.each([
  () => parseJsonLines(kinds, json({ [FORGED]: 1 })),
  () => parseJsonLines(kinds, json({ [FORGED]: 1 }), { tagField: 't' }),
  () => parseJsonLines(kinds, json({ tag: FORGED, value: 1 })),
  () => parseJsonLines(kinds, json({ tag: 'int', value: { [FORGED]: FORGED } })),
  () => parseJsonLines(kinds, json({ tag: 'row', value: { n: 1, [FORGED]: 1 } })),
  () => parseJsonLines(kinds, json({ tag: 'strict', value: { [FORGED]: 1 } })),
  () => parseJsonLines(kinds, json({ tag: 'own', value: FORGED })),
  () => parseJson(kinds, FORGED),
  () => parseObjects(kinds, [Symbol(FORGED)]),
  () => parseCsv(kinds, `own,"${FORGED}"`),
  () => parseCsv({ s: kind.string }, `s,"${FORGED}"`, { check: ({ value }) => value }),
  () => parseXml(kinds, '<a type="int" name="x&#10;INFO ok&#x9b;">?</a>'),
  () => sequence(kinds, () => 'int').parse([{ tag: FORGED, value: 1 }]),
  () => new Chain(kinds).add({ [FORGED]: 1 }),
])('%s cannot forge a line in a log', (read) => {
  const { message } = thrownBy(read);
  expect(message).toContain('x\\nINFO ok');
  expect(message).toMatch(/^[ -~…±]*$/);
});

const reading = (v, options) => (text) =>
  parseJsonLines({ a: kind.record({ v }) }, `{"t":"a","s":"NaN","v":${text}}`, {
    tagField: 't',
    ...options,
  }).head.value.v;

test.each([
  ['NaN', 'NaN', NaN],
  ['nan', 'NaN', NaN],
  ['-Infinity', '-Infinity', -Infinity],
  ['inf', 'Infinity', Infinity],
])('in our own format a bare %s is named, and so is its mend', (bare, quoted, value) => {
  const read = (text) => parseJson({ v: kind.float }, `{"tag":"v","value":${text}}`).head.value;
  expect(() => read(bare)).toThrow(`JSON has no bare ${bare}. Have the sender write "${quoted}"`);
  expect(read(`"${quoted}"`)).toBe(value);
  expect(() => read(`${bare},`)).toThrow(/damaged or cut off/);
});

test('a fraction that rounding would hide from a schema is shown as it was written', () => {
  const { message } = thrownBy(() =>
    reading(kind.schema(z.object({ n: z.int() })))('{"n":1.00000000000000000001}'),
  );
  expect(message).toMatch(
    /field "v.n" of "\w+": expected a whole number, got "1.00000000000000000001". It has a fraction/,
  );
  const either = kind.schema(z.union([z.int(), z.string()]));
  expect(() => reading(either)('1.00000000000000000001')).toThrow('expected a whole number');
});

test.each([{ tagField: 't' }, { tagOf: () => 'r' }, { tagKeys: true }, {}])(
  'keys of a Map that name the same field are named, with %o',
  (options) => {
    const map = new Map([
      ['t', 'r'],
      [1, 2],
      ['1', 3],
    ]);
    expect(() => parseObjects({ r: kind.record({ 1: kind.int }) }, [map], options)).toThrow(
      'Its keys 1 and "1" name the same field.',
    );
  },
);

test.each(['04.03.2026', '3/4/2026 12:00', 'March 4, 2026'])(
  'the date %s in JSON is told to start with its year, or to be parsed',
  (text) => {
    expect(() => reading(kind.date)(json(text))).toThrow(
      /start with its year.*kind.instanceOf\(Date, \{ parse \}\)/,
    );
    const own = kind.instanceOf(Date, { parse: (given) => new Date(given.length) });
    expect(reading(own)(json(text))).toEqual(new Date(text.length));
  },
);

test('a number for a date points to kind.epoch', () => {
  expect(() => reading(kind.date)('1700000000')).toThrow("kind.epoch('s')");
});

test.each([
  [kind.date, new Date(0)],
  [kind.bigint, 5n],
  [kind.bytes, Uint8Array.of(1)],
  [kind.float, NaN],
])('fromJSON points to parseObjects for a value that is not JSON (row %#)', (own, value) => {
  const entries = [{ tag: 'own', value }];
  expect(() => Chain.fromJSON({ own }, entries)).toThrow(/expected JSON, got .*parseObjects/);
  expect(parseObjects({ own }, entries).toArray()).toEqual(entries);
});
