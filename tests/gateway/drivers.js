// What a durable collector must do alike on each driver.
import fc from 'fast-check';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { blocksOf, scriptOf } from '../support/pages.ts';
import { edited, read, workplace } from './rig.js';

const step = (name, argument) => fc.tuple(fc.constant(name), argument);
const picks = fc.array(fc.nat(5), { maxLength: 4 });
const key = fc.constantFrom(null, null, '', 'a', 'A', '1', '01', 'a\0', '\ud800', '\ud801', "'");
const steps = fc.array(
  fc.oneof(
    { weight: 3, arbitrary: step('put', fc.array(key, { maxLength: 4 })) },
    {
      weight: 8,
      arbitrary: step(
        'answer',
        fc.constantFrom('done', 'retry', 'reject', 'reject', 'reject', 'none'),
      ),
    },
    step('restore', fc.option(picks)),
    step('discard', picks),
    fc.constant(['reopen']),
  ),
  { maxLength: 40, size: 'max' },
);

export function driverFaults(host, runs) {
  test('puts, keys, answers, restore, discard and reopening agree with plain arrays', async () => {
    const { folder, program } = workplace(host());
    const seed = Number(process.env.SEED ?? 73);
    writeFileSync(
      join(folder, 'steps.json'),
      JSON.stringify(fc.sample(steps, { numRuns: runs, seed })),
    );
    const child = program(read('model.js'))();
    expect(await child.out, await child.err).toBe(`${runs}\n`);
  });

  test("a put does not wait out the driver's busy_timeout, and leaves that as it was", async () => {
    // Were it waited out, the other connection could not commit before the test's time is up.
    const found = await workplace(host()).ask(`(async () => {
      db.exec('PRAGMA busy_timeout = 1000000');
      const other = new Database('gateway.db');
      other.exec('BEGIN EXCLUSIVE');
      const own = new DurableCollector({ n: kind.int }, db);
      setTimeout(() => other.exec('COMMIT'), 50);
      const [{ value }] = await Promise.all([own.deliveries().next(), own.put('n', 1)]);
      return [value.ids, ...Object.values(db.prepare('PRAGMA busy_timeout').all()[0])];
    })()`);
    expect(found).toEqual([[1], 1_000_000]);
  });

  test('done says so if its function has gone on after SQLite rolled back', async () => {
    const found = await workplace(host()).ask(`(async () => {
      db.exec('CREATE TABLE saved (n UNIQUE ON CONFLICT ROLLBACK)');
      const own = new DurableCollector({ n: kind.int }, db);
      await own.put('n', 1);
      const { done, reject } = (await own.deliveries().next()).value;
      const messages = ['', 'BEGIN;'].map((begin) => {
        try {
          done(() => {
            try { db.exec('INSERT INTO saved VALUES (1), (1)'); } catch {}
            db.exec(begin + 'INSERT INTO saved VALUES (NULL)');
          });
        } catch (error) { return error.message; }
      });
      reject('twice');
      return [...messages, own.setAside, db.prepare('SELECT * FROM saved').all().length];
    })()`);
    const message = expect.stringMatching(/^done: the transaction ended inside the function/);
    expect(found).toEqual([message, message, 1, 1]);
  });

  test("the manual's test for bad data knows each refusal, and no fault of the database", async () => {
    const [{ code }] = blocksOf(read('../../docs/sqlite.md'));
    const [isBadData] = /^function isBadData[^]*?^}/m.exec(scriptOf(code));
    const bad = [
      "INSERT INTO typed VALUES ('text')",
      'INSERT INTO saved VALUES (2, 13)',
      'INSERT INTO saved VALUES (2, -1)',
      'INSERT INTO saved VALUES (2, NULL)',
      'INSERT INTO saved VALUES (1, 1)',
      "INSERT INTO saved VALUES ('text', 1)",
      'INSERT INTO saved VALUES (2, zeroblob(3e9))',
    ];
    const others = ['INSERT INTO gone VALUES (1)', 'INSERT INTO saved VALUES (2, zeroblob(1e6))'];
    const found = await workplace(host()).ask(`(() => {
      db.exec(\`CREATE TABLE typed (n INTEGER) STRICT;
        CREATE TABLE saved (id INTEGER PRIMARY KEY, n NOT NULL CHECK (n <> -1));
        CREATE TRIGGER unlucky BEFORE INSERT ON saved WHEN new.n = 13 BEGIN SELECT RAISE(ABORT, 'no'); END;
        INSERT INTO saved VALUES (1, 1); PRAGMA max_page_count = 30\`);
      return ${JSON.stringify([...bad, ...others])}.map((sql) => {
        try { db.prepare(sql).run(); } catch (error) { return (${isBadData})(error); }
      });
    })()`);
    expect(found).toEqual([...bad.map(() => true), ...others.map(() => false)]);
  });

  test("two processes that start together both open a new file in the manual's way", async () => {
    const { code } = blocksOf(read('../../docs/sqlite.md')).find((one) =>
      one.code.includes('let tries'),
    );
    const [imports, opening] = scriptOf(edited(code, ["':memory:'", '`${round}.db`'])).split(
      /(?=const db)/,
    );
    const start = workplace(host()).program(`${imports}
      for (let round = 0; round < 15; round++) {
        while (Date.now() < Number(process.env.AT) + round * 40);
        ${opening}
        db.exec('CREATE TABLE IF NOT EXISTS own (n)');
      }`);
    const AT = String(Date.now() + 300);
    for (const child of [start({ AT }), start({ AT })]) {
      expect(await child.ended, await child.err).toEqual([0, null]);
    }
  });
}
