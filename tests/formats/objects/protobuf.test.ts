// What the real decoders of Protobuf, Sparkplug, BSON and CBOR hand out.
import { create, createFileRegistry, fromBinary } from '@bufbuild/protobuf';
import { FileDescriptorProtoSchema } from '@bufbuild/protobuf/wkt';
import { decode, encode, ExtData } from '@msgpack/msgpack';
import * as bson from 'bson';
import * as cbor from 'cbor-x';
import fc from 'fast-check';
import protobuf from 'protobufjs';
import sparkplug from 'sparkplug-payload';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { parseJson } from '../../../src/formats/jsonl/index.js';
import { parseObjects } from '../../../src/formats/objects/index.js';
import { kind } from '../../../src/index.js';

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
