import { PassThrough, Readable } from 'node:stream';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { streamCsv } from '../../src/formats/csv/index.js';
import { Chain, kind } from '../../src/index.js';
import { DurableCollector } from '../../src/sqlite/index.js';
import { connect, drain, isPending, valuesOf } from '../support/database.js';
import { gather, thrownBy } from '../support/helpers.js';

const kinds = { s: kind.string };
const packet = (...values) => new Chain(kinds).add(...values);
const open = (options, db = connect()) => new DurableCollector(kinds, db, options);
const byValue = { packet, key: (value) => value };
afterEach(() => void vi.useRealTimers());

describe('a key', () => {
  test('makes a repeat false, empties its chain, and is counted, within its name', async () => {
    const db = connect();
    const [collector, again] = [open({}, db), packet('b')];
    const puts = [collector.put('s', 'a', { key: 'k' }), collector.put(again, { key: 'k' })];
    expect([await Promise.all(puts), again.size, collector.repeats]).toEqual([[true, false], 0, 1]);
    expect(await open({ name: 'other' }, db).put('s', 'c', { key: 'k' })).toBe(true);
    expect(await drain(collector)).toEqual([[['a']]]);
    expect(await open({}, db).put('s', 'd', { key: 'k' })).toBe(false);
  });

  test('is not needed: put then resolves to nothing, also as the callback of map', async () => {
    const collector = open();
    const puts = [packet('a'), packet('b')].map(collector.put.bind(collector));
    expect(await Promise.all(puts)).toEqual([undefined, undefined]);
  });

  test('of an empty packet is not kept, so a message that was damaged can come again', async () => {
    const collector = open();
    const put = (...values) => collector.put(packet(...values), { key: 'k' });
    expect([await put(), await put('a'), await put()]).toEqual([true, true, false]);
  });

  test('whose first put fails goes to the repeat', async () => {
    const db = connect();
    const collector = open({}, db);
    db.exec('PRAGMA max_page_count = 30');
    const puts = ['x'.repeat(1e6), 'a', 'b'].map((value) =>
      collector.put('s', value, { key: 'k' }),
    );
    expect(await Promise.allSettled(puts)).toMatchObject([
      { status: 'rejected' },
      { value: true },
      { value: false },
    ]);
    expect(await drain(collector)).toEqual([[['a']]]);
  });

  test('that is known needs no room, even behind a long line, and drops nothing', async () => {
    const [waits, drops] = [open({ capacity: 1 }), open({ capacity: 1, whenFull: 'dropOldest' })];
    for (const collector of [waits, drops]) await collector.put('s', 'a', { key: 'k' });
    const first = waits.put('s', 'b', { key: 'waits' });
    for (let count = 0; count < 10_000; count++) waits.put('s', 'c');
    const second = waits.put('s', 'b', { key: 'waits' });
    for (const collector of [waits, drops]) {
      expect(await collector.put('s', 'a', { key: 'k' })).toBe(false);
    }
    expect([await isPending(Promise.race([first, second])), drops.dropped]).toEqual([true, 0]);
    (await waits.deliveries().next()).value.done();
    expect([await first, await second]).toEqual([true, false]);
    await waits.close();
  });

  test('expires 24 hours after its first put, whatever came between', async () => {
    vi.useFakeTimers({ toFake: ['Date'], now: 0 });
    const collector = open();
    const found = [];
    for (const time of [0, 86_399_999, 86_400_000, 86_400_001]) {
      vi.setSystemTime(time);
      found.push(await collector.put('s', 'a', { key: 'k' }));
    }
    expect(found).toEqual([true, false, true, false]);
  });

  test('is removed a few at a time, so under steady load the file stops growing', async () => {
    vi.useFakeTimers({ toFake: ['Date'], now: 0 });
    const db = connect();
    const collector = open({ keepKeysMs: 5000 }, db);
    const count = (sql) => Object.values(db.prepare(sql).all()[0])[0];
    const pages = [];
    for (let second = 10; second < 50; second++) {
      vi.setSystemTime(second * 1000);
      await gather(
        collector.store(
          Array.from({ length: 200 }, (_, at) => `${at} ${second}`),
          byValue,
        ),
      );
      (await collector.deliveries().next()).value.done();
      pages.push(count('PRAGMA page_count'));
    }
    expect(pages.at(-1)).toBeLessThanOrEqual(pages[15] * 1.1);
    vi.setSystemTime(1e9);
    await collector.put('s', 'a', { key: 'late' });
    expect(count('SELECT count(*) FROM tagchain_keys')).toBe(1000 - 18 + 1);
  });
});

describe('store', () => {
  test('yields every item in order, repeats too, from one commit, and empties no chain', async () => {
    const db = connect();
    const collector = open({}, db);
    const exec = vi.spyOn(db, 'exec');
    expect(await gather(collector.store(['a', 'b', 'a'], byValue))).toEqual(['a', 'b', 'a']);
    expect(exec.mock.calls.filter(([sql]) => sql === 'COMMIT')).toHaveLength(1);
    expect(valuesOf(await gather(collector.store([packet('c'), packet(), packet('d')])))).toEqual([
      ['c'],
      [],
      ['d'],
    ]);
    expect(await drain(collector)).toEqual([[['a'], ['b'], ['c'], ['d']]]);
  });

  test('yields what is committed while its source is silent, and break closes that', async () => {
    const [collector, socket] = [open(), new PassThrough()];
    socket.write('s,a\n');
    for await (const one of collector.store(streamCsv(kinds, socket))) {
      expect([one.size, collector.size]).toEqual([1, 1]);
      break;
    }
    expect([collector.size, socket.destroyed]).toEqual([1, true]);
  });

  test('stops reading when nobody takes its items, and close still lets go of the source', async () => {
    const collector = open();
    let [read, isLeft] = [0, false];
    function* endless() {
      try {
        for (;;) yield `${read++}`.padEnd(1000);
      } finally {
        isLeft = true;
      }
    }
    const stored = collector.store(endless(), { packet });
    await stored.next();
    await isPending(new Promise(() => {}));
    expect(read).toBeLessThan(300);
    await collector.close();
    expect([isLeft, 1 + (await gather(stored)).length, collector.size]).toEqual([true, read, read]);
  });

  test.each([
    ['its source fails', () => JSON.parse('?'), /JSON/],
    ['a key is no string', () => 7, /key: expected a string, got 7/],
    ['the disk is full', () => 'x'.repeat(2e5), /disk is full/],
  ])('yields what came before, and stores nothing later, when %s', async (_, bad, message) => {
    const db = connect();
    const collector = open({}, db);
    db.exec('PRAGMA max_page_count = 30');
    async function* source() {
      yield* ['a', 'b'];
      yield* [bad(), 'c'];
    }
    const stored = collector.store(source(), { ...byValue, packet: (one) => packet(`${one}`) });
    expect([(await stored.next()).value, (await stored.next()).value]).toEqual(['a', 'b']);
    await expect(stored.next()).rejects.toThrow(message);
    expect(await drain(collector)).toEqual([[['a'], ['b']]]);
  });

  test('answers for all that it has put before close lets go of the source', async () => {
    const [collector, socket] = [open({ capacity: 1 }), new PassThrough()];
    socket.write('s,a\ns,b\ns,c\n');
    const seen = [];
    for await (const { head } of collector.store(streamCsv(kinds, socket))) {
      seen.push([head.value, socket.destroyed]);
      collector.close();
    }
    expect([seen, socket.destroyed]).toEqual([
      [
        ['a', false],
        ['b', false],
        ['c', false],
      ],
      true,
    ]);
    await expect(gather(collector.store([packet('d')]))).rejects.toMatchObject({ code: 'CLOSED' });
  });
});

test.each([
  async () => open({ keepKeysMs: 0 }),
  async () => open({ keepKeysMs: '1' }),
  () => open().put('s', 'a', { key: 1 }),
  () => open().put('s', 'a', 'key'),
  () => open().put(packet('a'), { id: 'k' }),
  async () => open().store(7),
  async () => open().store([], { key: 'k' }),
  async () => open().store([], { packet: async () => packet() }),
  () => gather(open().store(['a'])),
])('%s is a usage error', (mistake) => expect(mistake()).rejects.toMatchObject({ code: 'USAGE' }));

test('a chain stays as it was when its key is refused', async () => {
  const given = packet('a');
  await expect(open().put(given, { key: null })).rejects.toThrow('a string');
  expect([given.size, thrownBy(() => open().discard()).code]).toEqual([1, 'USAGE']);
});

test('a database that keys have filled takes puts again once they have expired', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  const db = connect();
  db.exec('PRAGMA max_page_count = 20');
  const collector = open({}, db);
  let count = 0;
  const put = (value) => collector.put('s', value, { key: `${count++}`.padStart(40) });
  async function fill() {
    for (;;) await put('a').then(() => db.exec('DELETE FROM tagchain_packets'));
  }
  await expect(fill()).rejects.toThrow('disk is full');
  vi.setSystemTime(Date.now() + 25 * 3_600_000);
  expect(await put('a'.repeat(10_000))).toBe(true);
});

test('put takes nothing for options that a forEach passes', async () => {
  const collector = open();
  const puts = [];
  const put = (...given) => puts.push(collector.put(...given));
  const chain = () => new Chain(kinds).append('s', 'a');
  new Map([['name', chain()]]).forEach(put);
  new Set([chain()]).forEach(put);
  await Readable.from([chain()]).forEach(put);
  expect([await Promise.all(puts), collector.size]).toEqual([Array(3).fill(undefined), 3]);
});
