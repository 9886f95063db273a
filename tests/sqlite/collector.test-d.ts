import Database from 'libsql';
import { expectTypeOf, test } from 'vitest';
import { parseObjects, streamObjects } from '../../src/formats/objects/index.js';
import { Chain, kind, type Infer } from '../../src/index.js';
import { DurableCollector } from '../../src/sqlite/index.js';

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
