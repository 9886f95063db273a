import { describe, expect, test } from 'vitest';
import { parseCsv, streamCsv } from '../../src/formats/csv/index.js';
import { parseJson } from '../../src/formats/jsonl/index.js';
import { parseObjects } from '../../src/formats/objects/index.js';
import { Chain, Collector, kind } from '../../src/index.js';
import { DurableCollector } from '../../src/sqlite/index.js';
import { connect, drain } from '../support/database.js';
import { gather } from '../support/helpers.js';

const kinds = { n: kind.int };
const packet = (...values) => new Chain(kinds).add(...values);
const inMemory = (options) => new Collector(kinds, options);
const durable = (db = connect(':memory:')) => new DurableCollector(kinds, db);
const refusal = { code: 'USAGE', message: expect.stringContaining('clone()') };

const EMPTYING = [
  ['put in memory', inMemory, (to, chain) => to.put(chain)],
  ['tryPut', inMemory, async (to, chain) => to.tryPut(chain)],
  ['collect in memory', inMemory, (to, chain) => to.collect([chain])],
  ['put with dropOldest', () => inMemory({ whenFull: 'dropOldest' }), (to, one) => to.put(one)],
  ['put on disk', durable, (to, chain) => to.put(chain)],
  ['put with a key', durable, (to, chain) => to.put(chain, { key: 'k' })],
  ['collect on disk', durable, (to, chain) => to.collect([chain])],
];
const PUTTING = [
  ...EMPTYING,
  ['store', durable, (to, chain) => gather(to.store([chain]))],
  ['store with packet', durable, (to, chain) => gather(to.store([0], { packet: () => chain }))],
];

describe.each(EMPTYING)('a chain that %s has emptied', (_, open, empty) => {
  test.each(PUTTING)('is refused by %s of another collector', async (_, openOther, put) => {
    // The second has other kinds, so what is put is a checked copy.
    for (const chain of [packet(1), new Chain({ n: kind.float }).add(1)]) {
      const first = empty(open(), chain);
      await expect(put(openOther(), chain)).rejects.toMatchObject(refusal);
      await first;
      await expect(put(openOther(), chain)).rejects.toMatchObject(refusal);
    }
  });

  test('is fine for the same collector, and still refused by another', async () => {
    const [collector, chain] = [open(), packet(1)];
    await empty(collector, chain);
    await empty(collector, chain);
    expect(collector.size).toBe(1);
    await expect(inMemory().put(chain)).rejects.toMatchObject(refusal);
  });

  test('is fine once something was added, even if that is gone again', async () => {
    const [other, refilled, cleared] = [inMemory(), packet(1), packet(1)];
    for (const chain of [refilled, cleared]) await empty(open(), chain);
    await other.put(cleared.add(2).clear());
    await other.put(refilled.add(2));
    await other.put(refilled);
    expect(other.size).toBe(1);
  });

  test('is fine once that collector is closed, or the chain is cleared', async () => {
    const [first, other, closed, cleared] = [open(), durable(), packet(1), packet(1)];
    await empty(open(), cleared);
    await empty(first, closed);
    first.close();
    for (const chain of [closed, cleared.clear()]) await other.put(chain);
    expect(other.size).toBe(0);
  });

  test('is still refused after appendChain has had it', async () => {
    const chain = packet(1);
    await empty(open(), chain);
    packet().appendChain(chain);
    await expect(inMemory().put(chain)).rejects.toMatchObject(refusal);
  });

  test('is not one that was empty before', async () => {
    const [other, chain] = [durable(), packet()];
    await empty(open(), chain);
    expect([await other.put(chain, { key: 'k' }), other.size]).toEqual([true, 0]);
  });
});

test('a put that waits for room, and a duplicate, have emptied their chains too', async () => {
  const [full, keyed] = [inMemory({ capacity: 1 }), durable()];
  const [waiting, duplicate] = [packet(2), packet(2)];
  await full.put('n', 1);
  full.put(waiting);
  await keyed.put('n', 1, { key: 'k' });
  expect(await keyed.put(duplicate, { key: 'k' })).toBe(false);
  for (const chain of [waiting, duplicate]) {
    await expect(inMemory().put(chain)).rejects.toMatchObject(refusal);
  }
});

test('after a put that has failed or found no room, another collector takes the chain', async () => {
  const db = connect(':memory:');
  const [full, broken, other, chain] = [
    inMemory({ capacity: 1 }),
    durable(db),
    durable(),
    packet(7),
  ];
  await full.put('n', 1);
  expect(full.tryPut(chain)).toBe(false);
  db.exec('PRAGMA query_only = ON');
  await expect(broken.put(chain)).rejects.toThrow('readonly');
  await other.put(chain);
  expect(await drain(other)).toEqual([[[7]]]);
});

test('a clone, or one store around another, reaches both, also if the first has it already', async () => {
  const [a, b, chain] = [durable(), durable(), packet(1)];
  await Promise.all([a.put(chain.clone()), b.put(chain)]);
  await a.put('n', 2, { key: '2' });
  const key = ({ head }) => String(head.value);
  await gather(b.store(a.store([packet(2), packet(3)], { key }), { key }));
  for (const one of [a, b]) expect(await drain(one)).toEqual([[[1], [2], [3]]]);
});

const READING = {
  parseCsv: () => parseCsv(kinds, 'n,1'),
  streamCsv: async () => (await gather(streamCsv(kinds, 'n,1')))[0],
  parseJson: () => parseJson(kinds, '{"tag":"n","value":1}'),
  'parseObjects, over other kinds': () => parseObjects({ n: kind.float }, [{ tag: 'n', value: 1 }]),
  async deliveries() {
    const collector = durable();
    await collector.put('n', 1);
    for await (const { packets } of collector.deliveries()) return packets[0];
  },
};

describe.each(Object.entries(READING))(
  'a chain from %s that appendChain has emptied',
  (_, read) => {
    async function emptied() {
      const chain = await read();
      packet().appendChain(chain);
      return chain;
    }

    test.each(PUTTING)('is refused by %s', async (_, open, put) => {
      const chain = await emptied();
      packet().appendChain(chain);
      await expect(put(open(), chain)).rejects.toMatchObject({
        code: 'USAGE',
        message: expect.stringMatching(/appendChain has emptied.*clone\(\)/),
      });
    });

    test('is fine once it is cleared, or has had a node', async () => {
      const [collector, cleared, used] = [inMemory(), await emptied(), await emptied()];
      used.add(2).shift();
      for (const chain of [cleared.clear(), used, (await emptied()).add(3)]) {
        await collector.put(chain);
      }
      expect(collector.size).toBe(1);
    });
  },
);

test.each(PUTTING)("a program's own buffer may be flushed empty by %s", async (_, open, put) => {
  const [collector, buffer] = [open(), packet(1).appendChain(parseCsv(kinds, 'n,2'))];
  packet().appendChain(buffer);
  await put(collector, buffer);
  expect(collector.size).toBe(0);
});
