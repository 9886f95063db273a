// npx tsx examples/meters/gateway.ts DATABASE [TEXT_PORT MESSAGEPACK_PORT BINARY_PORT]
// Takes days of readings from three sorts of meter into a table. It may be killed at any moment.
import { createServer, type Socket } from 'node:net';
import { PassThrough } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { decodeMultiStream } from '@msgpack/msgpack';
import { ByteLengthParser } from '@serialport/parser-byte-length';
import Database from 'libsql';
import { kind, sequence, type Chain, type Infer } from 'tagchain';
import { streamCsv, type CsvOptions } from 'tagchain/csv';
import { streamObjects } from 'tagchain/objects';
import { DurableCollector } from 'tagchain/sqlite';

// A meter may send some readings ahead, as parts. The message with its name completes the day.
const name = { meter: kind.string, channel: kind.string, unit: kind.string };
const part = { date: kind.epoch('s'), readings: kind.list(kind.float) };
const kinds = { part: kind.record(part), day: kind.record({ ...name, ...part }) };
const wholeDay = sequence(kinds, (s) => ({ parts: s.many('part'), day: 'day' }));

/** A binary frame has 17 characters of name, then the date and 288 readings in four bytes each. */
function frames(socket: Socket) {
  const split = new ByteLengthParser({ length: 21 + 288 * 4 });
  const apart = new PassThrough({ objectMode: true });
  // A failure reaches the reader through `apart`.
  pipeline(socket, split, apart).catch(() => {});
  return apart.map((frame: Buffer) => ({
    meter: frame.toString('latin1', 0, 10),
    channel: frame.toString('latin1', 10, 12),
    unit: frame.toString('latin1', 12, 17),
    date: frame.readUInt32BE(17),
    readings: Array.from({ length: 288 }, (_, at) => frame.readFloatBE(21 + at * 4)),
  }));
}

// Node's own iterator would destroy the socket at its end, and the last acknowledgements with it.
const messages = (socket: Socket) => decodeMultiStream(socket.iterator({ destroyOnReturn: false }));

const rows: CsvOptions<Infer<typeof kinds>> = {
  quotes: false,
  finalBreak: true,
  numbers: 'plain',
  encoding: 'utf-8',
};
const readers = [
  (socket: Socket) => streamCsv(kinds, socket, rows),
  (socket: Socket) => streamObjects(kinds, messages(socket), { tagField: 'type' }),
  (socket: Socket) => streamObjects(kinds, frames(socket), { tagOf: () => 'day' }),
];

const [file = 'meters.db', ...ports] = process.argv.slice(2);
const db = new Database(file);
db.exec(`PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE IF NOT EXISTS days
  (meter, channel, unit, date CHECK (date >= '2000'), readings, PRIMARY KEY (meter, channel, date))`);
const insert = db.prepare('INSERT INTO days VALUES (?, ?, ?, ?, ?)');
const collector = new DurableCollector(kinds, db);

async function* answer(input: AsyncIterable<Chain<Infer<typeof kinds>>>) {
  const days = wholeDay.stream(input, { by: ({ value }) => +value.date, idleMs: 60_000 });
  const stored = collector.store(days, {
    packet: wholeDay.toChain,
    // A day comes twice if its acknowledgement was lost.
    key: ({ day }) => JSON.stringify([day.meter, day.channel, day.date]),
  });
  for await (const { day } of stored) yield `${part.date.format(day.date)}\n`;
}

// The collector cannot reach a socket through a decoder, so the open ones are kept here.
const sockets = new Set<Socket>();
const servers = readers.map((read, at) => {
  const server = createServer({ allowHalfOpen: true }, (socket) => {
    sockets.add(socket.once('close', () => sockets.delete(socket)));
    // After an error, the meter connects again and sends what was not acknowledged.
    pipeline(answer(read(socket)), socket).catch((error) => {
      if (server.listening) console.error(String(error));
    });
  });
  const announce = () => console.log(JSON.stringify([at, server.address()]));
  return server.listen(Number(ports[at] ?? 0), '127.0.0.1', announce);
});
process.once('SIGTERM', async () => {
  for (const server of servers) server.close();
  await collector.close();
  for (const socket of sockets) socket.destroy();
});

function save(packet: Chain<Infer<typeof kinds>>): void {
  const { parts, day } = wholeDay.parse(packet);
  // The kind keeps a NaN, where JSON.stringify and SQLite would make it null.
  const readings = part.readings.format([...parts, day].flatMap((one) => one.readings));
  insert.run(day.meter, day.channel, day.unit, day.date.toISOString(), readings);
}

for await (const { packets, done, reject } of collector.deliveries({ waitMs: 50 })) {
  try {
    done(() => packets.forEach(save));
  } catch (error) {
    // Any other error, such as a full disk, is no fault of these days.
    if (!/constraint failed/.test(String(error))) throw error;
    reject(error);
  }
}
for (const { id, reason } of collector.asidePackets()) {
  console.error(`The day in packet ${id} is set aside: ${reason}`);
}
