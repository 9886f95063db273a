// Lets three meters send a week of readings to the gateway, which is killed halfway and started again.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import Database from 'libsql';
import { kind } from 'tagchain';
import { parseObjects } from 'tagchain/objects';
import { meters } from './devices.js';
import type { Days } from './totals.js';

/** Starts the gateway on free ports, and waits until it has named them. */
async function startGateway(file: string) {
  const script = fileURLToPath(new URL('gateway.ts', import.meta.url));
  const child = spawn(process.execPath, [...process.execArgv, script, file], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  process.prependListener('exit', () => child.kill('SIGKILL'));
  const ended = once(child, 'exit');
  const ports: number[] = [];
  for await (const line of createInterface(child.stdout)) {
    const [meter, { port }] = JSON.parse(line);
    ports[meter] = port;
    if (ports.filter(Boolean).length === meters.length) return { child, ended, ports };
  }
  throw new Error('The gateway did not start.');
}

const unacknowledged = () => meters.reduce((sum, meter) => sum + meter.unacknowledged.length, 0);

function savedDays(file: string): Days[] {
  const day = kind.record({
    ...{ meter: kind.string, channel: kind.string, unit: kind.string },
    ...{ date: kind.date, readings: kind.string },
  });
  const db = new Database(file);
  const rows = parseObjects({ day }, db.prepare('SELECT * FROM days').all(), {
    tagOf: () => 'day',
  });
  db.close();
  return rows.map({
    day({ meter, channel, unit, date, readings: json }) {
      const readings = kind.list(kind.float).parse(json);
      const minutes = 1440 / readings.length;
      return {
        channel: { meter, suffix: channel, unit, minutes },
        days: [{ day: { date, readings } }],
      };
    },
  });
}

export async function liveDays(): Promise<Days[]> {
  const folder = mkdtempSync(join(tmpdir(), 'tagchain-'));
  process.on('exit', () => rmSync(folder, { recursive: true, maxRetries: 5 }));
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(1));
  const file = join(folder, 'meters.db');
  const all = unacknowledged();

  const first = await startGateway(file);
  function hears(): boolean {
    if (unacknowledged() > all / 2) return true;
    first.child.kill('SIGKILL');
    return false;
  }
  await Promise.all(meters.map((meter, at) => meter.send(first.ports[at] ?? 0, hears)));
  first.child.kill('SIGKILL');
  await first.ended;

  const left = unacknowledged();
  const second = await startGateway(file);
  await Promise.all(meters.map((meter, at) => meter.send(second.ports[at] ?? 0, () => true)));
  if (unacknowledged() > 0) throw new Error('The gateway has not acknowledged every day.');
  second.child.kill('SIGTERM');
  await second.ended;
  console.error(
    `The gateway was killed when the meters had acknowledgements for ${all - left} of ${all} days. It was started anew, and they sent the other ${left} again.`,
  );
  return savedDays(file);
}
