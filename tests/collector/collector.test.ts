import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { Chain, Collector, kind } from '../../src/index.js';
import { gather, runScript, settle } from '../support/helpers.js';

const kinds = { int: kind.int };
const packet = (...values) => new Chain(kinds).add(...values);
const valuesOf = (nodes) => Array.from(nodes, ({ value }) => value);
const isPending = async (promise) =>
  (await Promise.race([promise, settle().then(() => isPending)])) === isPending;

afterEach(() => vi.useRealTimers());

test('in any interleaving, what was put is delivered once, in order, and packets stay whole', async () => {
  const step = fc.record({
    action: fc.constantFrom(
      'put',
      'put',
      'packet',
      'packet',
      'one',
      'batch',
      'leave',
      'abort',
      'tick',
    ),
    n: fc.integer({ min: 1, max: 6 }),
  });
  const steps = fc.array(step, { maxLength: 40, size: 'max' });
  await fc.assert(
    fc.asyncProperty(
      steps,
      fc.integer({ min: 1, max: 5 }),
      fc.nat(50),
      async (all, capacity, closeAt) => {
        const collector = new Collector(kinds, { capacity });
        const [accepted, delivered, consumers, pending] = [[], [], [], []];
        let count = 0;
        const put = (promise, values) =>
          pending.push(
            promise.then(
              () => accepted.push(values),
              () => {},
            ),
          );
        const consume = (iterator, abort) => {
          consumers.push({ iterator, abort });
          const taken = ({ done, value }) =>
            done || delivered.push(valuesOf(value.tag ? [value] : value));
          pending.push(iterator.next().then(taken, () => {}));
        };

        for (const [index, { action, n }] of all.entries()) {
          if (index === closeAt) collector.close();
          const fresh = (length) => Array.from({ length }, () => count++);
          const controller = new AbortController();
          if (action === 'put') put(collector.put('int', count), fresh(1));
          if (action === 'packet') {
            ((values) => put(collector.put(packet(...values)), values))(fresh(n));
          }
          if (action === 'one') consume(collector[Symbol.asyncIterator]());
          if (action === 'batch') {
            consume(collector.batches({ size: n, signal: controller.signal }), controller);
          }
          if (action === 'leave') consumers.at(-n)?.iterator.return();
          if (action === 'abort') consumers.at(-n)?.abort?.abort();
          if (action === 'tick') await Promise.resolve();
          expect(collector.size).toBeLessThanOrEqual(Math.max(capacity, 6));
        }
        collector.close();
        await Promise.all(pending);
        delivered.push(...(await gather(collector.batches())).map(valuesOf));

        const puts = all.slice(0, closeAt).filter(({ action }) => /put|packet/.test(action));
        expect(accepted).toHaveLength(puts.length);
        expect(delivered.flat()).toEqual(accepted.flat().sort((a, b) => a - b));
        for (const batch of delivered) {
          const whole = accepted.filter((values) => batch.includes(values.at(-1)));
          if (batch.length > 1) expect(whole.flat()).toContain(batch.at(-1));
          if (batch.length > capacity) expect(whole).toHaveLength(1);
        }
      },
    ),
  );
});

test('a full collector makes producers wait, and serves them in order', async () => {
  const collector = new Collector(kinds, { capacity: 3 });
  await collector.put(packet(1, 2));
  const large = collector.put(packet(3, 4, 5, 6));
  const small = collector.put('int', 7);
  expect([await isPending(large), await isPending(small), collector.size]).toEqual([true, true, 2]);
  const batches = collector.batches({ size: 100 });
  expect(valuesOf((await batches.next()).value)).toEqual([1, 2]);
  expect([await isPending(large), await isPending(small)]).toEqual([false, true]);
  expect(valuesOf((await batches.next()).value)).toEqual([3, 4, 5, 6]);
  expect(await isPending(small)).toBe(false);
});

test('a put that rejects took nothing', async () => {
  const collector = new Collector(kinds);
  const mixed = Chain.of(1, 'a');
  await expect(collector.put(mixed)).rejects.toMatchObject({ code: 'KIND' });
  await expect(collector.put('int', 0.5)).rejects.toMatchObject({ code: 'KIND' });
  await expect(collector.put(7)).rejects.toMatchObject({ code: 'USAGE' });
  collector.close();
  const late = packet(1);
  await expect(collector.put(late)).rejects.toMatchObject({ code: 'CLOSED' });
  await expect(collector.collect([late])).rejects.toMatchObject({ code: 'CLOSED' });
  expect([mixed.size, late.size, collector.size]).toEqual([2, 1, 0]);
});

test('a consumer that breaks or aborts leaves the rest', async () => {
  const collector = new Collector(kinds);
  await collector.put(packet(1, 2, 3));
  for await (const node of collector) if (node.value === 1) break;
  const controller = new AbortController();
  const waiting = gather(collector.batches({ size: 9, signal: controller.signal }));
  controller.abort('enough');
  await expect(waiting).rejects.toBe('enough');
  collector.close();
  expect(valuesOf(await gather(collector))).toEqual([2, 3]);
});

test('waitMs counts from the oldest node that is waiting', async () => {
  vi.useFakeTimers();
  const collector = new Collector(kinds);
  const got = vi.fn();
  const batches = collector.batches({ size: 9, waitMs: 50 });
  batches.next().then(got);
  await vi.advanceTimersByTimeAsync(500);
  await collector.put('int', 0);
  await vi.advanceTimersByTimeAsync(40);
  await collector[Symbol.asyncIterator]().next();
  await collector.put('int', 1);
  await vi.advanceTimersByTimeAsync(49);
  await collector.put('int', 2);
  expect(got).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(1);
  expect(valuesOf(got.mock.calls[0][0].value)).toEqual([1, 2]);

  await collector.put('int', 3);
  await vi.advanceTimersByTimeAsync(50);
  expect(valuesOf((await batches.next()).value)).toEqual([3]);
  expect(vi.getTimerCount()).toBe(0);
});

test('collect reads no further while the collector is full, and loses nothing at close', async () => {
  const collector = new Collector(kinds, { capacity: 2 });
  let read = 0;
  const released = vi.fn();
  function* endless() {
    try {
      for (;;) yield packet(++read);
    } finally {
      released();
    }
  }
  const collecting = collector.collect(endless());
  await settle();
  collector.close();
  await collecting;
  expect([read, released.mock.calls.length]).toEqual([3, 1]);
  expect(valuesOf(await gather(collector))).toEqual([1, 2, 3]);
});

test('a source that fails or is silent does not stop the others', async () => {
  const collector = new Collector(kinds);
  async function* source(value, then) {
    yield packet(value);
    await then();
  }
  const silent = collector.collect(source(1, () => new Promise(() => {})));
  await expect(collector.collect(source(2, () => Promise.reject('lost')))).rejects.toBe('lost');
  await expect(collector.collect([Buffer.of(1)])).rejects.toThrow(/streamJsonLines/);
  await collector.collect([packet(3)]);
  collector.close();
  await silent;
  expect(valuesOf(await gather(collector))).toEqual([1, 2, 3]);
});

test('no timer keeps the process alive, and what it waited for is still delivered', () => {
  const { stdout, status } = runScript(`
    import { Collector, kind } from 'tagchain';
    const collector = new Collector({ int: kind.int });
    await collector.put('int', 1);
    for await (const { head } of collector.batches({ size: 9, waitMs: 3_600_000 })) {
      console.log(String(head.value));
      if (head.value === 3) break;
      await collector.put('int', head.value + 1);
    }`);
  expect([stdout, status]).toEqual(['1\n2\n3\n', 0]);
});

test('memory does not grow beside a silent source', () => {
  const { stdout } = runScript(`
    import { Chain, Collector, kind } from 'tagchain';
    const kinds = { int: kind.int };
    const collector = new Collector(kinds, { capacity: 3 });
    const heap = () => (gc(), process.memoryUsage().heapUsed);
    collector.collect((async function* () { await new Promise(() => {}); })());
    collector.collect((function* () {
      let before;
      for (let n = 0; n < 300_000; n++) {
        if (n === 50_000) before = heap();
        yield new Chain(kinds).add(n);
      }
      console.log(String(heap() - before));
    })()).then(() => collector.close());
    const { signal } = new AbortController();
    for await (const batch of collector.batches({ size: 2, waitMs: 1000, signal })) batch.clear();`);
  expect(parseInt(stdout)).toBeLessThan(1e6);
});

test.each([
  () => new Collector(kinds, { capacity: 0 }),
  () => new Collector(kinds, { capcity: 1 }),
  () => new Collector(kinds).batches({ size: NaN }),
  () => new Collector(kinds).batches({ waitMs: 2 ** 31 }),
  () => new Collector(kinds).batches({ signal: new AbortController() }),
])('%s is refused', (mistake) => expect(mistake).toThrow(/expected/));

test('a loop that was left, or whose signal has aborted, takes nothing more', async () => {
  const collector = new Collector({ n: kind.int });
  const stop = new AbortController();
  stop.signal.addEventListener('abort', () => collector.tryPut('n', 1));
  const [left, aborted] = [collector.packets(), collector.packets({ signal: stop.signal })];
  const waiting = aborted.next();
  stop.abort('enough');
  await expect(waiting).rejects.toBe('enough');
  await expect(aborted.next()).rejects.toBe('enough');
  await left.return();
  expect([await left.next(), collector.size]).toEqual([{ done: true, value: undefined }, 1]);
});
