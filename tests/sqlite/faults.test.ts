// Each fault gives a clear error or a wait, and loses nothing.
import Database from 'libsql';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, statSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Chain, kind } from '../../src/index.js';
import { DurableCollector } from '../../src/sqlite/index.js';
import { connect, drain, isPending, scratchFile, valuesOf } from '../support/database.js';
import { root, runNode, thrownBy } from '../support/helpers.js';
import { longTest } from '../support/mode.js';

const kinds = { s: kind.string };
const packet = (...values) => new Chain(kinds).add(...values);
const open = (db = connect()) => new DurableCollector(kinds, db);
const next = async (collector, options) => (await collector.deliveries(options).next()).value;
const HUGE = 'x'.repeat(1e6);

describe('a full disk', () => {
  function cramped() {
    const db = connect();
    const collector = open(db);
    db.exec('PRAGMA max_page_count = 30');
    return { db, collector };
  }

  test('fails the put that does not fit, and not those that shared its commit', async () => {
    const { db, collector } = cramped();
    const large = packet(HUGE, 'tail');
    const outcomes = await Promise.allSettled(
      [packet('a'), large, packet('b'), packet('c')].map((one) => collector.put(one)),
    );
    expect(outcomes.map(({ reason }) => reason?.message)).toEqual([
      undefined,
      'database or disk is full',
      undefined,
      undefined,
    ]);
    expect(valuesOf([large])).toEqual([[HUGE, 'tail']]);
    db.exec('PRAGMA max_page_count = 1000');
    await collector.put(large);
    expect(await drain(collector)).toEqual([[['a'], ['b'], ['c'], [HUGE, 'tail']]]);
  });

  test('ends a collect with no gap in what it has stored, though its source is silent', async () => {
    const { collector } = cramped();
    const sent = [packet('a'), packet('x'.repeat(2e5)), packet('b')];
    async function* source() {
      yield* sent;
      await new Promise(() => {});
    }
    await expect(collector.collect(source())).rejects.toThrow(/disk is full/);
    expect([sent.map(({ size }) => size), await drain(collector)]).toEqual([[0, 1, 1], [[['a']]]]);
  });

  test('in the write of done removes nothing', async () => {
    const { db, collector } = cramped();
    db.exec('CREATE TABLE saved (s)');
    await collector.put('s', 'a');
    const { done } = await next(collector);
    expect(() => done(() => db.prepare('INSERT INTO saved VALUES (?)').run(HUGE))).toThrow(
      /disk is full/,
    );
    expect(await drain(collector)).toEqual([[['a']]]);
  });
});

test('a value that cannot be written fails only its own put', async () => {
  const own = { row: kind.record({ n: kind.int }) };
  const collector = new DurableCollector(own, connect());
  const bad = new Chain(own).add({ n: 1 }, { n: 2, more: 3 });
  const outcomes = await Promise.allSettled([collector.put(bad), collector.put('row', { n: 4 })]);
  expect([outcomes[0].reason.code, bad.size, await drain(collector)]).toEqual([
    'KIND',
    2,
    [[[{ n: 4 }]]],
  ]);
});

test('a read-only file can be looked at, and refuses all else', async () => {
  const [file, empty] = [scratchFile(), scratchFile()];
  await open(connect(file, 'DELETE')).put('s', 'a');
  const collector = open(new Database(`file:${file}?mode=ro`));
  await expect(collector.put('s', 'b')).rejects.toThrow(/readonly/);
  expect((await next(collector)).done).toThrow(/readonly/);
  expect(collector.size).toBe(1);
  connect(empty, 'DELETE').exec('CREATE TABLE other (n)');
  expect(() => open(new Database(`file:${empty}?mode=ro`))).toThrow(/readonly/);
});

test('a connection that is closed under us fails every call', async () => {
  const file = scratchFile();
  const db = connect(file);
  const collector = open(db);
  await collector.put('s', 'a');
  const { done } = await next(collector);
  const given = packet('b');
  const calls = [collector.put(given), collector.deliveries({ size: 9 }).next()];
  db.close();
  expect(await Promise.allSettled(calls)).toMatchObject(
    Array(2).fill({ reason: { message: expect.stringMatching(/not open/) } }),
  );
  expect(done).toThrow(/not open/);
  await collector.close();
  expect([given.size, await drain(open(connect(file)))]).toEqual([1, [[['a']]]]);
});

test("a put waits for the user's open transaction, and is not rolled back with it", async () => {
  const db = connect();
  db.exec('BEGIN');
  const collector = open(db);
  const put = collector.put('s', 'a');
  expect([await isPending(put), collector.size]).toEqual([true, 0]);
  db.exec('ROLLBACK');
  await put;
  expect(await drain(collector)).toEqual([[['a']]]);
});

describe.each(['WAL', 'DELETE'])('with a second process, in journal mode %s,', (mode) => {
  function start(file, code) {
    const script = `import Database from 'libsql'; const db = new Database(${JSON.stringify(file)}); ${code}`;
    const child = spawn(process.execPath, ['--input-type=module', '-e', script], { cwd: root });
    onTestFinished(() => void child.kill());
    return child;
  }

  longTest('its lock makes a put and a done wait', async () => {
    const file = scratchFile();
    const db = connect(file, mode);
    const collector = open(db);
    await collector.put('s', 'a');
    const { done } = await next(collector);
    const child = start(
      file,
      `db.exec('BEGIN EXCLUSIVE'); console.log('locked');
      process.stdin.once('data', () => setTimeout(() => db.exec('COMMIT'), 200));`,
    );
    await once(child.stdout, 'data');
    const puts = Promise.all([collector.put('s', 'b'), open(db).put('s', 'c')]);
    expect(await isPending(puts)).toBe(true);
    expect(done).toThrow(/database is locked/);
    child.stdin.write('go');
    done();
    await puts;
    expect((await drain(collector)).flat(2).sort()).toEqual(['b', 'c']);
  });

  test('what it puts is delivered here', async () => {
    const file = scratchFile();
    const collector = open(connect(file, mode));
    start(
      file,
      `import { kind } from 'tagchain'; import { DurableCollector } from 'tagchain/sqlite';
      const collector = new DurableCollector({ s: kind.string }, db);
      for (let n = 0; n < 200; n++) await collector.put('s', String(n));`,
    );
    const seen = [];
    for await (const { packets, done } of collector.deliveries()) {
      done();
      if (seen.push(...valuesOf(packets).flat()) === 200) break;
    }
    expect(seen).toEqual(Array.from({ length: 200 }, (_, n) => String(n)));
  });
});

test('of two consumers with the same packets, the second keeps nothing', async () => {
  const file = scratchFile();
  const [one, two] = [open(connect(file)), open(connect(file))];
  await Promise.all([one.put('s', 'a'), one.put('s', 'b')]);
  const [first, second] = [await next(one, { size: 1 }), await next(two)];
  first.done();
  let wrote = false;
  expect(() => second.done(() => (wrote = true))).toThrow(/another consumer/);
  expect([wrote, await drain(two)]).toEqual([false, [[['b']]]]);
});

describe.each([
  ['cut off', 'substr(line, 1, 9)', /one JSON value/],
  ['not UTF-8', `CAST(x'ff' AS TEXT)`, /not UTF-8/],
  ['empty', "'[]'", /0 nodes, but 1 were put/],
  ['of a tag that is gone', `'[{"tag":"old","value":1}]'`, /one of the tags "s"/],
])('a row that is %s', (_, damage, message) => {
  async function damaged() {
    const db = connect();
    const collector = open(db);
    await collector.collect(['a', 'b', 'c'].map((value) => packet(value)));
    db.exec(`UPDATE tagchain_packets SET line = ${damage} WHERE id = 2`);
    return collector;
  }

  test('ends the loop after the packets before it, and stays', async () => {
    const collector = await damaged();
    const error = await drain(collector).catch((thrown) => thrown);
    expect(error).toMatchObject({
      code: 'PARSE',
      line: 2,
      message: expect.stringMatching(message),
    });
    await expect(drain(collector, { onError: () => Promise.reject('no log') })).rejects.toBe(
      'no log',
    );
    expect([collector.size, collector.setAside]).toEqual([2, 0]);
  });

  test('is reported once and set aside with onError', async () => {
    const collector = await damaged();
    const errors = [];
    expect(
      (await drain(collector, { onError: async (error) => errors.push(error.message) })).flat(2),
    ).toEqual(['a', 'c']);
    expect([errors, collector.size, collector.setAside]).toEqual([
      [expect.stringMatching(/^packet 2/)],
      0,
      1,
    ]);
  });
});

test('packets that changed kinds cannot read come back with restore, in their order', async () => {
  const db = connect();
  await open(db).collect([packet('a', 'b'), packet('c')]);
  const changed = new DurableCollector({ s: kind.int }, db);
  await changed.put('s', 1);
  expect([await drain(changed, { onError() {} }), changed.setAside]).toEqual([[[[1]]], 2]);
  const mended = open(db);
  expect([mended.restore(), mended.restore(), mended.size, mended.setAside]).toEqual([2, 0, 3, 0]);
  expect(await drain(mended)).toEqual([[['a', 'b'], ['c']]]);
});

test('a table of a later version is refused, and left as it is', () => {
  const db = connect();
  db.exec('CREATE TABLE tagchain_layout (version); INSERT INTO tagchain_layout VALUES (2)');
  expect(thrownBy(() => open(db))).toMatchObject({
    code: 'USAGE',
    message: expect.stringMatching(/version 2.*Upgrade/),
  });
  expect(db.prepare('SELECT name FROM sqlite_master').all()).toHaveLength(1);
});

// Users have stored tables like this one. It must open in every release, so never edit it.
test('a table of version 1 opens', async () => {
  const file = scratchFile();
  copyFileSync(new URL('../fixtures/version-1.sqlite', import.meta.url), file);
  const stored = {
    id: kind.bigint,
    reading: kind.record({ at: kind.date, celsius: kind.float }),
    note: kind.string,
  };
  const [plain, named] = ['default', 'the "é"\0'].map(
    (name) => new DurableCollector(stored, new Database(file), { name }),
  );
  expect([plain.size, plain.setAside, plain.restore()]).toEqual([3, 1, 1]);
  await plain.put('id', 9n);
  expect((await next(plain)).ids).toEqual([2, 3, 4, 7]);
  expect(await drain(plain)).toEqual([
    [['set aside'], [2n ** 70n, { at: new Date(5), celsius: NaN }], ['é\n\ud800'], [9n]],
  ]);
  expect(await drain(named)).toEqual([[['named']]]);
});

const BACKLOG = Number(process.env.BACKLOG ?? 1_000_000);

longTest(
  `a backlog of ${BACKLOG} nodes drains in a small heap, and its space is used again`,
  () => {
    const file = scratchFile();
    const round = () =>
      runNode(
        '--max-old-space-size=32',
        '--input-type=module',
        '-e',
        `
      import Database from 'libsql';
      import { Chain, kind } from 'tagchain';
      import { DurableCollector } from 'tagchain/sqlite';
      const kinds = { n: kind.int };
      const db = new Database(${JSON.stringify(file)});
      db.exec('PRAGMA synchronous = OFF');
      const collector = new DurableCollector(kinds, db);
      function* source() {
        for (let n = 0; n < ${BACKLOG}; n += 20) yield new Chain(kinds).add(...Array(20).fill(1));
      }
      await collector.collect(source());
      await collector.close();
      let [size, sum] = [collector.size, 0];
      for await (const { packets, done } of collector.deliveries()) {
        for (const packet of packets) for (const { value } of packet) sum += value;
        done();
      }
      console.log(size, sum, collector.size);`,
      ).stdout;
    expect(round()).toBe(`${BACKLOG} ${BACKLOG} 0\n`);
    const { size } = statSync(file);
    expect(round()).toBe(`${BACKLOG} ${BACKLOG} 0\n`);
    expect(statSync(file).size).toBeLessThan(size * 1.05);
  },
);

longTest('a backlog of 1,000 packets of 400 kB drains in a heap of 256 MB', () => {
  const script = `import Database from 'libsql';
    import { kind } from 'tagchain';
    import { DurableCollector } from 'tagchain/sqlite';
    const collector = new DurableCollector({ s: kind.string }, new Database(${JSON.stringify(scratchFile())}));
    for (let n = 0; n < 1000; n++) await collector.put('s', 'x'.repeat(400_000));
    await collector.close();
    let count = 0;
    for await (const { packets, done } of collector.deliveries()) done(() => (count += packets.length));
    console.log(count);`;
  const { stdout, stderr } = runNode(
    '--max-old-space-size=256',
    '--input-type=module',
    '-e',
    script,
  );
  expect(stdout + stderr).toBe('1000\n');
});

test.each(['UTF-16le', 'UTF-16be'])('a database in %s gives its packets back', async (encoding) => {
  const db = new Database(':memory:');
  db.exec(`PRAGMA encoding = '${encoding}'`);
  const collector = open(db);
  await collector.put('s', 'é😀');
  expect(await drain(collector)).toEqual([[['é😀']]]);
});

test('a row whose count is no number is reported, and not skipped', async () => {
  const db = connect();
  const collector = open(db);
  await collector.put('s', 'a');
  db.exec("UPDATE tagchain_packets SET nodes = 'x'");
  await expect(drain(collector)).rejects.toThrow('the row is damaged');
});

longTest('a size that has met a lock leaves none behind', async () => {
  const file = scratchFile();
  const [db, other] = [connect(file, 'DELETE'), connect(file, 'DELETE')];
  const [ours, theirs] = [open(db), open(other)];
  expect(ours.size).toBe(0);
  other.exec('BEGIN EXCLUSIVE');
  expect(() => ours.size).toThrow('database is locked');
  other.exec('COMMIT');
  await ours.put('s', 'a');
  await theirs.put('s', 'b');
  expect(ours.size).toBe(2);
});

test("a write of the user's that was left unfinished fails a put, which would wait for ever", async () => {
  const db = connect();
  const collector = open(db);
  db.exec('CREATE TABLE own (a)');
  const insert = db.prepare('INSERT INTO own VALUES (?) RETURNING a');
  insert.run(1);
  const chain = packet('a');
  await expect(collector.put(chain)).rejects.toThrow('SQL statements in progress');
  insert.all(2);
  await collector.put(chain);
  expect(await drain(collector)).toEqual([[['a']]]);
});

describe('a packet that cannot be read', () => {
  async function unreadable() {
    const db = connect();
    await open(db).put('s', 'database is locked');
    return new DurableCollector({ s: kind.int }, db);
  }

  test('is not taken for a busy database, whatever its error says', async () => {
    const collector = await unreadable();
    await expect(next(collector)).rejects.toMatchObject({ code: 'PARSE' });
    const failure = new Error('database is locked');
    const onError = () => {
      throw failure;
    };
    await expect(next(collector, { onError })).rejects.toBe(failure);
    expect([collector.size, collector.setAside]).toEqual([1, 0]);
  });

  test('does not keep a signal from ending the loop while onError is slow', async () => {
    const options = { signal: AbortSignal.timeout(20), onError: () => new Promise(() => {}) };
    await expect(next(await unreadable(), options)).rejects.toMatchObject({ name: 'TimeoutError' });
  });
});
