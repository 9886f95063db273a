// npx tsx examples/meters/gateway.ts DATABASE [TEXT_PORT MESSAGEPACK_PORT BINARY_PORT]
// Takes days of readings from three sorts of meter into a table. It may be killed at any moment.
import { createServer, type Socket } from 'node:net';
import { PassThrough, pipeline } from 'node:stream';
import { decodeMultiStream } from '@msgpack/msgpack';
import { ByteLengthParser } from '@serialport/parser-byte-length';
import Database from 'libsql';
import { kind, sequence } from 'tagchain';
import { streamCsv } from 'tagchain/csv';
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
  return pipeline(socket, split, apart, () => {}).map((frame: Buffer) => ({
    meter: frame.toString('latin1', 0, 10),
    channel: frame.toString('latin1', 10, 12),
    unit: frame.toString('latin1', 12, 17),
    date: frame.readUInt32BE(17),
    readings: Array.from({ length: 288 }, (_, at) => frame.readFloatBE(21 + at * 4)),
  }));
}

const rows = { quotes: false, finalBreak: true, encoding: 'utf-8' };
const readers = [
  (socket: Socket) => streamCsv(kinds, socket, rows),
  (socket: Socket) => streamObjects(kinds, decodeMultiStream(socket), { tagField: 'type' }),
  (socket: Socket) => streamObjects(kinds, frames(socket), { tagOf: () => 'day' }),
];

const [file = 'meters.db', ...ports] = process.argv.slice(2);
const db = new Database(file);
db.exec(`PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE IF NOT EXISTS days
  (meter, channel, unit, date, readings, PRIMARY KEY (meter, channel, date))`);
// A day comes twice if its acknowledgement was lost.
const insert = db.prepare('INSERT OR IGNORE INTO days VALUES (?, ?, ?, ?, ?)');
const collector = new DurableCollector(kinds, db);

readers.forEach((read, at) => {
  const server = createServer({ allowHalfOpen: true }, async (socket) => {
    try {
      const days = wholeDay.stream(read(socket), { by: ({ value }) => +value.date, idleMs: 60e3 });
      for await (const whole of days) {
        await collector.put(wholeDay.toChain(whole));
        socket.write(`${kind.epoch('s').format(whole.day.date)}\n`);
      }
      socket.end();
    } catch (error) {
      // The meter will connect again, and send what was not acknowledged.
      console.error(String(error));
      socket.destroy();
    }
  });
  const announce = () => console.log(JSON.stringify([at, server.address()]));
  server.listen(Number(ports[at] ?? 0), '127.0.0.1', announce);
});
process.once('SIGTERM', () => collector.close());

for await (const { packets, done } of collector.deliveries({ waitMs: 50 })) {
  done(() => {
    for (const { parts, day } of packets.map((packet) => wholeDay.parse(packet))) {
      const readings = JSON.stringify([...parts, day].flatMap((one) => one.readings));
      insert.run(day.meter, day.channel, day.unit, day.date.toISOString(), readings);
    }
  });
}
process.exit();
