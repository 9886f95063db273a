// Runs the steps in steps.json on a durable collector and on plain arrays, which must agree.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import Database from 'libsql';
import { kind } from 'tagchain';
import { DurableCollector } from 'tagchain/sqlite';

async function check(steps, name) {
  /** `{ n, id, reason }`, in the order of the puts. One with a reason is set aside. */
  let packets = [];
  const keys = new Set();
  /** The deliveries that must come next. */
  let again = [];
  let db, collector, loop;
  const inLine = () => packets.filter(({ reason }) => reason === undefined);
  const aside = () => packets.filter(({ reason }) => reason !== undefined);
  const idsAt = (picks) => picks.map((at) => packets[at]?.id ?? at + 1e6);

  const actions = {
    async reopen() {
      await loop?.return();
      await collector?.close();
      db?.close();
      db = new Database('model.db');
      db.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = OFF');
      collector = new DurableCollector({ n: kind.int }, db, { name });
      [loop, again] = [collector.deliveries(), []];
    },
    async put(given) {
      const expected = given.map((key) => key === null || keys.size < keys.add(key).size);
      const puts = given.map((key, at) => {
        if (expected[at]) packets.push({ n: count, id: ++lastId });
        return collector.put('n', count++, { key: key ?? undefined });
      });
      assert.deepEqual(await Promise.all(puts), expected);
    },
    async answer(how) {
      if (inLine().length === 0) return;
      const due = again.shift() ?? inLine();
      const { value: delivery } = await loop.next();
      const values = delivery.packets.map(({ head }) => head.value);
      assert.deepEqual([delivery.ids, values], [due.map(({ id }) => id), due.map(({ n }) => n)]);
      const half = Math.ceil(due.length / 2);
      if (how === 'done') {
        delivery.done();
        packets = packets.filter((packet) => !due.includes(packet));
      } else if (how === 'retry') {
        delivery.retry(0);
        again.unshift(due);
      } else if (how === 'reject') {
        delivery.reject(`bad ${due[0].n}`);
        if (due.length === 1) due[0].reason = `bad ${due[0].n}`;
        else again.unshift(due.slice(0, half), due.slice(half));
      } else await actions.reopen();
    },
    restore(picks) {
      const ids = picks ? idsAt(picks) : undefined;
      const chosen = aside().filter(({ id }) => ids?.includes(id) ?? true);
      assert.equal(collector.restore(ids), chosen.length);
      for (const packet of chosen) delete packet.reason;
    },
    discard(picks) {
      const ids = idsAt(picks);
      const chosen = aside().filter(({ id }) => ids.includes(id));
      assert.equal(collector.discard(ids), chosen.length);
      packets = packets.filter((packet) => !chosen.includes(packet));
    },
  };

  for (const [action, argument] of [['reopen'], ...steps]) {
    await actions[action](argument);
    assert.deepEqual([collector.size, collector.setAside], [inLine().length, aside().length]);
    const { oldest, ...counts } = collector.backlog();
    assert.deepEqual(counts, { packets: inLine().length, nodes: inLine().length });
    assert.equal(oldest?.getTime() > 0, inLine().length > 0);
    assert.deepEqual(
      Array.from(collector.asidePackets(), ({ id, reason, packet }) => ({
        n: packet.head.value,
        id,
        reason,
      })),
      aside(),
    );
  }
  await loop.return();
  db.close();
}

let [count, lastId] = [0, 0];
const runs = JSON.parse(readFileSync('steps.json', 'utf8'));
for (const [at, steps] of runs.entries()) await check(steps, `run ${at}`);
console.log(runs.length);
