// Programs that compiled against a release, and so must go on compiling.
import Database from 'libsql';
import { expectTypeOf, test } from 'vitest';
import { Collector, kind, type Infer } from '../../src/index.js';
import { DurableCollector, type Delivery } from '../../src/sqlite/index.js';

const kinds = { int: kind.int };
type V = Infer<typeof kinds>;
const db = new Database(':memory:');

test('a subclass may give close or restore a parameter of its own', async () => {
  class Logged extends DurableCollector<V> {
    override close(reason?: string): Promise<void> {
      console.log(reason);
      return super.close();
    }
    override restore(isQuiet = false): number {
      if (!isQuiet) console.log('restoring');
      return super.restore();
    }
  }
  class Timed extends DurableCollector<V> {
    override async close({ timeoutMs }: { timeoutMs: number } = { timeoutMs: 5 }) {
      await Promise.race([super.close(), new Promise((wake) => setTimeout(wake, timeoutMs))]);
    }
  }
  class InMemory extends Collector<V> {
    override close(reason?: string): void {
      console.log(reason);
      super.close();
    }
  }
  await new Logged(kinds, db).close('SIGTERM');
  new InMemory(kinds).close('SIGTERM');
  expectTypeOf(new Logged(kinds, db)).toExtend<DurableCollector<V>>();
  expectTypeOf(new Timed(kinds, db)).toExtend<DurableCollector<V>>();
  expectTypeOf(new InMemory(kinds)).toExtend<Collector<V>>();
});

test('a subclass or a wrapper may pass on the arguments of close and restore', async () => {
  class Passing extends DurableCollector<V> {
    override close(options?: { drain?: boolean | undefined }): Promise<void> {
      return super.close(options);
    }
    override restore(ids?: Iterable<number>): number {
      return super.restore(ids);
    }
  }
  const collector: DurableCollector<V> = new Passing(kinds, db);
  const wrapper: Pick<DurableCollector<V>, 'close' | 'restore'> = {
    close: (options?: { drain?: boolean }) => collector.close(options),
    restore: (ids?: Iterable<number>) => collector.restore(ids),
  };
  const stop: (options: { drain: boolean }) => Promise<void> = collector.close.bind(collector);
  await stop({ drain: false });
  await wrapper.close({ drain: false });
  expectTypeOf(wrapper.restore(new Set([1]))).toEqualTypeOf<number>();
  // @ts-expect-error the option is misspelt
  await collector.close({ dran: false });
  // @ts-expect-error drain is a boolean
  await collector.close({ drain: 'no' });
  // @ts-expect-error an id is a number
  collector.restore(['1']);
});

test('a Delivery has all three answers, so one that is made by hand needs them too', () => {
  function handle({ retry, reject }: Delivery<V>): void {
    retry(100);
    reject('no good');
  }
  const fake = { packets: [], ids: [], done() {} };
  handle({ ...fake, retry() {}, reject() {} });
  // @ts-expect-error it has no retry and no reject, which handle calls
  handle(fake);
  expectTypeOf(fake).toExtend<Pick<Delivery<V>, 'packets' | 'ids' | 'done'>>();
});
