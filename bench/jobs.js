// Jobs in a log: a start, up to four steps and an end, as lines of JSON with their own type field.
import { z } from 'zod';
import { kind, sequence } from '../dist/index.js';
import { randomEntries } from './data.js';

export const kinds = {
  start: kind.record({ job: kind.int, host: kind.string, priority: kind.int }),
  step: kind.record({ job: kind.int, name: kind.string, ms: kind.float }),
  end: kind.record({ job: kind.int, ok: kind.boolean }),
};

export const job = sequence(kinds, (s) => ({ start: 'start', steps: s.many('step'), end: 'end' }));

export const Line = z.discriminatedUnion('type', [
  z.object({ type: z.literal('start'), job: z.int(), host: z.string(), priority: z.int() }),
  z.object({ type: z.literal('step'), job: z.int(), name: z.string(), ms: z.number() }),
  z.object({ type: z.literal('end'), job: z.int(), ok: z.boolean() }),
]);

/** About `size` lines, of which those of `open` jobs at a time take turns. */
export function lines(size, open) {
  const counts = randomEntries(size / 4, { 0: Number, 1: Number, 2: Number, 3: Number, 4: Number });
  const jobs = counts.map(({ tag, value }, job) => [
    { type: 'start', job, host: `host-${value % 10}`, priority: value },
    ...Array.from({ length: tag }, (_, at) => ({
      type: 'step',
      job,
      name: 'build',
      ms: at + 0.25,
    })),
    { type: 'end', job, ok: value % 9 > 0 },
  ]);
  const all = [];
  for (let first = 0; first < jobs.length; first += open) {
    const some = jobs.slice(first, first + open);
    for (let turn = 0; turn < 6; turn++) for (const one of some) if (one[turn]) all.push(one[turn]);
  }
  return all;
}

export const weigh = ({ start, steps }) => start.priority + steps.length;

export const total = (all) =>
  all.reduce((sum, { type, priority = 0 }) => sum + priority + (type === 'step' ? 1 : 0), 0);
