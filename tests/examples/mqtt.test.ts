import mqtt from 'mqtt';
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { scratchFile } from '../support/database.js';
import { root } from '../support/helpers.js';

const url = process.env.MQTT_URL;
beforeEach(({ skip }) => {
  if (url) return;
  skip('there is no broker: run node scripts/with-broker.js npm run test:long');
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
  const all = names.map((name) => start('worker', topic, name, '--file', scratchFile()));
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

test('a message that comes again is dropped, and one with the same serial after a reboot is not', async () => {
  const topic = randomUUID();
  const [worker] = await workers(topic, 'one');
  const client = await mqtt.connectAsync(url);
  for (const [serial, sentAt] of [
    [0, 1],
    [0, 1],
    [0, 2],
    [1, 3],
  ]) {
    const message = JSON.stringify({ type: 'door', device: 'a', serial, open: true, sentAt });
    await client.publishAsync(`${topic}/a`, message, { qos: 1 });
  }
  await client.endAsync();
  await until(() => worker.saved.some(({ serial }) => serial === 1));
  expect(worker.saved.map(key)).toEqual(['a 0', 'a 0', 'a 1']);
});

test.each(['SIGTERM', 'SIGKILL'])(
  'a worker that gets %s and returns loses none of 3,000 messages',
  async (signal) => {
    const topic = randomUUID();
    const worker = ['worker', topic, 'one', '--file', scratchFile(), '--save-ms', '50'];
    const first = start(...worker);
    await until(() => first.logged.includes('ready'));
    const devices = start('devices', topic, '300');
    await until(() => first.saved.length > 100);
    first.child.kill(signal);
    await Promise.all([first.ended, devices.ended]);
    expect(first.saved.length).toBeLessThan(3000);

    const second = start(...worker);
    const arrived = () => new Set([...first.saved, ...second.saved].map(key)).size;
    await vi.waitFor(() => expect(arrived()).toBe(3000), { timeout: 60_000 });
  },
);

test('a save that stalls for three keepalives costs neither the connection nor a message', async () => {
  const topic = randomUUID();
  const worker = start(
    'worker',
    topic,
    'one',
    '--file',
    scratchFile(),
    '--save-ms',
    '6000',
    '--keepalive',
    '2',
  );
  await until(() => worker.logged.includes('ready'));
  await start('devices', topic, '10').ended;
  await until(() => worker.saved.length >= 100);
  expect([worker.saved.length, worker.logged]).toEqual([100, ['ready']]);
});
