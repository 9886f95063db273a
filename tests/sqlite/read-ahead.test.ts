// What the sources of one collector hold together.
import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { Chain, kind } from '../../src/index.js';
import { DurableCollector } from '../../src/sqlite/index.js';
import { connect, scratchFile } from '../support/database.js';
import { gather, root, settle } from '../support/helpers.js';
import { longTest } from '../support/mode.js';

const kinds = { s: kind.string };
const open = (options, db = connect(':memory:')) => new DurableCollector(kinds, db, options);

/** Sources of packets of 10 kB, which count how many have been read. */
function counter() {
  const value = 'x'.repeat(10_000);
  const count = { read: 0, source };
  function* source(length = Infinity) {
    for (let at = 0; at < length; at++) {
      count.read++;
      yield new Chain(kinds).add(value);
    }
  }
  return count;
}

/** How many packets one more source reads before its first commit. Alone, that is 27. */
async function readAheadOf(collector) {
  const count = counter();
  const stored = collector.store(count.source());
  const first = stored.next();
  const { read } = count;
  await Promise.all([first, stored.return()]);
  return read;
}

test.each(['store', 'collect'])(
  '100 sources of %s share one bound, and all finish',
  async (how) => {
    const [collector, count] = [open(), counter()];
    const all = Array.from({ length: 100 }, () =>
      how === 'store'
        ? gather(collector.store(count.source(30)))
        : collector.collect(count.source(30)),
    );
    // 2 MB, and one packet for each source.
    expect(count.read).toBeLessThanOrEqual(210 + 100);
    await Promise.all(all);
    expect([collector.size, await readAheadOf(collector)]).toEqual([3000, 27]);
  },
);

test('loops that are stuck do not stop another, and give their share back when they are left', async () => {
  const collector = open();
  const stuck = Array.from({ length: 20 }, () => collector.store(counter().source()));
  await Promise.all(stuck.map((one) => one.next()));
  expect(await gather(collector.store(counter().source(40)))).toHaveLength(40);
  // Only what the stuck loops have taken is free: the first packet of each.
  expect(await readAheadOf(collector)).toBeLessThanOrEqual(8);
  for (const one of stuck) await one.return();
  expect(await readAheadOf(collector)).toBe(27);
});

test('a source that was left counts for as long as its puts wait', async () => {
  const db = connect(':memory:');
  const collector = open({}, db);
  db.exec('BEGIN');
  for (let left = 0; left < 8; left++) expect(await readAheadOf(collector)).toBeGreaterThan(1);
  expect(await readAheadOf(collector)).toBe(1);
  db.exec('COMMIT');
  await collector.put('s', 'after them');
  expect(await readAheadOf(collector)).toBe(27);
});

test('sources whose puts have failed give their share back', async () => {
  const db = connect(':memory:');
  const collector = open({}, db);
  db.exec('PRAGMA query_only = ON');
  for (let failed = 0; failed < 10; failed++) {
    await expect(collector.collect(counter().source())).rejects.toThrow('readonly');
  }
  db.exec('PRAGMA query_only = OFF');
  await settle();
  expect(await readAheadOf(collector)).toBe(27);
});

longTest(
  '500 devices that each send 280 kB at once are stored in a heap of 256 MB',
  { timeout: 600_000 },
  () => {
    const script = `import Database from 'libsql';
    import { kind, sequence } from 'tagchain';
    import { streamJsonLines } from 'tagchain/jsonl';
    import { DurableCollector } from 'tagchain/sqlite';
    const part = kind.record({ device: kind.string, at: kind.int, level: kind.float });
    const kinds = { air: part, battery: part, door: part };
    const report = sequence(kinds, () => ({ air: 'air', battery: 'battery', door: 'door' }));
    const db = new Database(${JSON.stringify(scratchFile())});
    db.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = OFF');
    const collector = new DurableCollector(kinds, db);
    let [bytes, answers] = [0, 0];
    async function serve(device) {
      const lines = Array.from({ length: 1440 * 3 }, (_, n) =>
        JSON.stringify({ type: Object.keys(kinds)[n % 3], device, at: 1e7 + Math.floor(n / 3), level: 21.5 }));
      const day = Buffer.from(lines.splice(0).join('\\n'));
      bytes += day.length;
      const reports = report.stream(streamJsonLines(kinds, [day], { tagField: 'type' }));
      const key = ({ air }) => air.device + ' ' + air.at;
      for await (const _ of collector.store(reports, { packet: report.toChain, key })) answers++;
    }
    await Promise.all(Array.from({ length: 500 }, (_, n) => serve('device-' + n)));
    console.log(bytes >= 500 * 280_000, answers, collector.backlog().packets);`;
    const options = ['--max-old-space-size=256', '--input-type=module'];
    const { stdout, stderr } = spawnSync(process.execPath, [...options, '-e', script], {
      cwd: root,
      encoding: 'utf8',
      timeout: 600_000,
    });
    expect(stdout + stderr).toBe('true 720000 720000\n');
  },
);
