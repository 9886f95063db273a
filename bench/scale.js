// npm run bench:scale   measures how cost grows with size, and rewrites that table in docs/
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { createReadStream, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { formatCsv, parseCsv, streamCsv } from '../dist/csv.js';
import { Chain, kind, sequence } from '../dist/index.js';
import { formatJsonLines, parseJsonLines } from '../dist/jsonl.js';
import { chainOf, entries, heapUsed, kinds, sumBySwitch } from './data.js';
import * as groups from './groups.js';
import { publish } from './publish.js';
import { figure, markdown } from './table.js';

// Both lie well past the young generation and the processor's near caches.
const SIZES = [500_000, 5_000_000];

const eachTag = (handler) => Object.fromEntries(Object.keys(kinds).map((tag) => [tag, handler]));
const isInt = ({ tag }) => tag === 'int';

/** Each takes a fresh chain, and gives the function to time. */
const operations = {
  'Chain.from': (chain) => () => chainOf(chain),
  'for…of': (chain) => () => sumBySwitch(chain),
  fold: (chain) => () =>
    chain.fold(
      0,
      eachTag((count) => count + 1),
    ),
  map: (chain) => () => chain.map(eachTag(Boolean)),
  counts: (chain) => () => chain.counts(),
  equals(chain) {
    const copy = chain.clone();
    return () => chain.equals(copy);
  },
  clone: (chain) => () => chain.clone(),
  select: (chain) => () => chain.select('int', 'string'),
  take: (chain) => () => chain.take(Infinity),
  update: (chain) => () => chain.update({ int: (n) => n + 1 }),
  removeWhere: (chain) => () => chain.removeWhere(isInt),
  reverse: (chain) => () => chain.reverse(),
  sort: (chain) => () => chain.sort((a, b) => isInt(a) - isInt(b)),
  'sequence, each'({ size }) {
    const chain = Chain.from(groups.kinds, groups.packets(size).flat());
    return () => {
      let sum = 0;
      for (const one of groups.reading.each(chain)) sum += groups.weigh(one);
      return sum;
    };
  },
  toJSON: (chain) => () => chain.toJSON(),
  'JSON Lines round trip': (chain) => () => parseJsonLines(kinds, formatJsonLines(chain)),
  'CSV round trip': (chain) => () => parseCsv(kinds, formatCsv(chain)),
};

/** The fastest of three runs, and the memory that the result holds, both for each node. */
function measure(name, size) {
  const all = entries(size);
  const runs = [0, 1, 2].map(() => {
    const chain = chainOf(all);
    const run = operations[name](chain);
    const before = heapUsed();
    const start = performance.now();
    const result = run();
    const ns = ((performance.now() - start) * 1e6) / size;
    const bytes = (heapUsed() - before) / size;
    assert.ok(result && chain.size <= size);
    return [ns, bytes];
  });
  return runs.sort(([a], [b]) => a - b)[0];
}

function queue() {
  const chain = chainOf(entries(1000));
  const heaps = [];
  for (let n = 1; n <= 50e6; n++) {
    chain.append('int', n).shift();
    if (n === 5e6 || n === 50e6) heaps.push(heapUsed());
  }
  assert.equal(chain.tail.value, 50e6);
  return heaps;
}

async function stream() {
  const folder = mkdtempSync(join(tmpdir(), 'tagchain-'));
  const file = join(folder, 'large.csv');
  const row = `day,${'18.023,'.repeat(13)}1.00\n`;
  for (let n = 0; n < 500; n++) writeFileSync(file, row.repeat(1e6 / row.length), { flag: 'a' });
  const heaps = [];
  let rows = 0;
  for await (const { size } of streamCsv({ day: kind.list(kind.float) }, createReadStream(file))) {
    rows += size;
    if (rows === 5e5 || rows === 5e6) heaps.push(heapUsed());
  }
  rmSync(folder, { recursive: true });
  assert.equal(rows, 5e6);
  return heaps;
}

/** The heap, and the time a node, after 500,000 and 5 million nodes of one stream with `within`. */
async function within() {
  const all = sequence(groups.kinds, (s) => s.many(groups.reading, { min: 1 }));
  const chain = Chain.from(groups.kinds, groups.packets(1000).flat());
  const marks = [];
  function* source() {
    const start = performance.now();
    for (let count = 1; count <= 5000; count++) {
      yield chain;
      if (count !== 500 && count !== 5000) continue;
      marks.push([((performance.now() - start) * 1e6) / (count * chain.size), heapUsed()]);
    }
  }
  let found = 0;
  for await (const { notes } of groups.reading.stream(source(), { within: all })) {
    found += notes ? 1 : 0;
  }
  assert.equal(found, 5000 * chain.counts().id);
  return marks;
}

const [name, size] = process.argv.slice(2);
if (name) {
  console.log(
    JSON.stringify(await ({ queue, stream, within }[name] ?? measure)(name, Number(size))),
  );
} else {
  const apart = (...rest) =>
    JSON.parse(execFileSync(process.execPath, ['--expose-gc', process.argv[1], ...rest]));
  const rows = Object.keys(operations).map((operation) => {
    const [small, large] = SIZES.map((nodes) => apart(operation, nodes));
    const bytes = [small, large].map(([, amount]) => Math.round(amount) + 0).join(' → ');
    return [
      operation,
      `${figure(small[0])} → ${figure(large[0])}`,
      figure(large[0] / small[0]),
      bytes,
    ];
  });
  const megabytes = (heaps) => heaps.map((bytes) => `${(bytes / 1e6).toFixed(1)} MB`).join(' → ');
  const marks = apart('within');
  const text = `${markdown(['Operation', 'ns a node', 'Ratio', 'Bytes a node gained'], rows)}

- A sequence's \`stream\` with \`within\`: ${marks.map(([ns]) => figure(ns)).join(' → ')} ns a node; heap ${megabytes(marks.map(([, heap]) => heap))}.
- Heap of a queue after 5 and 50 million nodes: ${megabytes(apart('queue'))}.
- Heap of \`streamCsv\` after 50 and 500 MB of a file: ${megabytes(apart('stream'))}.`;
  console.log(text);
  await publish('scale', text);
}
