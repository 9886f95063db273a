import fc from 'fast-check';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { streamCsv } from '../../src/formats/csv/index.js';
import { Chain, kind, sequence } from '../../src/index.js';
import { cases, kinds as letters, valuesIn } from '../support/shapes.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const kinds = { a: kind.string, b: kind.string, c: kind.string, h: kind.string };
const report = sequence(kinds, (s) => ({ a: 'a', b: 'b', more: s.many('c') }));
const sleep = (ms) => new Promise((wake) => setTimeout(wake, ms));
const by = ({ value }) => value;

/** A number is a pause, and `aX` a node `a` of the device X. Then the source falls silent. */
async function* source(script) {
  for (const word of script.split(' ')) {
    await (Number(word) ? sleep(Number(word)) : undefined);
    if (!Number(word)) yield new Chain(kinds).append(word[0], word.slice(1));
  }
  await new Promise(() => {});
}

async function timeline(script, options, consume = () => {}) {
  const start = Date.now();
  const log = [];
  const note = (text) => log.push(`${Date.now() - start} ${text}`);
  const onError = ({ entries }) =>
    note(`lost ${entries.map(({ tag, value }) => tag + value).join(' ')}`);
  const groups = report.stream(source(script), { idleMs: 100, onError, ...options });
  const loop = (async () => {
    for await (const { a, more } of groups) await (note(`${a} with ${more.length}`), consume());
  })();
  await vi.advanceTimersByTimeAsync(10_000);
  expect(vi.getTimerCount()).toBe(0);
  await Promise.all([groups.return(), loop]);
  return log;
}

test.each([
  ['aX bX 60 cX', {}, ['160 X with 1']],
  ['aX 150 bX 10 aY bY', {}, ['100 lost aX', '160 lost bX', '260 Y with 0']],
  ['cX 30 cX', {}, ['130 lost cX cX']],
  ['aX bX 60 hX', { ignore: ['h'] }, ['100 X with 0']],
  ['aX 30 aY bY 30 bX 30 aZ', { by }, ['130 Y with 0', '160 X with 0', '190 lost aZ']],
  ['aX aY bY 40 cY 40 cY 40 cY', { by }, ['100 lost aX', '220 Y with 3']],
  [
    'hX aX bX 200 aY',
    { within: sequence(kinds, (s) => ({ h: 'h', all: s.many(report) })) },
    ['100 X with 0', '300 lost aY'],
  ],
])('%s ends each group when it has been idle', async (script, options, expected) => {
  expect(await timeline(script, options)).toEqual(expected);
});

test('a slow consumer makes no group expire', async () => {
  expect(await timeline('aX aY bY aY 50 bX bY', { by }, () => sleep(1000))).toEqual([
    '0 Y with 0',
    '1150 X with 0',
    '2150 Y with 0',
  ]);
});

test('without onError, a time-out throws and names the option', async () => {
  const failed = expect(report.stream(source('aX'), { idleMs: 100, by }).next()).rejects.toThrow(
    'node 1, key "X", b: expected "b", but nothing came for 100 ms. To wait longer, raise idleMs.',
  );
  await vi.advanceTimersByTimeAsync(100);
  await failed;
});

test('one timer serves all keys, and leaving the loop clears it', async () => {
  const groups = report.stream(source('aX 1 aY 1 aZ'), { idleMs: 100, by });
  const next = groups.next();
  await vi.advanceTimersByTimeAsync(50);
  expect(vi.getTimerCount()).toBe(1);
  await groups.return();
  expect([vi.getTimerCount(), (await next).done]).toEqual([0, true]);
});

test('every node is in one group or one error, through time-outs, evictions and a failing source', async () => {
  const options = fc.record(
    {
      maxKeys: fc.integer({ min: 1, max: 3 }),
      maxNodes: fc.integer({ min: 1, max: 8 }),
      idleMs: fc.constant(10),
      by: fc.constant(({ value }) => value % 3),
    },
    { requiredKeys: [] },
  );
  await fc.assert(
    fc.asyncProperty(
      cases(4),
      options,
      fc.infiniteStream(fc.nat(12)),
      fc.boolean(),
      async ({ own, tags }, chosen, pauses, fails) => {
        const entries = [...tags].flatMap((tag, at) =>
          [0, 1, 2].slice(0, chosen.by ? 3 : 1).map((key) => ({ tag, value: at * 3 + key })),
        );
        async function* arriving() {
          for (const entry of entries) {
            yield await sleep(pauses.next().value).then(() => Chain.from(letters, [entry]));
          }
          if (fails) throw new Error('lost');
        }
        const seen = [];
        const onError = (error) => seen.push(...error.entries.map(({ value }) => value));
        const loop = (async () => {
          for await (const group of own.stream(arriving(), { ...chosen, onError })) {
            seen.push(...valuesIn(group));
          }
        })().catch(({ message }) => message);
        await vi.runAllTimersAsync();
        expect(await loop).toBe(fails ? 'lost' : undefined);
        expect(seen.sort((a, b) => a - b)).toEqual(entries.map(({ value }) => value));
      },
    ),
  );
});

test("the time that a reader's onError takes is not idle time", async () => {
  const rows = streamCsv(kinds, ['a,X\nnoise\nb,X\n'], { onError: () => sleep(500) });
  const first = report.stream(rows, { idleMs: 100 }).next();
  await vi.advanceTimersByTimeAsync(1000);
  expect((await first).value).toEqual({ a: 'X', b: 'X', more: [] });
});
