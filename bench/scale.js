// npm run bench:scale              measures how cost grows with size, and prints it
// npm run bench:scale -- rewrite   does so only for the rules of `rewrite`
import Database from 'libsql';
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { createReadStream, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { formatCsv, parseCsv, streamCsv } from '../dist/csv.js';
import { Chain, kind, rewrite, sequence } from '../dist/index.js';
import { formatJsonLines, parseJsonLines } from '../dist/jsonl.js';
import { parseObjects } from '../dist/objects.js';
import { DurableCollector } from '../dist/sqlite.js';
import { CASES, entriesOf, TAGS } from '../tests/rewrite/large.js';
import { chainOf, entries, heapUsed, kinds, sumBySwitch } from './data.js';
import * as groups from './groups.js';
import * as jobs from './jobs.js';
import { figure, markdown, median } from './table.js';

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
  parseObjects(chain) {
    const items = chain.toArray();
    return () => parseObjects(kinds, items);
  },
  toJSON: (chain) => () => chain.toJSON(),
  'JSON Lines round trip': (chain) => () => parseJsonLines(kinds, formatJsonLines(chain)),
  'CSV round trip': (chain) => () => parseCsv(kinds, formatCsv(chain)),
};

/** The median of three runs, and the memory that the result holds, both for each node. */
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
  return runs.sort(([a], [b]) => a - b)[1];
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

function anew() {
  const heaps = [];
  for (let n = 1; n <= 1e6; n++) {
    const chain = new Chain({ one: kind.record({ n: kind.int }) }).append('one', { n });
    assert.equal(chain.fold(0, { one: (_, value) => value.n }), n);
    if (n === 1e5 || n === 1e6) heaps.push(heapUsed());
  }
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

/** The time a node with this many open keys. */
function keys(_, open) {
  const all = parseObjects(jobs.kinds, jobs.lines(1e6, open), { tagField: 'type' });
  return median(
    [0, 1, 2, 3, 4].map(() => {
      const start = performance.now();
      let found = 0;
      for (const { steps } of jobs.job.each(all, { by: ({ value }) => value.job })) {
        found += steps.length + 2;
      }
      assert.equal(found, all.size);
      return ((performance.now() - start) * 1e6) / all.size;
    }),
  );
}

/** The ns an item that one case of `rewrite` takes, on an array and on a chain, at `times` its size. */
function rules(title, times) {
  const [size, make] = CASES[title];
  const { tags, rules, left } = make(size * times);
  const all = entriesOf(tags);
  const chain = Chain.from(Object.fromEntries(TAGS.map((tag) => [tag, kind.int])), all);
  return [() => rewrite(all, rules).length, () => chain.clone().rewrite(rules).size].map((run) =>
    median(
      [0, 1, 2, 3, 4].map(() => {
        const start = performance.now();
        assert.equal(run(), left);
        return ((performance.now() - start) * 1e6) / all.length;
      }),
    ),
  );
}

const apart = (...rest) =>
  JSON.parse(execFileSync(process.execPath, ['--expose-gc', process.argv[1], ...rest]));

function rewriteTable() {
  const rows = Object.keys(CASES).map((title) => {
    const [small, large] = [1, 10].map((times) => apart(title, times));
    return [title, ...[0, 1].map((at) => `${figure(small[at])} → ${figure(large[at])}`)];
  });
  return markdown(['rewrite, at its size and ten times that', 'ns an item', 'ns a node'], rows);
}

function scratchDatabase() {
  const folder = mkdtempSync(join(tmpdir(), 'tagchain-'));
  const db = new Database(join(folder, 'scale.db'));
  db.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL');
  return { folder, db };
}

/** With this many keys known, the µs for an awaited put, and for a packet of a backlog. */
async function known(sort, size) {
  const { folder, db } = scratchDatabase();
  const collector = new DurableCollector(kinds, db);
  let count = 0;
  const key = sort === 'random' ? randomUUID : () => `device-${count % 20} ${1e9 + count++}`;
  async function store(length) {
    const packet = (n) => new Chain(kinds).append('int', n);
    const items = collector.store(Array(length).keys(), { packet, key: () => key() });
    while (!(await items.next()).done);
  }
  async function microseconds(rounds, work) {
    const times = [];
    while (times.length < rounds) {
      const start = performance.now();
      await work();
      times.push((performance.now() - start) * 1000);
    }
    return median(times);
  }
  // Random keys would take many minutes to store, so all but one go straight into the table.
  const stored = sort === 'random' ? 1 : size;
  await store(stored);
  db.exec(`WITH RECURSIVE all_ (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM all_ LIMIT ${size - stored})
    INSERT INTO tagchain_keys SELECT 'default', lower(hex(randomblob(18))), ${Date.now()} FROM all_ ORDER BY 2`);
  const one = await microseconds(501, () => collector.put('int', 1, { key: key() }));
  const batched = (await microseconds(15, () => store(200))) / 200;
  assert.equal(collector.size, stored + 3501);
  rmSync(folder, { recursive: true });
  return [one, batched];
}

/** With this many packets stored, the µs to open and ask the size, and to put and take a packet. */
async function backlog(_, size) {
  const { folder, db } = scratchDatabase();
  function* packets(count) {
    for (let n = 0; n < count; n++) yield new Chain(kinds).append('int', n);
  }
  const collector = new DurableCollector(kinds, db);
  await collector.collect(packets(size));
  const deliveries = collector.deliveries();
  const [opening, passing] = [[], []];
  for (let round = 0; round < 51; round++) {
    const start = performance.now();
    assert.equal(new DurableCollector(kinds, db).size, size);
    const opened = performance.now();
    await collector.collect(packets(1000));
    (await deliveries.next()).value.done();
    opening.push((opened - start) * 1000);
    passing.push(performance.now() - opened);
  }
  rmSync(folder, { recursive: true });
  return [median(opening), median(passing)];
}

const [name, size] = process.argv.slice(2);
if (name === 'rewrite') console.log(rewriteTable());
else if (name) {
  console.log(
    JSON.stringify(
      await (
        { queue, anew, stream, within, keys, backlog, rising: known, random: known }[name] ??
        (name in CASES ? rules : measure)
      )(name, Number(size)),
    ),
  );
} else {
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
  const stored = SIZES.map((nodes) => apart('backlog', nodes));
  const both = (at) => stored.map((one) => figure(one[at])).join(' → ');
  const withKeys = ['rising', 'random'].map((sort) => {
    const [few, many] = [5000, 5e6].map((count) => apart(sort, count));
    const [one, batched] = [0, 1].map((at) => `${figure(few[at])} → ${figure(many[at])} µs`);
    return `- With 5,000 and 5 million ${sort} keys known: ${one} for a put; ${batched} in a backlog.`;
  });
  const text = `${markdown(['Operation', 'ns a node', 'Ratio', 'Bytes a node gained'], rows)}

${rewriteTable()}

- A sequence's \`stream\` with \`within\`: ${marks.map(([ns]) => figure(ns)).join(' → ')} ns a node; heap ${megabytes(marks.map(([, heap]) => heap))}.
- A sequence's \`each\` with 200, 2,000 and 20,000 open keys: ${[200, 2000, 20_000].map((open) => figure(apart('keys', open))).join(' → ')} ns a node.
- A \`DurableCollector\`: ${both(0)} µs to open it and ask its size; ${both(1)} µs to put and take a packet.
${withKeys.join('\n')}
- Heap of a queue after 5 and 50 million nodes: ${megabytes(apart('queue'))}.
- Heap after 100,000 and a million sets of new kinds: ${megabytes(apart('anew'))}.
- Heap of \`streamCsv\` after 50 and 500 MB of a file: ${megabytes(apart('stream'))}.`;
  console.log(text);
}
