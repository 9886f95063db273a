import { encode } from '@msgpack/msgpack';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { freePort } from '../../scripts/free-port.js';
import { connect, scratchFile } from '../support/database.js';
import { root } from '../support/helpers.js';
import { driverFaults } from './drivers.js';
import { gatewayFaults } from './faults.js';
import {
  dial,
  exchange,
  gateway,
  linesOf,
  partsOf,
  rig,
  terminate,
  until,
  workplace,
} from './rig.js';
import { IS_LONG, longTest, runs } from '../support/mode.js';

// Inside the project, a script finds the package by its own name.
const project = join(root, '.scratch');
mkdirSync(project, { recursive: true });

const host = () => ({ driver: 'libsql', command: [process.execPath], project });
gatewayFaults(host, Number(process.env.KILLS ?? (IS_LONG ? 20 : 2)), longTest);
driverFaults(host, runs(100));

const SMALL_HEAP = { NODE_OPTIONS: '--max-old-space-size=256' };
const unfinished = (device, count) =>
  linesOf(Array.from({ length: count }, (_, at) => partsOf(device, at).slice(0, 2)).flat());

test.each([
  [[]],
  [['7001', 'http://127.0.0.1:8080/']],
  [['port', 'http://127.0.0.1:8080/', 'a.db']],
  [['7001', 'localhost:8080', 'a.db']],
])('the arguments %j get a line on its usage', async (parameters) => {
  const child = workplace(host()).program(gateway(), ...parameters)();
  expect(await child.ended).toEqual([2, null]);
  expect(await child.err).toContain('PORT URL DATABASE_FILE');
});

longTest('starts that find the port taken set nothing aside', async () => {
  const { port, start, ask } = await rig(host(), () => {});
  const first = start();
  await exchange(port, linesOf(partsOf('a', 0)));
  await terminate(first);
  const other = createServer().listen(port, '127.0.0.1');
  onTestFinished(() => void other.close());
  await once(other, 'listening');
  for (let starts = 0; starts < 4; starts++) expect(await start().err).toContain('EADDRINUSE');
  expect(await ask('[collector.size, collector.setAside]')).toEqual([3, 0]);
});

test('what is past a limit is logged and not acknowledged, and the rest goes on', async () => {
  const fewer = ['MAX_CONNECTIONS = 600', 'MAX_CONNECTIONS = 1'];
  const { port, start } = await rig(host(), (_, response) => response.end(), fewer);
  const child = start();
  const socket = await dial(port);
  expect(await text(await dial(port))).toBe('');
  const lastParts = linesOf([partsOf('a', 50)[2], partsOf('a', 0)[2]]);
  socket.end(linesOf(partsOf('x'.repeat(512), 0)) + unfinished('a', 51) + lastParts);
  expect(await text(socket)).toBe('ok a 50\n');
  await terminate(child);
  expect(await child.err).toMatch(/refused a connection[^]*longer than 512 bytes[^]*maxKeys/);
});

longTest('five connections of unfinished reports, many or huge, fit a heap of 256 MB', async () => {
  const { port, start } = await rig(host(), (_, response) => response.end());
  start(SMALL_HEAP);
  const flood = unfinished('h'.repeat(1e6), 30) + unfinished('m'.repeat(400), 20_000);
  const names = [...'abcde'];
  const answers = names.map((name) => exchange(port, flood + linesOf(partsOf(name, 0))));
  expect(await Promise.all(answers)).toEqual(names.map((name) => `ok ${name} 0\n`));
});

longTest(
  'every limit reached at once, with a backlog on each connection, fits a heap of 256 MB',
  async () => {
    const { port, start } = await rig(host(), (_, response) => response.writeHead(503).end());
    const child = start(SMALL_HEAP);
    const sockets = [];
    while (sockets.length < 600) sockets.push(await dial(port));
    let served = 0;
    for (const [n, socket] of sockets.entries()) {
      const day = Array.from({ length: 400 }, (_, at) => partsOf(`d${n}`, at));
      // One letter outside Latin-1 makes the engine keep two bytes for each.
      socket.write(unfinished(`ж${n}`.padEnd(450, 'x'), 49) + linesOf(day.flat()));
      socket.once('data', () => served++);
    }
    await until(() => served === 600 || child.signalCode);
    expect([served, child.signalCode]).toEqual([600, null]);
    expect(child.log).not.toContain('longer than');
    for (const socket of sockets) socket.destroy();
  },
);

test("behind binary decoders, the meters' gateway answers to the end, keeps a NaN, and stops on SIGTERM", async () => {
  const [file, ...ports] = [scratchFile(), await freePort(), await freePort(), await freePort()];
  const script = ['--import', 'tsx', 'examples/meters/gateway.ts', file, ...ports];
  const child = spawn(process.execPath, script, { cwd: root });
  onTestFinished(() => void child.kill('SIGKILL'));
  const [errors, ended] = [text(child.stderr), once(child, 'close')];
  const silent = [];
  while (silent.length < 50) silent.push(await dial(ports[silent.length % 3]));

  const date = Date.UTC(2026, 0) / 1000;
  const day = encode({
    type: 'day',
    meter: 'm',
    channel: 'E1',
    unit: 'kWh',
    date,
    readings: [NaN],
  });
  expect(await exchange(ports[1], Buffer.concat(Array(50).fill(day)))).toBe(`${date}\n`.repeat(50));
  const frame = Buffer.alloc(21 + 288 * 4, 0x41);
  expect(await exchange(ports[2], Buffer.concat([frame, frame]))).toBe(`${0x41414141}\n`.repeat(2));

  expect([await terminate(Object.assign(child, { ended })), await errors]).toEqual([[0, null], '']);
  const saved = connect(file).prepare('SELECT readings FROM days ORDER BY rowid').all();
  expect([saved.length, saved[0]]).toEqual([2, { readings: '["NaN"]' }]);
  for (const socket of silent) socket.destroy();
});
