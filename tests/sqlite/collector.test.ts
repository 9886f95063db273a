import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { streamCsv } from '../../src/formats/csv/index.js';
import { parseJsonLines } from '../../src/formats/jsonl/index.js';
import { Chain, kind } from '../../src/index.js';
import { DurableCollector } from '../../src/sqlite/index.js';
import { connect, drain, isPending, scratchFile, valuesOf } from '../support/database.js';
import { settle, thrownBy } from '../support/helpers.js';
import { entries, everyKind } from '../support/values.js';
import { runs } from '../support/mode.js';

const kinds = { n: kind.int };
const packet = (...values) => new Chain(kinds).add(...values);
const open = (options, db = connect()) => new DurableCollector(kinds, db, options);
const putAll = (collector, ...packets) =>
  Promise.all(packets.map((values) => collector.put(packet(...values))));
const next = async (deliveries) => (await deliveries.next()).value;

test('every value comes back, in its packet, and a row is a line of JSON Lines', async () => {
  const db = connect();
  let count = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.array(entries([...'a\0\n"\'é😀', '\ud800']), { maxLength: 3 }),
      async (all) => {
        const name = String(count++);
        await Promise.all(
          all.map((some) =>
            new DurableCollector(everyKind, db, { name }).put(Chain.from(everyKind, some)),
          ),
        );
        const sent = all.filter(({ length }) => length > 0);
        const lines = db.prepare('SELECT line FROM tagchain_packets ORDER BY id').all();
        expect(lines.map(({ line }) => parseJsonLines(everyKind, line).toArray())).toEqual(sent);
        expect((await drain(new DurableCollector(everyKind, db, { name }))).flat()).toEqual(
          valuesOf(sent),
        );
      },
    ),
    { numRuns: runs(60) },
  );
});

test('puts that wait together share one commit, and their chains are empty at once', async () => {
  const db = connect();
  const collector = open({}, db);
  const exec = vi.spyOn(db, 'exec');
  const given = packet(1, 2);
  const puts = [
    collector.put(given),
    collector.put('n', 3),
    collector.put(new Chain({ n: kind.float }).add(4)),
  ];
  expect([given.size, collector.size]).toEqual([0, 0]);
  await Promise.all(puts);
  expect(exec.mock.calls.filter(([sql]) => sql === 'COMMIT')).toHaveLength(1);
  expect(await drain(collector)).toEqual([[[1, 2], [3], [4]]]);
});

test('a packet stays until done, and its id is never used again', async () => {
  const file = scratchFile();
  const first = open({}, connect(file));
  await putAll(first, [1], [2, 3]);
  for await (const { ids } of first.deliveries()) {
    expect(ids).toEqual([1, 2]);
    break;
  }
  const second = open({}, connect(file));
  const deliveries = second.deliveries();
  const again = await next(deliveries);
  expect([again.ids, valuesOf(again.packets), second.size]).toEqual([[1, 2], [[1], [2, 3]], 3]);
  again.done();
  await second.put('n', 4);
  expect([(await next(deliveries)).ids, first.size]).toEqual([[3], 1]);
});

test('any text is a safe name, and names do not mix', async () => {
  const db = connect();
  const names = [
    '',
    'a',
    'A',
    'a\0b',
    "'; DROP TABLE x; --",
    '\ud800',
    '\ud801',
    '\\ud800',
    '1',
    '01',
  ];
  await Promise.all(names.map((name, at) => open({ name }, db).put('n', at)));
  for (const [at, name] of names.entries()) {
    expect(await drain(open({ name }, db))).toEqual([[[at]]]);
  }
});

describe('a delivery', () => {
  test('holds at most size nodes, a single larger packet aside, or else 1,000', async () => {
    const collector = open();
    await putAll(collector, [1], [2, 3], [4], [5, 6, 7, 8], [9]);
    expect(await drain(collector, { size: 3 })).toEqual([
      [[1], [2, 3]],
      [[4]],
      [[5, 6, 7, 8]],
      [[9]],
    ]);
    const many = open();
    await many.collect(Array.from({ length: 2500 }, (_, n) => packet(n)));
    expect((await drain(many)).map(({ length }) => length)).toEqual([1000, 1000, 500]);
  });

  test('waits for size, for waitMs, or for a full collector', async () => {
    const collector = open({ capacity: 5 });
    const sized = collector.deliveries({ size: 2 }).next();
    await collector.put('n', 1);
    expect(await isPending(sized)).toBe(true);
    await collector.put('n', 2);
    (await sized).value.done();

    const timed = collector.deliveries({ waitMs: 600 }).next();
    await collector.put('n', 3);
    expect(await isPending(timed)).toBe(true);
    (await timed).value.done();

    const full = collector.deliveries({ size: 100 }).next();
    const puts = putAll(collector, [4, 5, 6], [7, 8, 9]);
    expect(valuesOf((await full).value.packets)).toEqual([[4, 5, 6]]);
    (await full).value.done();
    await puts;
  });

  test('is given up by its signal, or by leaving the loop', async () => {
    const stop = new AbortController();
    const [aborted, left] = [open().deliveries({ signal: stop.signal }), open().deliveries()];
    const answers = Promise.allSettled([aborted.next(), left.next()]);
    stop.abort('enough');
    await left.return();
    expect(await answers).toMatchObject([{ reason: 'enough' }, { value: { done: true } }]);
  });

  test('of a backlog lets other work run', async () => {
    const collector = open();
    await putAll(collector, [1], [2]);
    const deliveries = collector.deliveries({ size: 1 });
    const other = vi.fn();
    setImmediate(other);
    (await next(deliveries)).done();
    await next(deliveries);
    expect(other).toHaveBeenCalled();
  });
});

describe('done', () => {
  async function delivered() {
    const db = connect();
    db.exec('CREATE TABLE saved (n)');
    const collector = open({}, db);
    await putAll(collector, [1]);
    const deliveries = collector.deliveries();
    const save = () => db.exec('INSERT INTO saved VALUES (1)');
    const state = () => [
      db.prepare('SELECT n FROM saved').all().length,
      collector.size,
      db.inTransaction,
    ];
    return { db, deliveries, done: (await next(deliveries)).done, save, state };
  }

  test.each([
    [(save) => () => (save(), JSON.parse('')), /JSON/],
    [(save) => async () => save(), /cannot be async/],
    [(save) => () => Promise.resolve(save()), /gave a promise/],
    [() => 7, /a function/],
  ])(
    'keeps nothing of a write that fails, and can be called again (row %#)',
    async (write, message) => {
      const { done, save, state } = await delivered();
      expect(() => done(write(save))).toThrow(message);
      expect(state()).toEqual([0, 1, false]);
      done(save);
      expect(() => done(save)).toThrow(/called already/);
      expect(state()).toEqual([1, 0, false]);
    },
  );

  test("is a part of the user's own transaction", async () => {
    const { db, deliveries, done, save, state } = await delivered();
    db.exec('BEGIN');
    done(save);
    db.exec('ROLLBACK');
    expect([state(), (await next(deliveries)).ids]).toEqual([[0, 1, false], [1]]);
  });

  test('must be called before the next delivery is asked for', async () => {
    const { deliveries, state } = await delivered();
    await expect(deliveries.next()).rejects.toMatchObject({
      code: 'USAGE',
      message: expect.stringContaining('done()'),
    });
    expect(state()).toEqual([0, 1, false]);
  });
});

describe('a full collector', () => {
  test('makes a put wait, in order, until there is room or it closes', async () => {
    const collector = open({ capacity: 2 });
    await putAll(collector, [1, 2, 3]);
    const puts = [putAll(collector, [4, 5]), putAll(collector, [6])];
    expect(await isPending(puts[0])).toBe(true);
    (await next(collector.deliveries())).done();
    await puts[0];
    expect([await isPending(puts[1]), collector.size]).toEqual([true, 2]);
    expect(await drain(collector)).toEqual([[[4, 5], [6]]]);
    await expect(collector.put('n', 7)).rejects.toMatchObject({ code: 'CLOSED' });
  });

  test('can drop the oldest packets, but not those of a delivery', async () => {
    const collector = open({ capacity: 3, whenFull: 'dropOldest' });
    await putAll(collector, [1, 2], [3], [4], [5]);
    const { packets, done } = await next(collector.deliveries({ size: 1 }));
    await putAll(collector, [6]);
    done();
    expect([valuesOf(packets), await drain(collector), collector.dropped]).toEqual([
      [[3]],
      [[[5], [6]]],
      3,
    ]);
  });

  test('drops nothing that a waiting consumer can take', async () => {
    const collector = open({ capacity: 2, whenFull: 'dropOldest' });
    const seen = [];
    const loop = (async () => {
      for await (const { packets, done } of collector.deliveries()) {
        done(() => seen.push(...valuesOf(packets)));
      }
    })();
    await collector.collect(Array.from({ length: 9 }, (_, n) => packet(n)));
    await Promise.all([collector.close(), loop]);
    expect([seen.flat(), collector.dropped]).toEqual([[0, 1, 2, 3, 4, 5, 6, 7, 8], 0]);
  });
});

describe('collect', () => {
  test('reads ahead in bounded memory, and stops at close', async () => {
    const collector = open({ capacity: 1 });
    let read = 0;
    function* endless() {
      for (;;) yield packet(read++);
    }
    const collecting = collector.collect(endless());
    expect(await isPending(collecting)).toBe(true);
    expect(read).toBeGreaterThan(1000);
    expect(read).toBeLessThan(20_000);
    await Promise.all([collector.close(), collecting]);
    expect(collector.size).toBe(read);
  });

  test('has committed all that came before its source failed', async () => {
    const collector = open();
    await expect(collector.collect(streamCsv(kinds, ['n,1\nn,2\nn,x\nn,4']))).rejects.toMatchObject(
      { line: 3 },
    );
    expect(collector.size).toBe(2);
  });

  test('commits while its source is silent', async () => {
    const collector = open();
    async function* source() {
      yield packet(1);
      await new Promise(() => {});
    }
    const collecting = collector.collect(source());
    await settle();
    expect((await next(collector.deliveries())).ids).toEqual([1]);
    await Promise.all([collector.close(), collecting]);
  });
});

test.each([
  () => new DurableCollector(kinds, 'file.db'),
  () => open({ name: 7 }),
  () => open({ capacity: 0 }),
  () => open({ whenFull: 'drop' }),
  () => open().deliveries({ size: 0 }),
  () => open().deliveries({ wait: 5 }),
])('%s is a usage error', (mistake) => expect(thrownBy(mistake).code).toBe('USAGE'));

test("a put leaves the connection's busy_timeout as it was", async () => {
  const db = connect();
  db.exec('PRAGMA busy_timeout = 1234');
  expect(await new DurableCollector({ n: kind.int }, db).put('n', 1, { key: 'k' })).toBe(true);
  expect(db.prepare('PRAGMA busy_timeout').all()).toEqual([{ timeout: 1234 }]);
});
