import Database from 'libsql';
import { expectTypeOf, test } from 'vitest';
import { parseObjects, streamObjects } from '../../src/formats/objects/index.js';
import { Chain, kind, sequence, type Infer } from '../../src/index.js';
import { DurableCollector } from '../../src/sqlite/index.js';
import type * as Sqlite from '../../src/sqlite/index.js';

const kinds = { int: kind.int, string: kind.string };
type V = Infer<typeof kinds>;
const collector = new DurableCollector(kinds, new Database(':memory:'));

test('decoded values come out of a delivery typed', async () => {
  await collector.put(parseObjects(kinds, [], { tagOf: () => 'int' }));
  await collector.collect(streamObjects(kinds, new ReadableStream(), { tagField: 'type' }));
  for await (const { packets, ids } of collector.deliveries()) {
    expectTypeOf(packets).toEqualTypeOf<Chain<V>[]>();
    expectTypeOf(ids).toEqualTypeOf<number[]>();
  }
});

test('mistakes do not compile', async () => {
  // @ts-expect-error the value does not fit the tag
  await collector.put('int', 'one');
  // @ts-expect-error the chain has another tag
  await collector.put(new Chain({ flag: kind.boolean }));
  // @ts-expect-error a file's name is no connection
  new DurableCollector(kinds, 'readings.db');
  // @ts-expect-error there is no such tag
  parseObjects(kinds, [], { tagField: 'type', tags: { 1: 'float' } });
});

test('a key makes put answer, and store yields the items of its source', async () => {
  expectTypeOf(collector.put('int', 1)).toEqualTypeOf<Promise<void>>();
  expectTypeOf(collector.put('int', 1, { key: 'a' })).toEqualTypeOf<Promise<boolean>>();
  expectTypeOf(collector.put(new Chain(kinds), { key: 'a' })).toEqualTypeOf<Promise<boolean>>();
  const pair = sequence(kinds, () => ({ n: 'int', s: 'string' }));
  const chains = streamObjects(kinds, []);
  for await (const one of collector.store(pair.stream(chains), {
    packet: pair.toChain,
    key: ({ s }) => s,
  })) {
    expectTypeOf(one).toEqualTypeOf<{ n: number; s: string }>();
  }
  for await (const one of collector.store(chains, { key: ({ head }) => `${head?.value}` })) {
    expectTypeOf(one).toEqualTypeOf<Chain<V>>();
  }
  collector.store([new Chain({ int: kind.int })]);
  // @ts-expect-error items that are no chains need packet
  collector.store(pair.stream(chains));
  // @ts-expect-error a key is a string
  collector.store(chains, { key: ({ size }) => size });
  // @ts-expect-error the chain has another tag
  collector.store([new Chain({ flag: kind.boolean })]);
});

test('close and restore still serve as listeners', () => {
  process.once('SIGTERM', collector.close.bind(collector));
  expectTypeOf<Parameters<typeof collector.close>>().toEqualTypeOf<[]>();
  expectTypeOf<Parameters<typeof collector.restore>>().toEqualTypeOf<[]>();
});

test('a mock of put needs to know nothing of keys', async () => {
  const mock: Pick<DurableCollector<V>, 'put'> = { put: async () => {} };
  expectTypeOf(await mock.put('int', 1, { key: 'a' })).toEqualTypeOf<boolean>();
  // @ts-expect-error it may be a repeat
  const isNew: true = await collector.put(new Chain(kinds), { key: 'a' });
  expectTypeOf(isNew).toEqualTypeOf<true>();
});

test('what each call takes and gives can be written down', async () => {
  const db: Sqlite.Connection = new Database(':memory:');
  const upgrade = ({ tag, value }: Sqlite.StoredEntry) => ({ tag, value: String(value) });
  const options: Sqlite.DurableCollectorOptions = { name: 'a', upgrade };
  const own = new DurableCollector(kinds, db, options);
  const put: Sqlite.PutOptions = { key: 'a' };
  const store: Sqlite.StoreOptions<number, V> = {
    packet: (n) => new Chain(kinds).add(n),
    key: String,
  };
  const delivery: Sqlite.DeliveryOptions = { signal: AbortSignal.abort() };
  const close: Sqlite.CloseOptions = { drain: false };
  expectTypeOf(own.put('int', 1, put)).toEqualTypeOf<Promise<boolean>>();
  expectTypeOf(own.store([1], store)).toEqualTypeOf<AsyncIterableIterator<number>>();
  expectTypeOf(own.deliveries(delivery)).toEqualTypeOf<AsyncIterableIterator<Sqlite.Delivery<V>>>();
  expectTypeOf([...own.asidePackets()]).toEqualTypeOf<Sqlite.AsidePacket<V>[]>();
  expectTypeOf(own.backlog()).toEqualTypeOf<Sqlite.Backlog>();
  expectTypeOf(own.backlog().oldest).toEqualTypeOf<Date | null>();
  await own.close(close);
  // @ts-expect-error upgrade cannot be async
  new DurableCollector(kinds, db, { upgrade: async (entry) => entry });
  // @ts-expect-error upgrade must return the entry
  new DurableCollector(kinds, db, { upgrade() {} });
});
