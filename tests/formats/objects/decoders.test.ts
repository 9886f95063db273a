// Real decoders, behind loopback sockets whose chunks are cut anywhere.
import { decodeMultiStream, decode as unpack, encode as pack } from '@msgpack/msgpack';
import { DelimiterParser } from '@serialport/parser-delimiter';
import { PacketLengthParser } from '@serialport/parser-packet-length';
import { Parser } from 'binary-parser';
import * as cbor from 'cbor-x';
import fc from 'fast-check';
import * as msgpackr from 'msgpackr';
import { on, once } from 'node:events';
import { connect, createServer } from 'node:net';
import { PassThrough, pipeline } from 'node:stream';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { formatObjects, streamObjects } from '../../../src/formats/objects/index.js';
import { Chain, kind } from '../../../src/index.js';
import { cutAt, gather, settle } from '../../support/helpers.js';

/** The nodes that `read` finds on a socket that gets these bytes, for several ways of cutting them. */
async function expectOnSocket(bytes, read, expected) {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  await fc.assert(
    fc.asyncProperty(fc.array(fc.nat(), { maxLength: 12 }), async (cuts) => {
      const device = connect({ port: server.address().port, host: '127.0.0.1', noDelay: true });
      const [socket] = await once(server, 'connection');
      const chains = gather(read(socket));
      for (const chunk of cutAt(bytes, cuts)) {
        await new Promise((sent) => device.write(chunk, sent));
        await settle();
      }
      device.end();
      expect((await chains).flatMap((chain) => chain.toArray())).toEqual(expected);
    }),
    { numRuns: 30 },
  );
}

const kinds = {
  reading: kind.record({
    at: kind.date,
    id: kind.bigint,
    count: kind.int,
    level: kind.float,
    raw: kind.bytes,
  }),
  note: kind.record({ text: kind.string, by: kind.optional(kind.string) }),
};
const chain = new Chain(kinds).add(
  {
    at: new Date(1700000000250),
    id: 2n ** 63n - 1n,
    count: 2 ** 40,
    level: NaN,
    raw: Uint8Array.of(1, 2),
  },
  { text: 'é😀', by: null },
  { at: new Date(0), id: 5n, count: -1, level: 21.5, raw: Uint8Array.of(3) },
);
const options = { tagField: 'type' };
const items = formatObjects(chain, options);
const big = { useBigInt64: true };

test.each([
  ['@msgpack/msgpack', (item) => pack(item, big), (socket) => decodeMultiStream(socket, big)],
  ['msgpackr', msgpackr.pack, (socket) => socket.pipe(new msgpackr.UnpackrStream())],
  ['cbor-x', cbor.encode, (socket) => socket.pipe(new cbor.DecoderStream())],
])('%s carries a chain, and a bad item costs only itself', async (_, encode, decode) => {
  const bytes = Buffer.concat(
    [items[0], { type: 'note' }, ...items.slice(1)].map((item) => Buffer.from(encode(item))),
  );
  const lines = new Set();
  const onError = ({ line }) => lines.add(line);
  await expectOnSocket(
    bytes,
    (socket) => streamObjects(kinds, decode(socket), { ...options, onError }),
    chain.toArray(),
  );
  expect([...lines]).toEqual([2]);
});

const frames = {
  fan: kind.record({ rpm: kind.int, on: kind.boolean }),
  meter: kind.record({ pulses: kind.int, serial: kind.bytes }),
};
const body = new Parser().uint8('type').choice({
  tag: 'type',
  choices: {
    1: new Parser().uint16be('rpm').bit7('spare').bit1('on'),
    2: new Parser().uint64be('pulses').buffer('serial', { length: 2 }),
  },
});
// Iterated as they are, these parsers would join the frames that are waiting.
const framesOf = (socket, parser) =>
  pipeline(socket, parser, new PassThrough({ objectMode: true }), () => {});
const bodies = [
  [1, 0x04, 0xb0, 1],
  [2, 0, 0, 0, 1, 0, 0, 0, 0, 7, 8],
];

test.each([
  [
    'length',
    (bytes) => [0xaa, bytes.length, ...bytes],
    (socket) =>
      framesOf(socket, new PacketLengthParser({ delimiter: 0xaa, packetOverhead: 2 })).map(
        (frame) => frame.subarray(2),
      ),
  ],
  [
    'delimiter',
    (bytes) => [...bytes, 13, 10],
    (socket) => framesOf(socket, new DelimiterParser({ delimiter: '\r\n' })),
  ],
])("binary-parser reads frames behind serialport's %s parser", async (_, frame, split) => {
  await expectOnSocket(
    Buffer.from(bodies.flatMap(frame)),
    (socket) =>
      streamObjects(
        frames,
        split(socket).map((one) => body.parse(one)),
        { tagField: 'type', tags: { 1: 'fan', 2: 'meter' } },
      ),
    [
      { tag: 'fan', value: { rpm: 1200, on: true } },
      { tag: 'meter', value: { pulses: 2 ** 32, serial: Uint8Array.of(7, 8) } },
    ],
  );
});

test('a WebSocket message is a packet, however it is fragmented', async () => {
  const server = new WebSocketServer({ port: 0, host: '127.0.0.1' });
  onTestFinished(() => server.close());
  await once(server, 'listening');
  const device = new WebSocket(`ws://127.0.0.1:${server.address().port}`);
  const [[socket]] = await Promise.all([once(server, 'connection'), once(device, 'open')]);
  async function* messages() {
    for await (const [data] of on(socket, 'message', { close: ['close'] })) yield unpack(data, big);
  }
  const packets = gather(streamObjects(kinds, messages(), options));
  cutAt(pack(items, big), [3, 40]).forEach((piece, at) => device.send(piece, { fin: at === 2 }));
  device.close();
  expect(await packets).toEqual([chain]);
});
