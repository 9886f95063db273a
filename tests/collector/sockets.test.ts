import fc from 'fast-check';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { formatJsonLines, streamJsonLines } from '../../src/formats/jsonl/index.js';
import { Chain, Collector, kind, sequence } from '../../src/index.js';
import { cutAt, gather, settle } from '../support/helpers.js';

const kinds = { id: kind.int, value: kind.float, unit: kind.string };
const packet = (id, value, unit = '°C') =>
  formatJsonLines(new Chain(kinds).append('id', id).append('value', value).add(unit), {
    packet: true,
  });

/** Returns a function that connects a device, and gives its socket and the outcome of collecting it. */
async function listen(collector) {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  return async () => {
    const device = connect(server.address().port, '127.0.0.1').setNoDelay();
    const [socket] = await once(server, 'connection');
    const outcome = collector.collect(streamJsonLines(kinds, socket)).catch((error) => error.code);
    return { device, socket, outcome };
  };
}

test('50 devices, cut chunks, lost connections and a slow consumer: each whole packet arrives once', async () => {
  const collector = new Collector(kinds, { capacity: 64 });
  const plugIn = await listen(collector);
  const devices = [];
  for (let id = 0; id < 50; id++) devices.push(await plugIn());

  const cuts = fc.sample(fc.array(fc.nat(), { minLength: 30, maxLength: 60 }), 50);
  const sequence = Array.from({ length: 40 }, (_, n) => n);
  const outcomes = devices.map(async ({ device, outcome }, id) => {
    const broken = id % 5 === 0 ? packet(id, -1).slice(0, 10 + id) : '';
    const bytes = Buffer.from(sequence.map((n) => packet(id, n)).join('') + broken);
    for (const chunk of cutAt(bytes, cuts[id])) await settle(device.write(chunk));
    device.end();
    return outcome;
  });
  Promise.all(outcomes).then(() => collector.close());

  const received = devices.map(() => []);
  const sizes = [];
  for await (const batch of collector.batches({ size: 30, waitMs: 5 })) {
    await sleep(2);
    sizes.push(batch.size, collector.size);
    while (batch.size > 0) {
      const [id, value, unit] = batch.take(3);
      expect([id.tag, value.tag, unit.value]).toEqual(['id', 'value', '°C']);
      received[id.value].push(value.value);
    }
  }
  expect(received).toEqual(devices.map(() => sequence));
  expect(Math.max(...sizes)).toBe(63);
  expect(await Promise.all(outcomes)).toEqual(
    devices.map((_, id) => (id % 5 ? undefined : 'PARSE')),
  );
});

test('50 devices, some cut off in a packet, come out as whole typed groups with none mixed', async () => {
  const reading = sequence(kinds, () => ({ id: 'id', value: 'value', unit: 'unit' }));
  const collector = new Collector(kinds, { capacity: 16 });
  const plugIn = await listen(collector);
  const devices = [];
  for (let id = 0; id < 50; id++) devices.push(await plugIn());

  const sent = devices.map((_, id) =>
    Array.from({ length: 20 }, (_, value) => ({ id, value, unit: `u${id}` })),
  );
  const cuts = fc.sample(fc.array(fc.nat(), { minLength: 10, maxLength: 30 }), 50);
  const outcomes = devices.map(async ({ device, outcome }, id) => {
    const lines = sent[id].map((one) => formatJsonLines(reading.toChain(one), { packet: true }));
    const broken = id % 5 === 0 ? lines[0].slice(0, 20 + id) : '';
    for (const chunk of cutAt(lines.join('') + broken, cuts[id])) await settle(device.write(chunk));
    device.end();
    return outcome;
  });
  Promise.all(outcomes).then(() => collector.close());

  const received = devices.map(() => []);
  for await (const one of collector.packets()) received[one.head.value].push(reading.parse(one));
  expect(received).toEqual(sent);
  expect((await Promise.all(outcomes)).filter(Boolean)).toHaveLength(10);
});

test('a full collector stops reading, so that TCP slows the device', async () => {
  const collector = new Collector(kinds, { capacity: 3 });
  const { device, socket, outcome } = await (await listen(collector))();
  device.end(packet(1, 1, 'x'.repeat(10_000)).repeat(3000));
  await sleep(300);
  expect(socket.bytesRead).toBeLessThan(1e6);
  outcome.then(() => collector.close());
  expect(await gather(collector)).toHaveLength(9000);
});

test('close hangs up on a silent device, and garbage ends only its own connection', async () => {
  const collector = new Collector(kinds);
  const plugIn = await listen(collector);
  const [silent, noisy] = [await plugIn(), await plugIn()];
  noisy.device.write('garbage\n');
  expect(await noisy.outcome).toBe('PARSE');
  expect([noisy.socket.destroyed, silent.socket.destroyed]).toEqual([true, false]);
  collector.close();
  expect(await silent.outcome).toBeUndefined();
  await once(silent.device.resume(), 'close');
});
