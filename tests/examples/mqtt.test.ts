import mqtt from 'mqtt';
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { root } from '../support/helpers.js';

const url = process.env.MQTT_URL;
beforeEach(({ skip }) => {
  if (url) return;
  console.warn(
    'The MQTT tests are skipped: there is no broker. Run node scripts/with-broker.js npm test.',
  );
  skip('there is no broker in MQTT_URL');
});

const until = (condition) => vi.waitUntil(condition, { timeout: 30_000, interval: 5 });
const key = ({ device, serial }) => `${device} ${serial}`;

function start(name, ...parameters) {
  const child = spawn(
    process.execPath,
    ['--import', 'tsx', `examples/mqtt/${name}.ts`, url, ...parameters],
    { cwd: root },
  );
  onTestFinished(() => void child.kill('SIGKILL'));
  const [saved, logged] = [[], []];
  createInterface(child.stdout).on('line', (line) => saved.push(JSON.parse(line)));
  createInterface(child.stderr).on('line', (line) => logged.push(line));
  return { child, saved, logged, ended: once(child, 'close') };
}

async function workers(topic, ...names) {
  const all = names.map((name) => start('worker', topic, name));
  await until(() => all.every(({ logged }) => logged.includes('ready')));
  return all;
}

test('two workers share 3,000 messages: each arrives once and unmixed, and a bad one is reported', async () => {
  const topic = randomUUID();
  const both = await workers(topic, 'one', 'two');
  const client = await mqtt.connectAsync(url);
  await client.publishAsync(`${topic}/odd`, '{\n"type": "smoke"\n}', { qos: 1 });
  await client.endAsync();
  await start('devices', topic, '300').ended;
  const saved = () => both.flatMap((worker) => worker.saved);
  await until(() => saved().length >= 3000);

  const sent = Array.from({ length: 3000 }, (_, at) => {
    const [number, serial] = [at % 10, Math.floor(at / 10)];
    const own =
      serial % 3
        ? { type: 'temperature', celsius: number + serial / 4 }
        : { type: 'door', open: number % 2 === 0 };
    return { device: `device-${number}`, serial, ...own };
  });
  const byKey = (a, b) => key(a).localeCompare(key(b));
  expect(saved().sort(byKey)).toEqual(sent.sort(byKey));
  for (const worker of both) expect(worker.saved.length).toBeGreaterThan(1000);
  expect(both.flatMap(({ logged }) => logged).join()).toMatch(/odd: .*got "smoke"/);
});

test.each([
  ['SIGTERM', 0],
  ['SIGKILL', 21],
])('a worker that gets %s and returns loses at most %i messages', async (signal, most) => {
  const topic = randomUUID();
  const [first] = await workers(topic, 'one');
  const devices = start('devices', topic, '100');
  await until(() => first.saved.length > 100);
  first.child.kill(signal);
  await Promise.all([first.ended, devices.ended]);

  const client = await mqtt.connectAsync(url);
  await client.publishAsync(
    `${topic}/last`,
    '{"type":"door","device":"last","serial":0,"open":true}',
    { qos: 1 },
  );
  await client.endAsync();
  const second = start('worker', topic, 'one');
  await until(() => second.saved.at(-1)?.device === 'last');
  expect(1001 - new Set([...first.saved, ...second.saved].map(key)).size).toBeLessThanOrEqual(most);
});
