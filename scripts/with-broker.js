// node scripts/with-broker.js COMMAND…
// Runs a command beside a Mosquitto of its own, on a free loopback port, which MQTT_URL names.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort } from './free-port.js';

const HOST = '127.0.0.1';

async function listening(port) {
  for (let tries = 0; tries < 100; tries++) {
    const socket = connect(port, HOST);
    const [{ status }] = await Promise.allSettled([once(socket, 'connect')]);
    socket.destroy();
    if (status === 'fulfilled') return;
    await sleep(100);
  }
  throw new Error('Mosquitto did not start.');
}

const port = await freePort();
const folder = mkdtempSync(join(tmpdir(), 'tagchain-'));
const settings = readFileSync(new URL('../examples/mqtt/mosquitto.conf', import.meta.url), 'utf8');
writeFileSync(join(folder, 'mosquitto.conf'), settings.replace('1883', port));

// Debian installs it where only root's path looks.
const PATH = `${process.env.PATH}${delimiter}/usr/sbin`;
const broker = spawn('mosquitto', ['-c', join(folder, 'mosquitto.conf')], {
  stdio: 'ignore',
  env: { PATH },
});
try {
  await once(broker, 'spawn');
  await listening(port);
  const [command, ...parameters] = process.argv.slice(2);
  const env = { ...process.env, MQTT_URL: `mqtt://${HOST}:${port}` };
  const [status] = await once(spawn(command, parameters, { stdio: 'inherit', env }), 'exit');
  process.exitCode = status ?? 1;
} finally {
  broker.kill();
  rmSync(folder, { recursive: true });
}
