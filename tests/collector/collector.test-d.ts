import { createReadStream } from 'node:fs';
import { Socket } from 'node:net';
import { expectTypeOf, test } from 'vitest';
import type { BatchOptions, CollectorOptions } from '../../src/collector/collector.js';
import { streamCsv } from '../../src/formats/csv/index.js';
import { streamJsonLines } from '../../src/formats/jsonl/index.js';
import { Chain, Collector, kind, type Infer } from '../../src/index.js';

const kinds = { int: kind.int, string: kind.string };

test('a collector takes its own tags, from any source, and gives them back typed', async () => {
  const collector = new Collector(kinds);
  await collector.put(new Chain({ int: kind.int }));
  await collector.collect(streamJsonLines(kinds, new Socket()));
  await collector.collect(streamJsonLines(kinds, new Blob([]).stream()));
  await collector.collect(streamCsv(kinds, createReadStream('')));
  for await (const batch of collector.batches({ signal: AbortSignal.abort() })) {
    expectTypeOf(batch).toEqualTypeOf<Chain<Infer<typeof kinds>>>();
  }
  // @ts-expect-error the packet may hold a date
  await collector.put(Chain.of(new Date()));
  // @ts-expect-error the source may hold a date
  await collector.collect([Chain.of(new Date())]);
});

test('the type of the options may be taken from the constructor', () => {
  const options: ConstructorParameters<typeof Collector>[1] = { capacity: 3 };
  expectTypeOf(new Collector(kinds, options)).toEqualTypeOf<Collector<Infer<typeof kinds>>>();
  new Collector(kinds, {
    onDrop: (packet) => expectTypeOf(packet).toEqualTypeOf<Chain<Infer<typeof kinds>>>(),
  });
  // @ts-expect-error the packets are of other kinds
  new Collector(kinds, { onDrop: (packet: Chain<{ date: Date }>) => packet });
});

test('the options can be written down', () => {
  type V = Infer<typeof kinds>;
  const options: CollectorOptions<V> = { onDrop: (packet) => packet.first('int') };
  const due: BatchOptions = { size: 10, signal: AbortSignal.abort() };
  expectTypeOf(new Collector(kinds, options).batches(due)).toEqualTypeOf<
    AsyncIterableIterator<Chain<V>>
  >();
});
