import { createInterface } from 'node:readline';
import { Collector } from '../../dist/index.js';
import { streamJsonLines } from '../../dist/jsonl.js';
import { socketOf } from '../data.js';
import { job, kinds, Line, lines, total, weigh } from '../jobs.js';

const read = (socket) => streamJsonLines(kinds, socket, { tagField: 'type' });

const grouping = (open, run) => (size) => {
  const all = lines(size, open);
  const bytes = Buffer.from(all.map((line) => `${JSON.stringify(line)}\n`).join(''));
  return { run: () => run(socketOf(bytes)), expected: total(all), count: all.length };
};

const bySequence = (options) => async (socket) => {
  let sum = 0;
  for await (const one of job.stream(read(socket), options)) sum += weigh(one);
  return sum;
};

/** Builds the same groups, and also refuses lines that are out of order. It has no time-out. */
async function byMap(socket) {
  const open = new Map();
  let sum = 0;
  for await (const text of createInterface({ input: socket, crlfDelay: Infinity })) {
    const line = Line.parse(JSON.parse(text));
    const group = open.get(line.job);
    if ((line.type === 'start') !== (group === undefined)) throw new Error('out of order');
    if (line.type === 'start') open.set(line.job, { start: line, steps: [], end: null });
    else if (line.type === 'step') group.steps.push(line);
    else {
      group.end = line;
      open.delete(line.job);
      sum += weigh(group);
    }
  }
  return sum;
}

async function byCollector(socket) {
  const collector = new Collector(kinds, { capacity: Infinity });
  await collector.collect(read(socket));
  collector.close();
  return (await collector.batches().next()).value.fold(0, {
    start: (sum, { priority }) => sum + priority,
    step: (sum) => sum + 1,
    end: (sum) => sum,
  });
}

async function byArray(socket) {
  const all = [];
  for await (const text of createInterface({ input: socket, crlfDelay: Infinity })) {
    all.push(Line.parse(JSON.parse(text)));
  }
  return total(all);
}

const PEER = 'readline, Zod and a Map';
const keyed = { by: ({ value }) => value.job, idleMs: 60_000 };

export default [
  {
    title: 'bytes to groups, in order',
    contenders: { tagchain: grouping(1, bySequence()), [PEER]: grouping(1, byMap) },
    limits: { [PEER]: 0.8 },
    generates: true,
  },
  {
    title: 'bytes to groups, 200 keys',
    contenders: { tagchain: grouping(200, bySequence(keyed)), [PEER]: grouping(200, byMap) },
    limits: { [PEER]: 0.8 },
    generates: true,
  },
  {
    title: 'bytes to a collector',
    contenders: {
      tagchain: grouping(1, byCollector),
      'readline, Zod and an array': grouping(1, byArray),
    },
  },
];
