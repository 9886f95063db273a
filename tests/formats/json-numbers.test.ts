// Numbers that JSON does not have, and numbers of any length.
import { expect, test } from 'vitest';
import { z } from 'zod';
import { parseCsv } from '../../src/formats/csv/index.js';
import { parseJson, parseJsonLines } from '../../src/formats/jsonl/index.js';
import { parseXml } from '../../src/formats/xml/index.js';
import { kind } from '../../src/index.js';
import { longTest } from '../support/mode.js';

const read = (fields, text, options) =>
  parseJsonLines({ e: kind.record(fields) }, `{"model":"e",${text}}`, {
    tagField: 'model',
    ...options,
  }).head?.value;

test.each([
  ...['NaN', 'nan', '-nan', '+nan', 'NAN', '-nan(ind)'].map((text) => [text, NaN]),
  ...['Infinity', 'inf', '+inf', 'INF'].flatMap((text) => [
    [text, Infinity],
    [`-${text.replace('+', '')}`, -Infinity],
  ]),
])("a bare %s in others' JSON is that number", (bare, number) => {
  const fields = {
    v: kind.float,
    all: kind.list(kind.optional(kind.float)),
    text: kind.string,
    id: kind.bigint,
  };
  const text = `"v": ${bare},"all":[null,${bare}],"text":"\\"${bare}","id":9007199254740993,"other":${bare}`;
  expect(read(fields, text)).toEqual({
    v: number,
    all: [null, number],
    text: `"${bare}`,
    id: 9007199254740993n,
  });
  for (const v of [kind.int, kind.string, kind.schema(z.number())]) {
    expect(() => read({ v }, `"v":${bare}`)).toThrow('field "v"');
  }
});

test.each(['nan:1', '"v":1nan', '"v":--inf', '"v":nano', '"v":infinit', '"v":nan,'])(
  '%s is damage',
  (text) => {
    expect(() => read({}, text)).toThrow('damaged or cut off');
  },
);

test('a number that overflows is refused, also beside a bare one', () => {
  expect(() => read({ v: kind.float }, '"v":1e999,"w":inf')).toThrow('got "1e999"');
});

const LONG = '1'.repeat(8e6);

longTest.each([
  ['digits', LONG],
  ['a fraction', `1.${'0'.repeat(8e6)}1`],
  ['an exponent', `1e${LONG}`],
])('8 million characters of %s are one bad record', (_, number) => {
  const errors = [];
  const onError = (error) => errors.push(error.field);
  expect(read({ v: kind.int }, `"v":${number}`, { onError })).toBe(undefined);
  expect(read({ w: kind.int }, `"v":${number},"w":1`)).toEqual({ w: 1 });
  parseCsv({ e: kind.record({ v: kind.int }) }, `e,${number}`, { onError, maxRowBytes: 1e7 });
  parseXml({ e: kind.int }, `<v type="e">${number}</v>`, { onError });
  expect(errors).toEqual(['v', 'v', 'v']);
});

test.each([
  ['kind.string', kind.string],
  ['kind.date', kind.date],
  ['kind.list', kind.list(kind.int)],
  ['kind.chain', kind.chain(() => ({}))],
])('a long number is no value of %s', (_, it) => {
  expect(() => parseJson({ it }, '{"tag":"it","value":20260101120000000}')).toThrow(
    'tag "it": expected',
  );
});
