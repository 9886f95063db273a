// Three simulated meters send a week of readings to one collector, over loopback TCP.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { Collector } from 'tagchain';
import { formatJsonLines, streamJsonLines } from 'tagchain/jsonl';
import { channel, kinds, type Channel } from './nem12.js';

const METERS = [
  { meter: 'SIM0000001', suffix: 'E1', unit: 'kWh', minutes: 30 },
  { meter: 'SIM0000002', suffix: 'B1', unit: 'kWh', minutes: 15 },
  { meter: 'SIM0000003', suffix: 'Q1', unit: 'kVArh', minutes: 5 },
];

/** A day travels with its channel as one packet, so other meters cannot come between them. */
async function* packets(meter: (typeof METERS)[number]): AsyncGenerator<string> {
  const unset = { configuration: null, register: null, stream: null, serial: null, nextRead: null };
  const plain = { quality: 'A', reasonCode: null, reasonText: null, updated: null, loaded: null };
  for (let day = 1; day <= 7; day++) {
    const readings = Array.from({ length: 1440 / meter.minutes }, (_, at) => ((at + day) % 8) / 8);
    const date = new Date(Date.UTC(2026, 0, day));
    const packet = channel.toChain({
      channel: { ...meter, ...unset },
      days: [{ day: { date, readings, ...plain }, ranges: [], services: [] }],
    });
    yield formatJsonLines(packet, { packet: true });
    await sleep(20);
  }
}

export async function* liveChannels(): AsyncGenerator<Channel> {
  const collector = new Collector(kinds, { capacity: 100 });
  let ended = 0;
  const server = createServer(async (socket) => {
    // One failing meter is reported, and the others go on.
    await collector.collect(streamJsonLines(kinds, socket)).catch(console.error);
    if (++ended === METERS.length) server.close(() => collector.close());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const address = server.address();
  if (typeof address !== 'object' || !address) throw new Error('the server has no port');

  const sending = METERS.map((m) => pipeline(packets(m), connect(address.port, address.address)));
  for await (const packet of collector.packets()) yield channel.parse(packet);
  await Promise.all(sending);
}
