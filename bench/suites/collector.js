import { pushableV } from 'it-pushable';
import { Collector } from '../../dist/index.js';
import { entries, kinds, sumBySwitch, total } from '../data.js';

const PRODUCERS = 8;

/** Each producer awaits each put, as one that reads from a source does. */
const prepare = (open) => (size) => {
  const all = entries(size);
  async function run() {
    const { put, close, batches } = open();
    const producers = Array.from({ length: PRODUCERS }, async (_, first) => {
      for (let at = first; at < size; at += PRODUCERS) await put(all[at].tag, all[at].value);
    });
    Promise.all(producers).then(close);
    let sum = 0;
    for await (const batch of batches) sum += sumBySwitch(batch);
    return sum;
  }
  return { run, expected: total(all) };
};

export default [
  {
    title: 'Collector, 8 producers',
    contenders: {
      tagchain: prepare(() => {
        const collector = new Collector(kinds, { capacity: 10_000 });
        return {
          put: (tag, value) => collector.put(tag, value),
          close: () => collector.close(),
          batches: collector.batches({ size: 1000, waitMs: 50 }),
        };
      }),
      'it-pushable': prepare(() => {
        const queue = pushableV({ objectMode: true });
        return {
          put: (tag, value) => queue.push({ tag, value }),
          close: () => queue.end(),
          batches: queue,
        };
      }),
    },
    limits: { 'it-pushable': 1 },
  },
];
