import { encode } from '@msgpack/msgpack';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { freePort } from '../../scripts/free-port.js';
import { connect, scratchFile } from '../support/database.js';
import { root } from '../support/helpers.js';
import { driverFaults } from './drivers.js';
import { gatewayFaults } from './faults.js';
import { dial, exchange, GATEWAY, terminate } from './rig.js';
import { IS_LONG, runs } from '../support/mode.js';

// Inside the project, a script finds the package by its own name.
const project = join(root, '.scratch');
mkdirSync(project, { recursive: true });

const host = () => ({ driver: 'libsql', command: [process.execPath], project });
gatewayFaults(host, Number(process.env.KILLS ?? (IS_LONG ? 20 : 2)));
driverFaults(host, runs(100));

test("the README's gateway has at most 55 lines, and ends by itself", () => {
  expect(GATEWAY.trimEnd().split('\n').length).toBeLessThanOrEqual(55);
  expect(GATEWAY).not.toContain('process.exit');
});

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
