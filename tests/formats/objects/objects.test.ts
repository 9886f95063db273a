import { decode, encode } from 'cbor-x';
import fc from 'fast-check';
import { P } from 'ts-pattern';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { parseJson, parseJsonLines } from '../../../src/formats/jsonl/index.js';
import { formatObjects, parseObjects, streamObjects } from '../../../src/formats/objects/index.js';
import { Chain, kind } from '../../../src/index.js';
import { gather, pairs, thrownBy } from '../../support/helpers.js';
import { entries, everyKind } from '../../support/values.js';
import { runs } from '../../support/mode.js';

const { record, list, optional, schema } = kind;
const fields = { tagField: 't', valueField: 'v' };
const url = kind.instanceOf(URL, { encode: String, decode: (json) => new URL(json) });

/** The value that a kind makes of `v`, in each place in which an item can have it. */
const readings = (own, v) => [
  () => parseObjects({ own }, [{ tag: 'own', value: v }]).head.value,
  () => parseObjects({ own }, [{ t: 'own', v }], fields).head.value,
  () => parseObjects({ own: record({ v: own }) }, [{ v }], { tagOf: () => 'own' }).head.value.v,
];

test.each([
  [kind.date, new Date(5), new Date(5)],
  [kind.date, '2026-01-02', new Date('2026-01-02')],
  [kind.epoch('s'), 2n, new Date(2000)],
  [kind.float, NaN, NaN],
  [kind.float, 2n ** 60n, 2 ** 60],
  [kind.int, 5n, 5],
  [kind.oneOf(1, 2), 2n, 2],
  [kind.bigint, 5, 5n],
  [kind.boolean, 0, false],
  [kind.boolean, 1n, true],
  [optional(kind.int), undefined, null],
  [kind.bytes, Buffer.of(1), Uint8Array.of(1)],
  [kind.bytes, Uint8Array.of(1).buffer, Uint8Array.of(1)],
  [kind.pattern(P.number), 5n, 5],
  [
    record({ size: kind.int, 7: optional(kind.int) }),
    new Map([
      ['size', 9],
      [7, 1],
    ]),
    { size: 9, 7: 1 },
  ],
  [
    schema(z.object({ n: z.int(), id: z.bigint(), at: z.date() })),
    { n: 1n, id: 2, at: new Date(3) },
    { n: 1, id: 2n, at: new Date(3) },
  ],
  [url, 'https://example.org/', new URL('https://example.org/')],
  [url, new URL('https://example.org/'), new URL('https://example.org/')],
])('a value is taken in any exact spelling (row %#)', (own, given, value) => {
  for (const read of readings(own, given)) expect(read()).toStrictEqual(value);
});

test.each([
  [kind.int, 2n ** 53n, /cannot hold it exactly. Use kind.bigint/],
  [kind.float, 2n ** 53n + 1n, /cannot hold it exactly/],
  [kind.float, 10n ** 400n, /cannot hold it exactly/],
  [schema(z.number()), 2n ** 53n + 1n, /received bigint/],
  [kind.bigint, 2 ** 53, /may have been rounded/],
  [kind.bigint, 1.5, /a bigint, got 1.5/],
  [kind.boolean, 2, /true or false/],
  [kind.date, new Date(NaN), /an invalid Date/],
  [kind.int, undefined, /got undefined/],
  [kind.bytes, Float32Array.of(1), /bytes/],
  [
    record({ n: optional(kind.int) }),
    new Map([
      [1, 1],
      ['1', 2],
    ]),
    /an object with the fields "n", got Map/,
  ],
])('a value that would change is refused (row %#)', (own, given, message) => {
  for (const read of readings(own, given)) expect(read).toThrow(message);
});

test("the item is not changed, and nothing of the decoder's buffer is kept", () => {
  const buffer = Buffer.from([1, 2, 3]);
  const own = record({
    blob: kind.bytes,
    all: list(record({ n: kind.int })),
    zod: schema(z.object({ blob: z.instanceof(Buffer) })),
    any: kind.pattern(P._),
  });
  const view = buffer.subarray(1);
  const item = Object.freeze({
    t: 'own',
    blob: view,
    all: Object.freeze([Object.freeze({ n: 1n })]),
    zod: { blob: view },
    any: [[view]],
  });
  const { value } = parseObjects({ own }, [item], { tagField: 't' }).head;
  buffer.fill(0);
  item.any[0].pop();
  const copy = Buffer.of(2, 3);
  expect(value).toStrictEqual({
    blob: Uint8Array.of(2, 3),
    all: [{ n: 1 }],
    zod: { blob: copy },
    any: [[copy]],
  });
});

describe('a bad item', () => {
  const Tree = z.object({
    get in() {
      return Tree.optional();
    },
  });
  const kinds = { a: record({ n: kind.int }), tree: schema(Tree), any: kind.pattern(P._) };
  const good = { t: 'a', n: 1 };
  const fail = () => {
    throw new Error('no');
  };
  const cyclic = (t) => {
    const item = { t };
    return Object.assign(item, { in: item, n: item });
  };
  const deep = (t) =>
    Array.from({ length: 100_000 }).reduce((inner) => ({ t, in: inner, n: inner }), { t });
  const revoked = Proxy.revocable({}, {});
  revoked.revoke();

  test.each([
    ['null', () => null, /an object with the key "t", got null/],
    ['text', () => 'a', /got "a"/],
    ['bytes', () => Buffer.of(1), /got Uint8Array\(1\)/],
    ['a packet with a bad entry', () => [good, [good]], /entry 1: expected an object/],
    [
      'a getter',
      () => Object.defineProperty({ t: 'a' }, 'n', { get: fail, enumerable: true }),
      /cannot be read: no/,
    ],
    ['a revoked proxy', () => revoked.proxy, /cannot be read/],
    ['fields under __proto__', () => JSON.parse('{"t":"a","__proto__":{"n":1}}'), /field "n"/],
    ['a cycle', () => cyclic('a'), /field "n"/],
    ['depth', () => deep('a'), /field "n"/],
    ['depth for a schema', () => deep('tree'), /too deep/],
  ])('%s costs only itself', async (_, make, message) => {
    const errors = [];
    const options = { tagField: 't', onError: (error) => errors.push(error) };
    expect(parseObjects(kinds, [good, make(), good], options).size).toBe(2);
    expect(await gather(streamObjects(kinds, [good, make(), good], options))).toHaveLength(2);
    expect(errors.map(({ code, line }) => [code, line])).toEqual(Array(2).fill(['PARSE', 2]));
    expect(errors[0].message).toMatch(/^item 2\b/);
    expect(errors[0].message).toMatch(message);
  });

  test('is no bad item if its kind takes it', () => {
    const proto = JSON.parse('{"t":"any","__proto__":{"n":1}}');
    const [ring, tower, own] = parseObjects(kinds, [cyclic('any'), deep('any'), proto], {
      tagField: 't',
    }).values('any');
    expect([ring.in === ring, tower.in.t, Object.keys(own), own.n]).toEqual([
      true,
      'any',
      ['t', '__proto__'],
      undefined,
    ]);
  });
});

test('tagOf names, skips or refuses an item, and an array is then an item', async () => {
  const kinds = { pair: list(kind.int), level: kind.float };
  const tagOf = (item) =>
    Array.isArray(item) ? 'pair' : { number: 'level', string: null }[typeof item];
  expect(pairs(parseObjects(kinds, [[1, 2], 'noise', 1.5], { tagOf }))).toEqual([
    ['pair', [1, 2]],
    ['level', 1.5],
  ]);
  expect(() => parseObjects(kinds, ['noise', true], { tagOf })).toThrow(
    /^item 2: tagOf gave undefined for true/,
  );
  expect(
    thrownBy(() => parseObjects(kinds, [null], { tagOf: (item) => item.type })).cause,
  ).toBeInstanceOf(TypeError);
  const nested = { tagOf: ({ head }) => head.type, valueField: 'body' };
  expect(pairs(parseJson(kinds, '{"head":{"type":"level"},"body":2}', nested))).toEqual([
    ['level', 2],
  ]);
});

test('JSON with no type key is told of tagOf, and read with it', () => {
  const kinds = { entry: record({ MESSAGE: kind.string, PRIORITY: kind.int }) };
  const line = '{"MESSAGE":"up","PRIORITY":"6","_PID":"1"}';
  expect(() => parseJsonLines(kinds, line)).toThrow(/tagOf/);
  expect(parseJsonLines(kinds, line, { tagOf: () => 'entry' }).head.value).toEqual({
    MESSAGE: 'up',
    PRIORITY: 6,
  });
});

test('an array is a packet, and a web stream a source', async () => {
  const entry = { tag: 'int', value: 1 };
  const source = ReadableStream.from([[entry, entry], entry]);
  expect((await gather(streamObjects(everyKind, source))).map(({ size }) => size)).toEqual([2, 1]);
});

test.each([
  [() => parseObjects(everyKind, { tag: 'int', value: 1 }), /pass \[item\]/],
  [() => parseObjects(everyKind, '{}'), /parseJson/],
  [() => streamObjects(everyKind, Buffer.of(1)), /Decode it first/],
  [() => parseObjects(everyKind, [], { tagField: 't', tagOf: () => null }), /leave out tagField/],
  [() => parseObjects(everyKind, [], { tagOf: async () => null }), /async/],
  [() => parseObjects(everyKind, [], { encoding: 'utf-8' }), /"tagField"/],
])('%s is a usage error', (mistake, message) => {
  expect(thrownBy(mistake)).toMatchObject({
    code: 'USAGE',
    message: expect.stringMatching(message),
  });
});

describe('parseJson', () => {
  const kinds = { a: record({ s: kind.string, id: kind.bigint }) };
  const text = '\ufeff{\r\n "t": "a",\n "s": "é\\n",\n "id": 9007199254740993\n}\n';

  test.each([
    text,
    Buffer.from(text),
    Buffer.from(text, 'utf16le'),
    Uint8Array.from(Buffer.from(text)).buffer,
  ])('reads a value on several lines (input %#)', (input) => {
    expect(parseJson(kinds, input, { tagField: 't' }).head.value).toEqual({
      s: 'é\n',
      id: 9007199254740993n,
    });
  });

  test.each([
    ['', /one JSON value, got ""/],
    ['{}\n{}', /parseJsonLines/],
    ['{"t":"a","s":"x\ny","id":1}', /one JSON value/],
    ['[{"t":"a","s":"","id":1},{"t":"a"}]', /entry 1/],
    [Buffer.from('{"t":"a","s":"\xe9","id":1}', 'latin1'), /not valid utf-8/],
    [Buffer.of(0x1f, 0x8b, 8, 0), /gzip/],
  ])('gives an error, or nothing, for bad input (row %#)', (input, message) => {
    expect(() => parseJson(kinds, input, { tagField: 't' })).toThrow(message);
    const errors = [];
    const { size } = parseJson(kinds, input, { tagField: 't', onError: (e) => errors.push(e) });
    expect([size, errors.length]).toEqual([0, 1]);
  });
});

describe('formatObjects', () => {
  test('leaves dates, bigints and bytes as they are', () => {
    const value = { at: new Date(5), id: 7n, blob: Uint8Array.of(1), since: new Date(6) };
    const own = record({
      at: kind.date,
      id: kind.bigint,
      blob: kind.bytes,
      since: kind.epoch('s'),
    });
    const chain = new Chain({ own, end: kind.null }).add(value, null);
    expect(formatObjects(chain, { tagField: 'type' })).toStrictEqual([
      { type: 'own', ...value },
      { type: 'end' },
    ]);
  });

  test.each([
    [kind.date, new Date(5), /pass valueField/],
    [record({ t: kind.string }), { t: 'other' }, /must hold the tag/],
    [record({ n: kind.int }), { n: 1, more: 2 }, /field "more".*extra: 'drop'/],
  ])('refuses a value that would not round-trip (row %#)', (own, value, message) => {
    expect(() => formatObjects(new Chain({ own }).add(value), { tagField: 't' })).toThrow(message);
  });

  test('is undone by parseObjects, directly and through CBOR', () => {
    // cbor-x writes -0 as 0, and a date as seconds in a float, which holds only so many digits.
    const survives = (items) =>
      JSON.stringify(decode(encode(items)), replacer) === JSON.stringify(items, replacer);
    const replacer = (_, part) =>
      Object.is(part, -0)
        ? '-0'
        : typeof part === 'bigint'
          ? `${part}`
          : part?.type === 'Buffer'
            ? { ...part.data }
            : part;
    let travelled = 0;
    fc.assert(
      fc.property(
        entries(),
        fc.constantFrom({}, fields, { tagField: 'constructor', valueField: 'x' }),
        (all, options) => {
          const items = formatObjects(Chain.from(everyKind, all), options);
          expect(parseObjects(everyKind, items, options).toArray()).toEqual(all);
          const sendable = all.filter((_, at) => survives(items[at]));
          travelled += sendable.length;
          const wire = encode(items.filter(survives));
          expect(parseObjects(everyKind, decode(wire), options).toArray()).toEqual(sendable);
        },
      ),
    );
    expect(travelled).toBeGreaterThan((runs(300) * 7) / 3);
  });
});

test('for JSON values, parseObjects agrees with parseJsonLines', () => {
  const kinds = {
    ...everyKind,
    zod: schema(z.object({ who: z.coerce.string() })),
    url,
    epoch: kind.epoch('ms'),
  };
  const leaf = fc.constantFrom(
    null,
    true,
    0,
    1,
    -7,
    2.5,
    '',
    'A',
    '12',
    'NaN',
    'true',
    '2026-01-02',
    'https://a.b/',
  );
  const part = fc.oneof(leaf, fc.array(leaf, { maxLength: 2 }));
  const note = fc.record(
    { who: leaf, count: leaf, text: leaf, more: leaf },
    { requiredKeys: ['who'] },
  );
  const item = fc
    .tuple(fc.constantFrom(...Object.keys(kinds), 'x'), fc.oneof(part, note), note)
    .map(([t, v, rest]) => ({ t, v, ...rest }));
  const items = fc.array(fc.oneof(item, item, item, fc.array(item, { maxLength: 2 }), leaf));
  const ways = [fields, { tagField: 't' }, { tagOf: (one) => one?.t, valueField: 'v' }];
  fc.assert(
    fc.property(items, fc.constantFrom(...ways), (all, options) => {
      function read(parse, input) {
        const errors = [];
        const onError = ({ line, field, message }) => errors.push([line, field, message.slice(4)]);
        return [parse(kinds, input, { ...options, onError }).toArray(), errors];
      }
      const text = all.map((one) => JSON.stringify(one)).join('\n');
      expect(read(parseObjects, all)).toEqual(read(parseJsonLines, text));
    }),
  );
});

test('a tag that the tags function refuses is not listed as expected', () => {
  const options = { tagField: 't', tags: () => undefined };
  expect(() => parseObjects({ a: kind.null }, [{ t: 'a' }], options)).toThrow(
    'expected a record for which tags gives a tag, got "a"',
  );
});

const asOne = { tagOf: () => 'it' };

test.each([
  [7, { ...asOne, valueField: 'v' }, 'an object with the key "v"'],
  [new Map([[{}, 1]]), asOne, 'is no name'],
  [[7, 8, { it: {} }], { tagKeys: true }, 'entry 0'],
])('the item %o is refused', (item, options, words) => {
  expect(() => parseObjects({ it: kind.record({}) }, [item], options)).toThrow(words);
});
