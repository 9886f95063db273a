import { describe, expect, test } from 'vitest';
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
