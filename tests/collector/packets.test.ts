import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { Chain, Collector, kind } from '../../src/index.js';
import { gather, settle, thrownBy } from '../support/helpers.js';

const kinds = { int: kind.int };
const packet = (...values) => new Chain(kinds).add(...values);
const valuesOf = (nodes) => Array.from(nodes, ({ value }) => value);
async function packetsIn(collector) {
  collector.close();
  return (await gather(collector.packets())).map(valuesOf);
}

test('each put comes out as its own chain, also after waiting in line', async () => {
  const collector = new Collector(kinds, { capacity: 3 });
  for (const values of [[1, 2], [3], [], [4, 5, 6, 7]]) collector.put(packet(...values));
  collector.put('int', 8);
  expect([collector.size, collector.waiting]).toEqual([3, 2]);
  expect(await packetsIn(collector)).toEqual([[1, 2], [3], [4, 5, 6, 7], [8]]);
  expect(collector.waiting).toBe(0);
});

test('a signal ends packets, and leaves what comes later', async () => {
  const collector = new Collector(kinds);
  const controller = new AbortController();
  const waiting = gather(collector.packets({ signal: controller.signal }));
  controller.abort('enough');
  await expect(waiting).rejects.toBe('enough');
  await collector.put('int', 1);
  expect(await packetsIn(collector)).toEqual([[1]]);
});

test('tryPut takes nothing when there is no room, and never passes a put that waits', async () => {
  const collector = new Collector(kinds, { capacity: 3 });
  const refused = Chain.of(3, 4);
  expect([collector.tryPut(packet(1, 2)), collector.tryPut(refused), refused.size]).toEqual([
    true,
    false,
    2,
  ]);
  collector.put(refused);
  expect([collector.tryPut('int', 5), refused.size]).toEqual([false, 0]);
  expect(thrownBy(() => collector.tryPut('int', 0.5)).code).toBe('KIND');
  expect(await packetsIn(collector)).toEqual([
    [1, 2],
    [3, 4],
  ]);
  expect(thrownBy(() => collector.tryPut('int', 1)).code).toBe('CLOSED');
});

test('2,000 unawaited puts stay within the capacity under dropOldest, and each is counted', async () => {
  const onDrop = vi.fn();
  const collector = new Collector(kinds, { capacity: 10, whenFull: 'dropOldest', onDrop });
  for (let n = 0; n < 2000; n++) collector.put('int', n);
  expect([collector.size, collector.waiting, collector.dropped]).toEqual([10, 0, 1990]);
  const dropped = onDrop.mock.calls.flatMap(([lost]) => valuesOf(lost));
  expect([...dropped, ...(await packetsIn(collector)).flat()]).toEqual([...Array(2000).keys()]);
});

test.each(['wait', 'dropOldest'])(
  'under %s, a batch that waits is handed over before a packet is lost',
  async (whenFull) => {
    const collector = new Collector(kinds, { capacity: 4, whenFull });
    const batch = collector.batches({ size: 100 }).next();
    expect([
      collector.tryPut(packet(1, 2, 3)),
      collector.tryPut(packet(4, 5)),
      collector.dropped,
    ]).toEqual([true, true, 0]);
    expect(valuesOf((await batch).value)).toEqual([1, 2, 3]);
  },
);

test('a wrong value drops nothing, and a put whose onDrop throws takes nothing', async () => {
  const onDrop = () => JSON.parse('{');
  const collector = new Collector(kinds, { capacity: 1, whenFull: 'dropOldest', onDrop });
  await collector.put('int', 1);
  await expect(collector.put(Chain.of('a'))).rejects.toMatchObject({ code: 'KIND' });
  expect(collector.dropped).toBe(0);
  const late = packet(2);
  await expect(collector.put(late)).rejects.toThrow(SyntaxError);
  expect([collector.dropped, late.size]).toEqual([1, 1]);
});

test('in any mix of puts and consumers, each node is delivered, dropped or refused, once', async () => {
  const action = fc.constantFrom(
    'put',
    'put',
    'tryPut',
    'packet',
    'packet',
    'batch',
    'node',
    'tick',
  );
  const steps = fc.array(fc.tuple(action, fc.integer({ min: 1, max: 4 })), {
    maxLength: 40,
    size: 'max',
  });
  const whenFull = fc.constantFrom('wait', 'dropOldest');
  await fc.assert(
    fc.asyncProperty(
      steps,
      fc.integer({ min: 1, max: 6 }),
      whenFull,
      async (all, capacity, whenFull) => {
        const [taken, delivered, dropped, pieces, singles] = [[], [], [], [], []];
        const onDrop = (lost) => dropped.push(valuesOf(lost));
        const collector = new Collector(kinds, { capacity, whenFull, onDrop });
        let count = 0;
        for (const [name, n] of all) {
          const values = /put/i.test(name) ? Array.from({ length: n }, () => count++) : [];
          const parts = n === 1 ? ['int', values[0]] : [packet(...values)];
          if (/put/i.test(name) && collector[name](...parts)) taken.push(values);
          const note =
            (into) =>
            ({ done, value }) =>
              done || into.push(valuesOf(value.tag ? [value] : value));
          if (name === 'packet') collector.packets().next().then(note(pieces));
          if (name === 'batch') collector.batches({ size: n }).next().then(note(delivered));
          if (name === 'node') collector[Symbol.asyncIterator]().next().then(note(singles));
          if (name === 'tick') await Promise.resolve();
          expect(collector.size).toBeLessThanOrEqual(Math.max(capacity, 4));
          if (whenFull === 'dropOldest') expect(collector.waiting).toBe(0);
        }
        const rest = await packetsIn(collector);
        await settle();

        const whole = [...pieces, ...rest, ...dropped];
        expect([...whole, ...delivered, ...singles].flat().sort((a, b) => a - b)).toEqual(
          taken.flat(),
        );
        expect(collector.dropped).toBe(dropped.flat().length);
        const left = taken.map((values) =>
          values.filter((value) => !singles.flat().includes(value)),
        );
        for (const piece of whole) expect(left).toContainEqual(piece);
      },
    ),
  );
});
