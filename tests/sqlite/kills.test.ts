import fc from 'fast-check';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { connect, scratchFile } from '../support/database.js';
import { root } from '../support/helpers.js';
import { IS_LONG } from '../support/mode.js';

const KILLS = Number(process.env.KILLS ?? (IS_LONG ? 20 : 3));

test(
  `through ${KILLS} SIGKILLs, every packet whose put resolved is saved once, whole and in order`,
  { timeout: 600_000 },
  async () => {
    const file = scratchFile();
    const start = (run) =>
      spawn(process.execPath, ['tests/sqlite/victim.js', file, run], { cwd: root });
    let resolved = [];
    for (const [at, ms] of fc.sample(fc.noBias(fc.nat(120)), KILLS).entries()) {
      const child = start(at + 1);
      onTestFinished(() => void child.kill('SIGKILL'));
      const closed = once(child, 'close');
      let output = '';
      child.stdout.on('data', (chunk) => (output += chunk));
      const acknowledged = () => output.split('\n').slice(0, -1);
      // More than one for each device, however long a busy machine takes.
      const isUnderWay = () => acknowledged().length > 20 || child.exitCode !== null;
      await vi.waitUntil(isUnderWay, { timeout: 100_000, interval: 5 });
      await sleep(ms);
      child.kill('SIGKILL');
      expect(await closed).toEqual([null, 'SIGKILL']);
      resolved = resolved.concat(acknowledged());
    }
    expect(await once(start(0), 'close')).toEqual([0, null]);

    const rows = connect(file).prepare('SELECT * FROM saved ORDER BY rowid').all();
    const saved = new Set(rows.map(({ device, run, serial }) => `${device},${run},${serial}`));
    expect(resolved.filter((key) => !saved.has(key))).toEqual([]);
    expect(saved.size).toBe(rows.length);

    const last = new Map();
    const wrong = rows.filter(({ device, run, serial, parts }) => {
      const before = last.get(device) ?? { run: 0 };
      last.set(device, { run, serial });
      const follows =
        run === before.run ? serial === before.serial + 1 : run > before.run && serial === 0;
      return !follows || parts !== [...Array(serial % 4).keys()].join();
    });
    expect(wrong).toEqual([]);
  },
);
