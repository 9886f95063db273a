// What the real decoders of Protobuf, Sparkplug, BSON and CBOR hand out.
import { create, createFileRegistry, fromBinary } from '@bufbuild/protobuf';
import { FileDescriptorProtoSchema, ValueSchema } from '@bufbuild/protobuf/wkt';
import { decode, encode, ExtData } from '@msgpack/msgpack';
import * as bson from 'bson';
import * as cbor from 'cbor-x';
import fc from 'fast-check';
import protobuf from 'protobufjs';
import sparkplug from 'sparkplug-payload';
import staticCode from 'sparkplug-payload/lib/sparkplugPayloadProto.js';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { parseJson } from '../../../src/formats/jsonl/index.js';
import { parseObjects } from '../../../src/formats/objects/index.js';
import { kind } from '../../../src/index.js';
import { pairs } from '../../support/helpers.js';

const read = (own, item) => parseObjects({ it: own }, [item], { tagOf: () => 'it' }).head.value;
const typeOf = (source) => protobuf.parse(source).root.lookupType('M');
const sent = (type, fields) => type.decode(type.encode(type.fromObject(fields)).finish());

const all = (wrap) =>
  kind.record({
    n: wrap(kind.int, 7),
    big: wrap(kind.bigint, 7n),
    raw: wrap(kind.bytes, Uint8Array.of(7)),
  });
const NULLS = { n: null, big: null, raw: null };
const ZEROS = { n: 0, big: 0n, raw: new Uint8Array() };

function byBuf(syntax, edition, bytes) {
  const field = [
    ['n', 5],
    ['big', 3],
    ['raw', 12],
  ].map(([name, type], at) => ({ name, type, number: at + 1, label: 1 }));
  const file = create(FileDescriptorProtoSchema, {
    name: 'm.proto',
    syntax,
    edition,
    messageType: [{ name: 'M', field }],
  });
  return fromBinary(createFileRegistry(file, () => undefined).getMessage('M'), bytes);
}
const byJs = (head, label, bytes) =>
  typeOf(
    `${head}; message M { ${label} int32 n = 1; ${label} int64 big = 2; ${label} bytes raw = 3; }`,
  ).decode(bytes);

test.each([
  ['protobufjs, proto2', (bytes) => byJs('syntax = "proto2"', 'optional', bytes)],
  ['protobufjs, editions', (bytes) => byJs('edition = "2023"', '', bytes)],
  ['@bufbuild/protobuf, proto2', (bytes) => byBuf('proto2', undefined, bytes)],
  ['@bufbuild/protobuf, editions', (bytes) => byBuf('editions', 1000, bytes)],
])('with %s, a field that was not sent is absent, and a zero that was sent is not', (_, parse) => {
  const [unsent, zeros] = [parse(new Uint8Array()), parse(Uint8Array.of(8, 0, 16, 0, 26, 0))];
  const optional = all((inner) => kind.optional(inner));
  expect(read(optional, unsent)).toEqual(NULLS);
  expect(read(all(kind.withDefault), unsent)).toEqual({ n: 7, big: 7n, raw: Uint8Array.of(7) });
  expect(
    read(
      all((inner) => inner),
      unsent,
    ),
  ).toEqual(ZEROS);
  expect(read(optional, zeros)).toEqual(ZEROS);
});

test('an inherited getter still counts', () => {
  class Row {
    get n() {
      return 5;
    }
  }
  expect(read(kind.record({ n: kind.optional(kind.int) }), new Row())).toEqual({ n: 5 });
});

test('every Long is read as its integer', () => {
  const M = typeOf('syntax = "proto3"; message M { sint64 s = 1; uint64 u = 2; }');
  const both = kind.record({ s: kind.bigint, u: kind.bigint });
  fc.assert(
    fc.property(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), fc.bigInt(0n, 2n ** 64n - 1n), (s, u) => {
      expect(read(both, sent(M, { s: String(s), u: String(u) }))).toEqual({ s, u });
      expect(read(kind.bigint, bson.Long.fromBigInt(s))).toBe(s);
    }),
  );
});

test('a Long follows the rules for a bigint', () => {
  const [small, large] = [5n, 2n ** 53n + 1n].map((n) => bson.Long.fromBigInt(n));
  expect([kind.int, kind.float, kind.oneOf(5)].map((own) => read(own, small))).toEqual([5, 5, 5]);
  expect(read(kind.schema(z.object({ n: z.bigint() })), { n: large })).toEqual({
    n: 2n ** 53n + 1n,
  });
  expect(read(kind.instanceOf(bson.Long), small)).toBe(small);
  expect(() => read(kind.float, large)).toThrow('Use kind.bigint');
  expect(() => read(kind.string, small)).toThrow('expected a string');
  expect(() => read(kind.int, { low: 1.5, high: 0, unsigned: false })).toThrow(
    'expected a safe integer',
  );
  const options = { tagField: 't', valueField: 'v' };
  expect(parseObjects({ 5: kind.int }, [{ t: small, v: 1 }], options).head.tag).toBe('5');
});

test('a Sparkplug payload is read with its timestamps', () => {
  const codec = sparkplug.get('spBv1.0');
  const metrics = [{ name: 'count', type: 'UInt64', value: 12, timestamp: 1_700_000_000_001 }];
  const payload = codec.decodePayload(
    codec.encodePayload({ timestamp: 1_700_000_000_000, metrics }),
  );
  const timestamp = kind.epoch('ms');
  const own = kind.record({
    timestamp,
    seq: kind.optional(kind.int),
    metrics: kind.list(kind.record({ value: kind.int, timestamp })),
  });
  expect(read(own, payload)).toEqual({
    timestamp: new Date(1_700_000_000_000),
    seq: null,
    metrics: [{ value: 12, timestamp: new Date(1_700_000_000_001) }],
  });
});

test('a typed array is a list, and an array of small integers is bytes', () => {
  const levels = cbor.decode(cbor.encode(Float32Array.of(1.5, 2)));
  expect(levels).toBeInstanceOf(Float32Array);
  expect(read(kind.list(kind.float), levels)).toEqual([1.5, 2]);
  expect(read(kind.schema(z.array(z.number())), levels)).toEqual([1.5, 2]);
  expect(() => read(kind.list(kind.int), levels)).toThrow('field "0"');
  expect(read(kind.bytes, [0, 255])).toEqual(Uint8Array.of(0, 255));
  for (const bad of [[256], [-1], [1.5], ['1'], Array(1)]) {
    expect(() => read(kind.bytes, bad)).toThrow('expected bytes');
  }
});

test('our own JSON takes none of these spellings', () => {
  const own = (inner, value) => () =>
    parseJson({ it: inner }, JSON.stringify({ tag: 'it', value }));
  expect(own(kind.bytes, [1])).toThrow('expected bytes');
  expect(own(kind.int, { low: 1, high: 0, unsigned: false })).toThrow('expected a safe integer');
});

test.each([
  cbor.decode(cbor.encode(new cbor.Tag({ n: 1 }, 4000))),
  decode(encode(new ExtData(5, Uint8Array.of(1)))),
  new bson.ObjectId('0'.repeat(24)),
  bson.Long.fromInt(1),
])('%o is no record whose fields are all absent', (wrapper) => {
  const inner = kind.record({ n: kind.optional(kind.int), m: kind.withDefault(kind.int, 1) });
  expect(() => read(kind.record({ inner }), { inner: wrapper })).toThrow(
    'expected an object with the fields "n", "m"',
  );
});

test('an instance that has only its tag is such a record', () => {
  class Ping {
    type = 'it';
  }
  const it = kind.record({ n: kind.optional(kind.int) });
  expect(parseObjects({ it }, [new Ping()], { tagField: 'type' }).head.value).toEqual({ n: null });
});

const byKeys = (kinds, item, options) =>
  pairs(parseObjects(kinds, [item], { tagKeys: true, ...options })).flat();

test.each([
  ['protobufjs', byJs('syntax = "proto3"', '', new Uint8Array())],
  [
    'protobufjs, editions',
    byJs('edition = "2023"; option features.field_presence = IMPLICIT', '', new Uint8Array()),
  ],
  ['@bufbuild/protobuf', byBuf('proto3', undefined, new Uint8Array())],
])('with %s, the zero of a field without presence is a value', (_, message) => {
  expect(
    read(
      all((inner) => kind.optional(inner)),
      message,
    ),
  ).toEqual(ZEROS);
  expect(read(all(kind.withDefault), message)).toEqual(ZEROS);
  expect(byKeys({ n: kind.int, big: kind.bigint }, message)).toEqual(['n', 0, 'big', 0n]);
  const options = { tagOf: () => 'it', valueField: 'n' };
  expect(parseObjects({ it: kind.optional(kind.int) }, [message], options).head.value).toBe(0);
});

const Report = typeOf(`syntax = "proto3"; message M {
  int32 percent = 2; float celsius = 1; optional int32 rpm = 3; M inner = 4; repeated int32 log = 7;
  oneof event { bool door = 5; string note = 6; }
}`);
const reportKinds = {
  celsius: kind.float,
  percent: kind.int,
  rpm: kind.optional(kind.int),
  inner: kind.withDefault(kind.optional(kind.record({ percent: kind.int })), { percent: 9 }),
  door: kind.boolean,
  note: kind.optional(kind.string),
};

test.each([
  [{ celsius: 0, percent: 40 }, ['celsius', 0, 'percent', 40]],
  [{ celsius: 1, percent: 0 }, ['celsius', 1, 'percent', 0]],
  [{ rpm: 0, door: false }, ['celsius', 0, 'percent', 0, 'rpm', 0, 'door', false]],
])(
  'under tagKeys, %o gives its zeros in their places, and nothing that was not sent',
  (fields, nodes) => {
    expect(byKeys(reportKinds, sent(Report, fields))).toEqual(nodes);
  },
);

test('a tags function sees the fields of a message, and nothing else of its class', () => {
  const keys = [];
  byKeys(reportKinds, sent(Report, { note: '' }), { tags: (key) => void keys.push(key) });
  expect(keys).toEqual(['log', 'celsius', 'percent', 'note']);
});

test('in proto3, an optional field, a message and a oneof are absent if they were not sent', () => {
  const message = sent(Report, {});
  expect(read(kind.record({ ...reportKinds, door: kind.optional(kind.boolean) }), message)).toEqual(
    {
      ...{ celsius: 0, percent: 0, rpm: null },
      ...{ inner: { percent: 9 }, door: null, note: null },
    },
  );
});

test("protobufjs's static code does not say what has presence, but its toObject does", () => {
  const { Payload } = staticCode.org.eclipse.tahu.protobuf;
  const own = kind.record({ seq: kind.optional(kind.int) });
  const message = Payload.decode(new Uint8Array());
  expect(read(own, message)).toEqual({ seq: 0 });
  expect(read(own, Payload.toObject(message))).toEqual({ seq: null });
  const metric = Payload.Metric.decode(Payload.Metric.encode({ intValue: 0 }).finish());
  const members = { intValue: kind.int, stringValue: kind.optional(kind.string) };
  expect(byKeys(members, metric)).toEqual(['intValue', 0]);
});

test('a oneof of @bufbuild/protobuf is read by its case and value', () => {
  const { kind: oneof } = create(ValueSchema, { kind: { case: 'numberValue', value: 0 } });
  const options = { tagField: 'case', valueField: 'value' };
  const chain = parseObjects({ numberValue: kind.float }, [oneof], options);
  expect(pairs(chain)).toEqual([['numberValue', 0]]);
});

let fallbacks = 100n;

test.each([
  [z.bigint().catch(-1n), 5n, 5n],
  [z.bigint().catch(() => fallbacks++), 5n, 5n],
  [v.fallback(v.bigint(), -1n), 2n ** 60n, 2n ** 60n],
  [z.coerce.boolean(), 0n, false],
  [z.coerce.bigint(), 2n ** 60n + 1n, 2n ** 60n + 1n],
  [z.coerce.string(), 5n, '5'],
])(
  'under a fallback or coercion, a Long is read as its bigint is (row %#)',
  (own, bigint, value) => {
    const long = bson.Long.fromBigInt(bigint);
    expect(read(kind.schema(own), bigint)).toEqual(value);
    expect(read(kind.schema(own), long)).toEqual(value);
  },
);

test('a Long is refused where its bigint is, and not read as the text of a date', () => {
  for (const given of [5n, bson.Long.fromInt(5)]) {
    expect(() => read(kind.schema(z.coerce.date()), given)).toThrow('expected date');
  }
});

test('that holds for a Long inside a message, a list or a codec, and a typed array too', () => {
  const M = typeOf(
    'syntax = "proto3"; message M { int64 a = 1; int64 b = 2; repeated int64 c = 3; }',
  );
  const big = z.bigint().catch(-1n);
  const message = sent(M, { a: 5, c: [6] });
  const own = z.object({ a: big, b: big, c: z.array(z.bigint()).catch([]) });
  expect(read(kind.schema(own), message)).toEqual({ a: 5n, b: 0n, c: [6n] });
  expect(typeof message.a).toBe('object');
  expect(read(kind.codec(big.transform(String), BigInt), message.a)).toBe('5');
  expect(read(kind.schema(z.array(z.number()).catch([])), Float32Array.of(1.5))).toEqual([1.5]);
});

test('a schema that wants the Long itself still gets it', () => {
  const long = bson.Long.fromInt(5);
  const asLong = z.instanceof(bson.Long).catch(bson.Long.ZERO);
  const mixed = z.object({ a: asLong, b: z.bigint().catch(0n), c: z.unknown() });
  expect(read(kind.schema(mixed), { a: long, b: long, c: long })).toEqual({
    a: long,
    b: 5n,
    c: long,
  });
  const unwrap = (given) => (bson.Long.isLong(given) ? given.toNumber() : given);
  expect(read(kind.schema(z.preprocess(unwrap, z.number().catch(0))), long)).toBe(5);
});

test('an inherited default that its kind refuses is absent, and one that fits is a value', () => {
  const type = typeOf(
    'syntax = "proto3"; message M { string unit = 1; string at = 2; int32 n = 3; }',
  );
  const [unsent, unit] = [sent(type, {}), kind.oneOf('C', 'F')];
  const field = (own, message = unsent) => read(kind.record({ unit: own }), message).unit;
  expect(field(kind.optional(unit))).toBeNull();
  expect(field(kind.withDefault(unit, 'C'))).toBe('C');
  expect(field(kind.optional(kind.schema(z.string().min(1))))).toBeNull();
  expect(field(kind.withDefault(kind.string, 'C'))).toBe('');
  expect(() => field(unit)).toThrow('got ""');
  expect(() => field(kind.optional(unit), sent(type, { unit: 'K' }))).toThrow('got "K"');
  expect(() => field(kind.optional(unit), { unit: '' })).toThrow('got ""');

  const under = { tagOf: () => 'it', valueField: 'unit' };
  expect(parseObjects({ it: kind.withDefault(unit, 'F') }, [unsent], under).head.value).toBe('F');
  const keyed = (message) =>
    pairs(parseObjects({ at: kind.date, n: kind.int }, [message], { tagKeys: true }));
  expect(keyed(unsent)).toEqual([['n', 0]]);
  expect(() => keyed(sent(type, { at: 'soon' }))).toThrow('got "soon"');
});

test('third-party bytes may be in URL-safe base64, with or without padding', () => {
  fc.assert(
    fc.property(fc.uint8Array(), (bytes) => {
      const standard = Buffer.from(bytes).toString('base64');
      const safe = Buffer.from(bytes).toString('base64url');
      for (const text of [standard, safe, safe.padEnd(standard.length, '=')]) {
        expect(read(kind.list(kind.optional(kind.bytes)), [text])).toEqual([bytes]);
      }
    }),
  );
  const json = (text, options) => parseJson({ it: kind.bytes }, text, options).head.value;
  expect(json('{"it":"-_8"}', { tagKeys: true })).toEqual(Uint8Array.of(251, 255));
  expect(() => json('{"it":"-/8"}', { tagKeys: true })).toThrow('got "-/8"');
  expect(() => json('{"tag":"it","value":"-_8"}')).toThrow('base64');
});
