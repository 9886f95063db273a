import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { formatJsonLines, parseJsonLines, streamJsonLines } from '../../src/formats/jsonl/index.js';
import { Chain, kind } from '../../src/index.js';
import { gather, pairs, sample, thrownBy } from '../support/helpers.js';
import { entries, everyKind } from '../support/values.js';

const { record, list, optional, int, float, string, date } = kind;
const kinds = {
  fix: record({
    lat: float,
    at: optional(date),
    ok: optional(kind.boolean),
    sats: optional(list(record({ id: kind.bigint }))),
  }),
  7: record({ constructor: optional(string) }),
  strict: record({ n: int }, { extra: 'refuse' }),
  zod: kind.schema(z.object({ type: z.literal('zod'), n: z.number() })),
  level: float,
  end: kind.null,
};
const fix = { lat: 59.9, at: null, ok: null, sats: null };
const read = (text, options) =>
  pairs(parseJsonLines(kinds, text, { tagField: 'type', ...options }));

test.each([
  ['{"lat":59.9,"type":"fix","more":{}}', [['fix', fix]]],
  [
    '{"type":"fix","lat":"59.9","at":"2021-01-27 13:31:38","ok":"true","sats":[{"id":1700000000123456789,"x":1}]}',
    [
      [
        'fix',
        {
          lat: 59.9,
          at: new Date('2021-01-27T13:31:38Z'),
          ok: true,
          sats: [{ id: 1700000000123456789n }],
        },
      ],
    ],
  ],
  [
    '{"type":7,"constructor":""}\n{"type":"7"}',
    [
      ['7', { constructor: '' }],
      ['7', { constructor: null }],
    ],
  ],
  [
    '{"type":"strict","n":1}\n{"type":"end"}',
    [
      ['strict', { n: 1 }],
      ['end', null],
    ],
  ],
  ['{"type":"zod","n":1}', [['zod', { type: 'zod', n: 1 }]]],
  [
    '{"type":"level","data":"2.5","at":1}\n{"type":"end"}',
    [
      ['level', 2.5],
      ['end', null],
    ],
    { valueField: 'data' },
  ],
  [
    '{"type":"TPV","lat":59.9}\n{"type":"SKY"}',
    [['fix', fix]],
    { tags: { TPV: 'fix', SKY: null } },
  ],
  [
    '{"type":"a","lat":59.9}\n{"type":"a"}',
    [['fix', fix]],
    { tags: (_, object) => ('lat' in object ? 'fix' : null) },
  ],
])('%s is read', (text, expected, options) => expect(read(text, options)).toStrictEqual(expected));

test('an array is a packet, less what is skipped', async () => {
  const lines = ['[{"type":"end"},{"type":"x"},{"type":"end"}]\n', '[{"type":"x"}]\n{"type":"x"}'];
  const chains = await gather(
    streamJsonLines(kinds, lines, { tagField: 'type', tags: { x: null } }),
  );
  expect(chains.map(({ size }) => size)).toEqual([2]);
});

test.each([
  ['{"kind":"fix"}', /tagField is "type", but the object has only "kind"/],
  ['{"type":null}', /text or a number/],
  ['{"type":"SKY"}', /got "SKY".*tags/],
  ['{"type":"fix"}', /for which tags gives a tag/, { tags: () => undefined }],
  ['{"type":"fix"}', /field "lat" of "fix"/],
  ['{"type":"fix","lat":"59,9"}', /field "lat"/],
  ['{"type":"7","constructor":1}', /a string, got 1/],
  ['{"type":"strict","n":1,"m":2}', /field "m".*no such field/],
  ['{"type":"strict","data":{"n":1,"type":2}}', /field "type"/, { valueField: 'data' }],
  ['{"type":"level"}', /valueField is "data"/, { valueField: 'data' }],
  ['[{"type":"end"},7]', /entry 1: expected an object/],
  ['{"type":"fix","lat":1}', /pass that key as tagField/, { tagField: undefined }],
  [
    '{"tag":"level","value":1,"at":2}',
    /tagField: 'tag' and valueField: 'value'/,
    { tagField: undefined },
  ],
  ['{"tag":"fix","value":{"lat":1,"x":2}}', /extra: 'drop'/, { tagField: undefined }],
])('%s is refused', (text, message, options) => expect(() => read(text, options)).toThrow(message));

test.each([
  { tagField: undefined, tags: {} },
  { tagField: undefined, valueField: 'a' },
  { valueField: 'type' },
  { tagField: 1 },
])('the options %j are refused', (options) =>
  expect(thrownBy(() => read('', options)).code).toBe('USAGE'),
);

test('the go test sample gives its known counts', (context) => {
  const event = record({ Time: date, Test: optional(string), Elapsed: optional(float) });
  const own = {
    run: event,
    output: record({ Output: string }),
    pass: event,
    pause: event,
    cont: event,
    fail: event,
  };
  const chain = parseJsonLines(own, readFileSync(sample(context, 'jsonl/go-test.jsonl')), {
    tagField: 'Action',
  });
  expect(chain.counts()).toEqual({ run: 12, output: 50, pass: 4, pause: 7, cont: 7, fail: 9 });
  expect(chain.first('pass').value).toEqual({
    Time: new Date('2020-06-21T00:03:14.189Z'),
    Test: 'TestPassed',
    Elapsed: 0,
  });
});

test('every value comes back under valueField, whatever the keys are called', () => {
  const options = { tagField: '__proto__', valueField: 'constructor' };
  fc.assert(
    fc.property(entries(), fc.boolean(), (all, packet) => {
      const text = formatJsonLines(Chain.from(everyKind, all), { ...options, packet });
      expect(parseJsonLines(everyKind, text, options).toArray()).toEqual(all);
    }),
  );
});

test.each([
  [float, 1, /pass valueField/],
  [record({ type: string }), { type: 'other' }, /must hold the tag/],
  [kind.pattern({ n: 1 }), { n: 1 }, /Give its kind that field/],
  [optional(record({ a: optional(int) })), null, /round-trips/],
])('value %#, which would not round-trip beside the tag, is not written', (own, value, message) => {
  expect(() => formatJsonLines(new Chain({ own }).add(value), { tagField: 'type' })).toThrow(
    message,
  );
});

test('a number that would be rounded is not taken for a tag', () => {
  const options = { tagField: 't', tags: { '9007199254740992': 'a' } };
  expect(() => parseJsonLines({ a: kind.null }, '{"t":9007199254740993}', options)).toThrow(
    /too long to be exact/,
  );
});

test('a flat object gives just what the general reader makes of it', () => {
  const { record, optional, int, float, string, oneOf, date } = kind;
  const kinds = {
    a: record({ n: int, s: optional(string) }),
    b: record({ t: string, n: float, s: oneOf('a', 1) }),
    c: record({ n: optional(int) }, { extra: 'refuse' }),
    d: record({ n: optional(date), constructor: optional(string) }),
  };
  const part = fc.constantFrom(1, 1.5, '1', 'a', '', null, true, '2026-01-02');
  const object = fc.record(
    { t: fc.constantFrom(...'abcdx'), n: part, s: part },
    { requiredKeys: ['t'] },
  );
  const read = (text, tags) => {
    const refused = [];
    const chain = parseJsonLines(kinds, text, {
      tagField: 't',
      tags,
      onError: (e) => refused.push(e.line),
    });
    return [chain.toArray(), refused];
  };
  fc.assert(
    fc.property(
      fc.array(object),
      fc.constantFrom({}, { x: 'a', a: 'b', b: null }),
      (objects, tags) => {
        const text = objects.map((one) => JSON.stringify(one)).join('\n');
        // A function is never read the fast path.
        expect(read(text, tags)).toEqual(read(text, (cell) => (cell in tags ? tags[cell] : cell)));
      },
    ),
  );
});
