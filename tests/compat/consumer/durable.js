// node durable.js DRIVER FILE [require]
// A durable collector on one real driver: a restart, a lock, a full disk, damage, bigints and rows as arrays.
import { createRequire } from 'node:module';

const [driver, file, how] = globalThis.Deno?.args ?? process.argv.slice(2);
const load = how === 'require' ? createRequire(import.meta.url) : (name) => import(name);
const { Chain, kind } = await load('tagchain');
const { DurableCollector } = await load('tagchain/sqlite');
const exported = await import(driver);

function connect(bigints) {
  if (exported.DatabaseSync) {
    return new exported.DatabaseSync(file, { readBigInts: bigints, returnArrays: bigints });
  }
  if (driver === 'bun:sqlite') return new exported.Database(file, { safeIntegers: bigints });
  return new exported.default(file, { timeout: 0 }).defaultSafeIntegers(bigints);
}

const kinds = { id: kind.bigint, note: kind.string };
const failure = (run) =>
  Promise.resolve()
    .then(run)
    .then(
      () => 'none',
      ({ message }) => message,
    );
const pause = () => new Promise((wake) => setTimeout(wake, 50));

const first = connect(false);
first.exec('PRAGMA journal_mode = WAL; CREATE TABLE saved (text)');
const before = new DurableCollector(kinds, first);
await before.collect([new Chain(kinds).add(2n ** 70n, 'é\0😀'), new Chain(kinds).add('damaged')]);

const db = connect(true);
const collector = new DurableCollector(kinds, db);
const waits = [];
for (const holder of [first, db]) {
  holder.exec('BEGIN IMMEDIATE');
  const put = collector.put('note', 'waited');
  waits.push(await Promise.race([put, pause().then(() => 'waits')]));
  holder.exec(`UPDATE tagchain_packets SET line = CAST(x'ff' AS TEXT) WHERE id = 2; COMMIT`);
  await put;
}
first.close();
const closed = await failure(() => before.put('id', 1n));
db.exec('PRAGMA max_page_count = 20');
const full = await failure(() => collector.put('note', 'x'.repeat(1e6)));
await collector.close();

const [ids, undone, size] = [[], new Set(), collector.size];
const insert = db.prepare('INSERT INTO saved VALUES (?)');
for await (const { packets, done, ...delivery } of collector.deliveries({ onError() {} })) {
  const save = () => packets.forEach((packet) => insert.run(JSON.stringify(packet.tail.value)));
  undone.add(await failure(() => done(() => (save(), db.exec('SELECT missing')))));
  done(save);
  ids.push(...delivery.ids);
}
const saved = db
  .prepare('SELECT text FROM saved')
  .all()
  .map((row) => JSON.parse(Object.values(row)[0]));
const aside = [collector.size, collector.setAside, collector.restore()];
console.log(JSON.stringify({ waits, closed, full, size, ids, undone: [...undone], saved, aside }));
