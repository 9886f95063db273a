import { afterEach, expect, test, vi } from 'vitest';
import { Chain, kind } from '../../src/index.js';
import { DurableCollector } from '../../src/sqlite/index.js';
import { connect, scratchFile } from '../support/database.js';

const kinds = { n: kind.int };
const EMPTY = { packets: 0, nodes: 0, oldest: null };
afterEach(() => void vi.useRealTimers());

test('backlog has what waits under its name, with a delivery in hand and without what is aside', async () => {
  vi.useFakeTimers({ toFake: ['Date'], now: 0 });
  const db = connect();
  const collector = new DurableCollector(kinds, db);
  await new DurableCollector(kinds, db, { name: 'other' }).put('n', 0);
  expect(collector.backlog()).toEqual(EMPTY);

  vi.setSystemTime(5000);
  await collector.put(new Chain(kinds).add(1, 2));
  // The clock is set back, so the first in line is not the one with the earliest time.
  vi.setSystemTime(0);
  await collector.put('n', 3);
  const loop = collector.deliveries({ size: 1 });
  const { reject } = (await loop.next()).value;
  expect(collector.backlog()).toEqual({ packets: 2, nodes: 3, oldest: new Date(5000) });
  reject('no good');
  expect(collector.backlog()).toEqual({ packets: 1, nodes: 1, oldest: new Date(0) });
  (await loop.next()).value.done();
  expect(collector.backlog()).toEqual(EMPTY);

  collector.restore();
  await collector.close();
  const restored = { packets: 1, nodes: 2, oldest: new Date(5000) };
  expect(collector.backlog()).toEqual(restored);
  // A health check needs no kinds.
  expect(new DurableCollector({}, db).backlog()).toEqual(restored);
});

test('backlog is empty while a lock has kept the tables from being made', () => {
  const file = scratchFile();
  const [db, other] = [connect(file), connect(file)];
  other.exec('BEGIN IMMEDIATE');
  expect(new DurableCollector(kinds, db).backlog()).toEqual(EMPTY);
  other.exec('ROLLBACK');
});
