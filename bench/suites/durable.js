// Each contender stores the same packets of three records in a new file, and then takes them all out.
import Database from 'libsql';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { better, defineQueue } from 'plainjob';
import { DurableCollector } from '../../dist/sqlite.js';
import { RELEASE } from '../release.js';
import { chainOf, entries, kinds, total } from '../records.js';

const PACKETS = 2000;

const prepare = (work) => () => {
  const all = entries(PACKETS * 3);
  const packets = Array.from({ length: PACKETS }, (_, at) => all.slice(at * 3, at * 3 + 3));
  async function run() {
    const folder = mkdtempSync(join(tmpdir(), 'tagchain-'));
    const db = new Database(join(folder, 'bench.db'));
    db.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL');
    const sum = await work(db, packets);
    db.close();
    rmSync(folder, { recursive: true });
    return sum;
  }
  return { run, expected: total(all), count: PACKETS, isSlow: work === plainjob };
};

/** `put` is awaited for each packet, by this many producers at once. */
const produce = (producers, packets, put) =>
  Promise.all(
    Array.from({ length: producers }, async (_, first) => {
      for (let at = first; at < packets.length; at += producers) await put(packets[at]);
    }),
  );

const durable = (fill) => async (db, packets) => {
  const collector = new DurableCollector(kinds, db);
  await fill(collector, packets);
  await collector.close();
  let sum = 0;
  for await (const delivery of collector.deliveries()) {
    for (const packet of delivery.packets) sum += total(packet);
    delivery.done();
  }
  return sum;
};

/** Its `add` commits before it returns, so it does not matter how many producers there are. */
function plainjob(db, packets) {
  const queue = defineQueue({ connection: better(db) });
  // It has just set a weaker one.
  db.exec('PRAGMA synchronous = FULL');
  for (const packet of packets) queue.add('packet', packet);
  let sum = 0;
  for (let job; (job = queue.getAndMarkJobAsProcessing('packet')); queue.markJobAsDone(job.id)) {
    sum += total(JSON.parse(queue.getJobById(job.id).data));
  }
  queue.close();
  return sum;
}

/** The limit: no check, count or name, in commits of the sizes that the collector makes. */
const unchecked = (batch) => (db, packets) => {
  db.exec('CREATE TABLE packets (id INTEGER PRIMARY KEY AUTOINCREMENT, line TEXT)');
  const insert = db.prepare('INSERT INTO packets (line) VALUES (?)');
  const oldest = db.prepare('SELECT id, line FROM packets ORDER BY id LIMIT 333');
  const remove = db.prepare('DELETE FROM packets WHERE id <= ?');
  for (let at = 0; at < packets.length; at += batch) {
    db.exec('BEGIN');
    for (const packet of packets.slice(at, at + batch)) insert.run(JSON.stringify(packet));
    db.exec('COMMIT');
  }
  let sum = 0;
  for (let rows = oldest.all(); rows.length > 0; rows = oldest.all()) {
    for (const { line } of rows) sum += total(JSON.parse(line));
    remove.run(rows.at(-1).id);
  }
  return sum;
};

const row = (title, fill, batch) => ({
  title,
  contenders: {
    tagchain: prepare(durable(fill)),
    plainjob: prepare(plainjob),
    'unchecked inserts': prepare(unchecked(batch)),
    [RELEASE]: prepare(durable(fill)),
  },
  limits: { plainjob: 0.15, 'unchecked inserts': 2, [RELEASE]: 1.1 },
});

const keyOf = (at) => `device-${at % 20} ${1_700_000_000 + at}`;

/** Only the way in is timed here. */
const putting = (fill) =>
  prepare(async (db, packets) => {
    const collector = new DurableCollector(kinds, db);
    await fill(collector, packets);
    return collector.size === PACKETS * 3 ? total(packets.flat()) : NaN;
  });

const storing = (key) =>
  putting(async (collector, packets) => {
    const stored = collector.store(packets.keys(), { packet: (at) => chainOf(packets[at]), key });
    while (!(await stored.next()).done);
  });

const awaitingEach = putting(async (collector, packets) => {
  for (const [at, one] of packets.entries()) await collector.put(chainOf(one), { key: keyOf(at) });
});

export default [
  {
    title: 'store, a backlog with keys',
    contenders: {
      tagchain: storing(keyOf),
      'awaiting each put': awaitingEach,
      'no keys': storing(),
    },
    limits: { 'awaiting each put': 0.2, 'no keys': 1.5 },
  },
  row(
    'durable put, 50 producers',
    (collector, packets) => produce(50, packets, (one) => collector.put(chainOf(one))),
    50,
  ),
  // `collect` reads 256 kB ahead, which is about 1,000 of these packets.
  row(
    'durable put, one collect',
    (collector, packets) => collector.collect(packets.map(chainOf)),
    1000,
  ),
];
