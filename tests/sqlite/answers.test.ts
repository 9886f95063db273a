import { afterEach, describe, expect, test, vi } from 'vitest';
import { Chain, kind } from '../../src/index.js';
import { DurableCollector } from '../../src/sqlite/index.js';
import { connect, drain, isPending } from '../support/database.js';
import { settle, thrownBy } from '../support/helpers.js';

const kinds = { n: kind.int };
const next = async (deliveries) => (await deliveries.next()).value;
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, at) => from + at);
const asideOf = (collector) =>
  Array.from(collector.asidePackets(), ({ id, reason }) => [id, reason]);
afterEach(() => void vi.useRealTimers());

/** Each packet holds its own id. */
async function filled(count, db = connect(), options = {}) {
  const collector = new DurableCollector(kinds, db, options);
  await collector.collect(range(1, count).map((n) => new Chain(kinds).add(n)));
  return collector;
}

describe('retry', () => {
  test('pauses 100 ms, doubling to a minute, until done; the same packets come again', async () => {
    const collector = await filled(2);
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
    const deliveries = collector.deliveries();
    let delivery = await next(deliveries);
    await collector.put('n', 3);
    async function pause(ms) {
      const start = performance.now();
      delivery.retry(ms);
      const coming = next(deliveries);
      await vi.advanceTimersToNextTimerAsync();
      delivery = await coming;
      return performance.now() - start;
    }
    for (const full of range(0, 11).map((at) => Math.min(100 * 2 ** at, 60_000))) {
      const share = (await pause()) / full;
      expect([share >= 0.75 && share <= 1, delivery.ids]).toEqual([true, [1, 2]]);
    }
    expect(await pause(90_000)).toBe(90_000);
    delivery.done();
    delivery = await next(deliveries);
    expect([(await pause()) <= 100, delivery.ids, collector.setAside]).toEqual([true, [3], 0]);
  });

  test('does not hold up a collector that drops the oldest', async () => {
    const collector = await filled(2, connect(), { capacity: 2, whenFull: 'dropOldest' });
    const deliveries = collector.deliveries();
    (await next(deliveries)).retry(300);
    const coming = next(deliveries);
    await collector.put('n', 3);
    expect([(await coming).ids, collector.dropped]).toEqual([[2], 1]);
  });
});

describe('reject', () => {
  test.each([1, 400, 1000])('finds packet %i of 1,000 in about 2 log n deliveries', async (bad) => {
    const collector = await filled(2000);
    await collector.close();
    const [sizes, saved] = [[], []];
    for await (const { ids, done, reject } of collector.deliveries()) {
      sizes.push(ids.length);
      if (ids.includes(bad)) reject(new Error('no good'));
      else done(() => saved.push(...ids));
    }
    expect(saved).toEqual(range(1, 2000).filter((id) => id !== bad));
    expect([sizes.length <= 22, sizes.at(-1), asideOf(collector)]).toEqual([
      true,
      1000,
      [[bad, 'no good']],
    ]);
  });

  test('sets nothing aside if only the size was at fault, and does not wait for size or waitMs', async () => {
    const collector = await filled(4);
    const seen = [];
    for await (const { ids, done, reject } of collector.deliveries({ size: 4, waitMs: 1e6 })) {
      if (ids.length > 2) reject('too large');
      else done(() => seen.push(ids));
      if (collector.size === 0) break;
    }
    expect(seen).toEqual([
      [1, 2],
      [3, 4],
    ]);
  });
});

test('a delivery takes one answer, and a done that threw is none', async () => {
  for (const first of ['done', 'retry', 'reject']) {
    const delivery = await next((await filled(1)).deliveries());
    const answers = {
      done: () => delivery.done(),
      retry: () => delivery.retry(),
      reject: () => delivery.reject(''),
    };
    for (const wrong of [
      () => delivery.done(answers[first]),
      () => delivery.retry(NaN),
      () => delivery.reject(),
    ]) {
      expect(thrownBy(wrong).code).toBe('USAGE');
    }
    answers[first]();
    for (const second of Object.values(answers)) {
      expect(second).toThrow(`${first} has been called already`);
    }
  }
});

describe('maxUnanswered', () => {
  /** Leaves each loop at the first delivery that has a deadly packet. Gives the deliveries. */
  async function survive(db, deadly, options = { maxUnanswered: 3 }) {
    const seen = [];
    for (let collector; collector?.size !== 0 && seen.length < 100;) {
      await (collector = new DurableCollector(kinds, db)).close();
      for await (const { ids, done } of collector.deliveries(options)) {
        seen.push(ids);
        if (ids.some((id) => deadly.includes(id))) break;
        done();
      }
    }
    return seen;
  }

  test('narrows down to the packet, sets it aside, and goes on at full size', async () => {
    const db = connect();
    const collector = await filled(8, db);
    expect(await survive(db, [3])).toEqual([
      range(1, 8),
      range(1, 4),
      [1, 2],
      [3],
      [3],
      [3],
      range(4, 8),
    ]);
    expect(asideOf(collector)).toEqual([[3, 'it was delivered alone 3 times and got no answer.']]);
    collector.restore();
    expect(await survive(db, [3], { maxUnanswered: 2 })).toEqual([[3], [3]]);
  });

  test('blames no other packet', async () => {
    const db = connect();
    const collector = await filled(30, db);
    await survive(db, [1, 17, 18, 30], { maxUnanswered: 1 });
    expect(asideOf(collector).map(([id]) => id)).toEqual([1, 17, 18, 30]);
  });

  test('does not count a retry or a reject, and is off by default', async () => {
    const db = connect();
    const collector = await filled(2, db);
    await next(collector.deliveries());
    expect(db.prepare("SELECT 1 FROM sqlite_master WHERE name = 'tagchain_notes'").all()).toEqual(
      [],
    );
    for (const answer of ['reject', 'retry', 'retry']) {
      const delivery = await next(collector.deliveries({ maxUnanswered: 1 }));
      delivery[answer](0);
      expect(delivery.ids).toEqual([1, 2]);
    }
    (await next(collector.deliveries({ maxUnanswered: 1, size: 1 }))).retry();
    expect(await drain(collector, { maxUnanswered: 1 })).toEqual([[[1], [2]]]);
  });
});

test('a delivery without size holds about 16 MiB, a single larger packet aside', async () => {
  const collector = new DurableCollector({ s: kind.string }, connect(':memory:'));
  for (const bytes of [7e6, 7e6, 7e6, 17e6, 2]) await collector.put('s', 'é'.repeat(bytes / 2));
  expect((await drain(collector)).map(({ length }) => length)).toEqual([2, 1, 1, 1]);
});

test('what is set aside shows its line and time, also if it cannot be read, and only to its name', async () => {
  const db = connect();
  const collector = await filled(2, db);
  db.exec(
    `UPDATE tagchain_packets SET put_at = 5; UPDATE tagchain_packets SET line = '[' WHERE id = 1`,
  );
  (await next(collector.deliveries({ onError() {} }))).reject({ status: 400 });
  const other = new DurableCollector(kinds, db, { name: 'other' });
  await other.put('n', 3);
  (await next(other.deliveries())).reject('');
  expect([other.discard([1, 2]), other.restore([1, 2])]).toEqual([0, 0]);
  expect([...collector.asidePackets()]).toEqual([
    {
      id: 1,
      putAt: new Date(5),
      reason: expect.stringMatching(/^packet 1: the row is damaged: expected one JSON/),
      line: '[',
      packet: null,
    },
    {
      id: 2,
      putAt: new Date(5),
      reason: '{"status":400}',
      line: '[{"tag":"n","value":2}]',
      packet: new Chain(kinds).add(2),
    },
  ]);
  for (const { id } of collector.asidePackets()) expect(collector.discard([id])).toBe(1);
  expect(db.prepare('SELECT id FROM tagchain_notes').all()).toEqual([{ id: 3 }]);
  for (const wrong of [1, ['1'], null]) {
    expect(thrownBy(() => other.restore(wrong)).code).toBe('USAGE');
  }
});

test('close without drain ends each loop, out of a pause too, and a delivery in hand can be answered', async () => {
  const collector = await filled(3);
  const [paused, holding, waiting] = [{}, { size: 1 }, { size: 9 }].map((options) =>
    collector.deliveries(options),
  );
  (await next(paused)).retry(1e6);
  const { done } = await next(holding);
  const ends = [paused.next(), waiting.next()];
  expect(await isPending(Promise.race(ends))).toBe(true);
  await expect(collector.close({ drain: 'no' })).rejects.toThrow('drain');
  await collector.close({ drain: false });
  await Promise.all([collector.close('SIGTERM'), settle()]);
  done();
  expect(await Promise.all([...ends, holding.next()])).toMatchObject(Array(3).fill({ done: true }));
  expect(collector.size).toBe(2);
});

test.each([
  [{ errors: [{ field: 'n'.repeat(99) }] }, `{"errors":[{"field":"${'n'.repeat(99)}"}]}`],
  [new AggregateError([new Error('one'), new Error('two')]), 'one; two'],
  [new RangeError(), 'RangeError'],
  [{ id: 1n }, '{id: 1n}'],
])('a reason that is no plain text or error is kept (row %#)', async (reason, text) => {
  const collector = await filled(1);
  (await next(collector.deliveries())).reject(reason);
  expect(asideOf(collector)).toEqual([[1, text]]);
});

test('a full database is drained, though maxUnanswered finds no room for its notes', async () => {
  const db = connect();
  db.exec('PRAGMA max_page_count = 20');
  const collector = await filled(0, db);
  const endless = range(1, 5000).map((n) => new Chain(kinds).add(n));
  await expect(collector.collect(endless)).rejects.toThrow('disk is full');
  await collector.close();
  expect(collector.size).toBeGreaterThan(100);
  for await (const { done } of collector.deliveries({ maxUnanswered: 3 })) done();
  expect([collector.size, collector.setAside]).toEqual([0, 0]);
});
