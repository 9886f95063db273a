// A record that the reader has skipped keeps its place.
import { describe, expect, test, vi } from 'vitest';
import { parseCsv, streamCsv } from '../../src/formats/csv/index.js';
import { parseJsonLines } from '../../src/formats/jsonl/index.js';
import { parseObjects } from '../../src/formats/objects/index.js';
import { parseXml } from '../../src/formats/xml/index.js';
import { kind, sequence } from '../../src/index.js';
import { gather } from '../support/helpers.js';

const kinds = { O: kind.int, L: kind.int, E: kind.int, N: kind.int };
const order = sequence(kinds, (s) => ({ id: 'O', lines: s.many('L') }));
const closed = sequence(kinds, (s) => ({ id: 'O', lines: s.many('L'), end: 'E' }));
const noted = sequence(kinds, (s) => ({ id: 'O', lines: s.many('L'), end: s.optional('E') }));
const file = sequence(kinds, (s) => ({ orders: s.many(order, { min: 1 }), end: 'E' }));
const sections = sequence(kinds, (s) => ({
  id: 'O',
  lines: s.many('L'),
  more: s.optional({ note: 'N', lines: s.many('L') }),
}));
const pair = sequence(kinds, (s) => s.anyOrder({ o: 'O', l: 'L' }));
const three = { o: 'O', l: 'L', e: 'E' };
const triple = sequence(kinds, (s) => s.anyOrder(three));
const latest = sequence(kinds, (s) => s.anyOrder(three, { repeats: 'replace' }));

const quiet = { onError() {} };
const csv = (rows) => rows.replace(/\b(\w)/g, '$1,').replaceAll(' ', '\n');
const items = (rows) => rows.split(' ').map(([t, v]) => ({ t, v: +v || v }));
const json = (rows, form) =>
  items(rows)
    .map((item) => JSON.stringify(form(item)))
    .join('\n');
const fields = { tagField: 't', valueField: 'v', ...quiet };

const READERS = {
  parseCsv: (rows) => parseCsv(kinds, csv(rows), quiet),
  'a check of CSV': (rows) =>
    parseCsv(kinds, csv(rows).replaceAll('x', '0'), {
      ...quiet,
      check: ({ value }) => (value ? undefined : 'zero'),
    }),
  'damaged CSV': (rows) =>
    parseCsv(kinds, Buffer.from(csv(rows).replaceAll('x', '\xff'), 'latin1'), {
      ...quiet,
      encoding: 'utf-8',
    }),
  'damaged JSON': (rows) =>
    parseJsonLines(
      kinds,
      Buffer.from(json(rows, (one) => one).replaceAll('x', '\xff'), 'latin1'),
      fields,
    ),
  'our own JSON': (rows) =>
    parseJsonLines(
      kinds,
      json(rows, ({ t, v }) => ({ tag: t, value: v })),
      quiet,
    ),
  tagKeys: (rows) =>
    parseJsonLines(
      kinds,
      json(rows, ({ t, v }) => ({ [t]: v })),
      { ...quiet, tagKeys: true },
    ),
  parseObjects: (rows) => parseObjects(kinds, items(rows), fields),
  streamCsv: (rows) => streamCsv(kinds, csv(rows), quiet),
  async *'chains of a stream'(rows) {
    yield* streamCsv(kinds, csv(rows), quiet);
  },
};

/** Each group as its values, and each error as the values that it holds, after a `!`. */
async function outcomes(shape, input, options) {
  const found = [];
  const values = (nodes) => Array.from(nodes, ({ value }) => value).join('');
  const all = { ...options, onError: ({ entries }) => found.push(`!${values(entries)}`) };
  const groups = Symbol.asyncIterator in input ? shape.stream(input, all) : shape.each(input, all);
  for await (const group of groups) found.push(values(shape.toChain(group)));
  return found.join(' ');
}

describe.each(Object.entries(READERS))('%s', (_, read) => {
  test.each([
    ['O1 L5 Ox L7 O3 L9', '15 !7 39', '15 !7 39', order],
    ['O1 L5 Lx L7 O3', '157 3', '!157 3', order],
    ['O1 Lx Ox L7 O3', '1 !7 3', '!1 !7 3', order],
    ['O1 L5 Xx L7 O3', '157 3', '!157 3', order],
    ['O1 L5 Ox L7 E8 O3 E4', '!15 !78 34', '!15 !78 34', closed],
    ['O1 L5 Ex L7 E8 O3 E4', '!1578 34', '!1578 34', closed],
    ['O1 L5 Ex L7 O3', '15 !7 3', '!157 3', noted],
    ['O1 L5 Ox L7 E8 O3 E4', '!1578 34', '!1578 34', file],
    ['O1 L5 Ox O3 L9 E4', '15394', '!15394', file],
    ['O1 L5 Ox O3 L9', '15 39', '15 39', order],
    ['O1 Lx Ex L5 E8', '158', '!158', closed],
    ['O1 L5 Nx L7 O3', '!157 3', '!157 3', sections],
    ['O1 L5 Nx O3', '15 3', '!15 3', sections],
    ['O1 L5 Nx N6 L7', '1567', '!1567', sections],
    ['O1 Lx L1 O2 L2', '11 22', '!11 22', pair],
    ['O1 Lx O2 L2', '!1 22', '!1 22', pair],
    ['Ox L1 O2 L2 O3 L3', '!1 22 33', '!1 22 33', pair],
    ['Ox O1 L1', '11', '11', pair],
    ['O1 Lx Lx Lx L1 O2 L2', '11 22', '!11 22', pair],
    ['O1 Lx Ox L2 O3 L3', '!1 !2 33', '!1 !2 33', pair],
    ['Ox Lx Ox L2 O3 L3', '!2 33', '!2 33', pair],
    ['O1 Lx E1 L1 O2 L2 E2', '111 222', '!111 222', triple],
    ['O1 Lx E1 O2 L2 E2', '!11 222', '!11 222', triple],
    ['O1 Xx E1 O2 L2 E2', '!11 222', '!11 222', triple],
    ['Ox L1 E1 O2 L2 E2', '!11 222', '!11 222', latest],
    ['O1 Lx E1 O2 L2 E2', '!11 222', '!11 222', latest],
    ['O1 L1 Ex O2 L2 E2', '!11 222', '!11 222', latest],
    ['O1 L1 Ox L1 E1 O2 L2 E2', '!11 222', '!11 222', latest],
  ])('%s gives %s, and with a break on skips %s', async (rows, passing, breaking, shape) => {
    expect(await outcomes(shape, read(rows))).toBe(passing);
    expect(await outcomes(shape, read(rows), { onSkip: 'break' })).toBe(breaking);
  });
});

test('a tag that is ignored keeps no place, and with by no tag does', async () => {
  const read = READERS.parseCsv;
  expect(await outcomes(order, read('O1 Nx L5'), { ignore: ['N'] })).toBe('15');
  expect(await outcomes(order, read('O1 Ox L5'), { by: () => 1 })).toBe('15');
});

test('with tagKeys, an item that has only a null keeps its place', async () => {
  const given = [{ O: 1 }, { L: 5 }, { O: null }, { L: 7 }];
  const chain = parseObjects(kinds, given, { tagKeys: true, ...quiet });
  expect(await outcomes(order, chain)).toBe('15 !7');
});

test('a skipped packet keeps the place of each of its tags', async () => {
  const [one, five, bad, two, seven] = items('O1 L5 Lx O2 L7');
  const chain = parseObjects(kinds, [one, five, [bad, two], seven], fields);
  expect(await outcomes(order, chain)).toBe('15 !7');
});

test('a skipped outer record ends a group that lies within', async () => {
  expect(await outcomes(order, READERS.parseCsv('O1 L5 Ex L7 O3 E4'), { within: file })).toBe(
    '15 !7 3',
  );
});

test('the group before a skipped record is yielded without waiting for more', async () => {
  async function* socket() {
    yield 'O,1\nL,5\nO,x\n';
    await new Promise(() => {});
  }
  const groups = order.stream(streamCsv(kinds, socket(), quiet));
  expect((await groups.next()).value).toEqual({ id: 1, lines: [5] });
  await groups.return();
  expect(await gather(groups)).toEqual([]);
});

test('a skipped XML value keeps its place', () => {
  const xml = '<r><a type="O">1</a><a type="O">x</a><a type="L">7</a></r>';
  const chain = parseXml(kinds, xml, quiet);
  const named = sequence(chain.kinds, (s) => ({ id: 'O', lines: s.many('L') }));
  expect(Array.from(named.each(chain, quiet), ({ lines }) => lines)).toEqual([[]]);
});

test('the error of a group names the part that was skipped', () => {
  expect(() => [...pair.each(READERS.parseCsv('Ox L1'))]).toThrow(
    'line 2, o: expected "O", but the reader skipped it as a bad record.',
  );
  expect(() => sections.parse(READERS.parseCsv('O1 Nx L7'))).toThrow(/more.note: expected "N"/);
});

test('bad records of one tag each keep a place', async () => {
  const shape = sequence(kinds, (s) => s.anyOrder({ l: s.many('L', { min: 2, max: 2 }), e: 'E' }));
  for (const read of Object.values(READERS)) {
    expect(await outcomes(shape, read('Lx Lx E1 L2 L2 E2 L3 L3 E3'))).toBe('!1 222 333');
    expect(await outcomes(shape, read('Lx Lx Lx L1 L1 E1'))).toBe('111');
  }
});

test('with a break on skips, a tag that begins and ends a group begins the next', async () => {
  const shape = sequence(kinds, () => ({ from: 'O', to: 'O' }));
  for (const rows of ['O1 Ox O2 O2', 'O1 Xx O2 O2']) {
    expect(await outcomes(shape, READERS.parseCsv(rows), { onSkip: 'break' })).toBe('!1 22');
  }
});

test('a packet that is resent takes its places', async () => {
  const [one, five, end, bad] = items('O1 L5 E8 Ex');
  const chain = parseObjects(kinds, [one, [five, bad], [five, bad], [five, end]], fields);
  expect(await outcomes(closed, chain)).toBe('158');
});

test('a late resend does not overwrite the nodes of its field', async () => {
  const shape = sequence(kinds, (s) =>
    s.anyOrder({ o: 'O', part: { n: s.optional('N'), l: 'L' }, e: 'E' }),
  );
  expect(await outcomes(shape, READERS.parseCsv('O1 Nx L2 E3 N4 L5'))).toBe('123 !45');
  expect(await outcomes(shape, READERS.parseCsv('O1 Nx Lx E3 N4 L5'))).toBe('1453');
});

test('a node whose value is null is not left out with its skipped neighbour', () => {
  const own = { ...kinds, ping: kind.null };
  const shape = sequence(own, (s) => ({
    id: 'O',
    part: s.optional({ note: 'N', ping: s.optional('ping') }),
  }));
  expect(shape.parse(parseCsv(own, 'O,1\nN,x', quiet))).toEqual({ id: 1, part: null });
  expect(() => shape.parse(parseCsv(own, 'O,1\nN,x\nping', quiet))).toThrow('part.note');
});

test.each([
  ['O1 L1 Xx O2 L2', '11 22', pair],
  ['O1 L1 Xx L2 O2 L3 O3', '11 22 33', pair],
  ['O1 Xx E1 O2 L2 E2', '!11 222', latest],
])('with a break on skips, the unknown tag in %s mixes no groups', async (rows, found, shape) => {
  expect(await outcomes(shape, READERS.parseCsv(rows), { onSkip: 'break' })).toBe(found);
});

describe.each(['parseCsv', 'streamCsv', 'chains of a stream'])('a long run through %s', (name) => {
  const read = READERS[name];

  test('of one tag has no limit', async () => {
    expect(await outcomes(order, read(`O1 ${'Lx '.repeat(1500)}L7`))).toBe('17');
    expect(await outcomes(order, read(`O1 ${'Lx '.repeat(1500)}Ox L7`))).toBe('1 !7');
  });

  test('of several tags mixes no groups', async () => {
    const found = await outcomes(pair, read(`O1 ${'Lx Ox '.repeat(400)}L2 O3 L3`));
    expect(found).toBe('!1 !2 33');
  });

  test('in one group makes that an error', async () => {
    const log = sequence(kinds, (s) => ({ id: 'O', rest: s.many(s.oneOf('L', 'N')) }));
    expect(await outcomes(log, read(`O1 ${'Lx Nx '.repeat(600)}Ox L7 O3`))).toMatch(/^!1( !)?7 3$/);
  });
});

test('the place of a skipped first record ends with idleMs', async () => {
  vi.useFakeTimers();
  try {
    async function* socket() {
      yield 'L,x\n';
      await new Promise((resolve) => setTimeout(resolve, 1000));
      yield 'O,1\nL,1\n';
    }
    const found = outcomes(pair, streamCsv(kinds, socket(), quiet), { idleMs: 100 });
    await vi.advanceTimersByTimeAsync(2000);
    expect(await found).toBe('11');
  } finally {
    vi.useRealTimers();
  }
});

test('with a break on skips, a line of noise between two groups costs neither', async () => {
  const shape = sequence(kinds, (s) => s.anyOrder({ n: s.optional('N'), o: 'O', l: 'L' }));
  const rows = READERS.parseCsv('N1 O1 L1 Xx O2 L2 N2 N3 O3 L3');
  expect(await outcomes(shape, rows, { onSkip: 'break' })).toBe('111 222 333');
});

test.each([
  ['O1 Lx L2', { onSkip: 'break' }],
  ['O1 Nx L2', { onSkip: 'break', ignore: ['N'] }],
  ['O1 Ox L2', {}],
  ['O1 Lx L2', { resends: false }],
])('without onError, the skipped record in %s throws with %j', (rows, options) => {
  const shape = sequence(kinds, () => ({ o: 'O', l: 'L' }));
  expect(() => [...shape.each(READERS.parseCsv(rows), options)]).toThrow('bad record');
});

test('with a break on skips, a node that passes for a resend may be a further item', async () => {
  const shape = sequence(kinds, (s) => s.anyOrder({ l: s.many('L', { max: 2 }), e: 'E' }));
  expect(await outcomes(shape, READERS.parseCsv('Lx L1 E2'), { onSkip: 'break' })).toBe('!12');
});

test('an anyOrder does not await a tag that the step after it takes too', async () => {
  const shape = sequence(kinds, (s) => ({ x: s.anyOrder({ o: 'O', l: 'L' }), y: 'O' }));
  expect(await outcomes(shape, READERS.parseCsv('L0 Ox O2 O3'), { onSkip: 'break' })).toBe(
    '!02 !3',
  );
});

test('a packet is resent only by a node that fits nowhere, and not past an unreadable tag', async () => {
  const shape = sequence(kinds, () => ({ o: 'O', l: 'L', e: 'E', n: 'N' }));
  expect(await outcomes(shape, READERS.parseCsv('O1 Lx Ex L2 E3 N4'))).toBe('1234');
  expect(await outcomes(shape, READERS.parseCsv('O1 Lx Xx Ex L2 E3 N4'))).toBe('!1234');
  expect(await outcomes(shape, READERS.parseCsv('O1 Xx Lx Ex L2 E3 N4'))).toBe('1234');
  const twice = sequence(kinds, () => ({ o: 'O', l: 'L', e: 'E', again: 'L' }));
  expect(await outcomes(twice, READERS.parseCsv('O1 Lx Ex L2 O3 L4 E5 L6'))).toBe('!12 3456');
});

describe.each(Object.entries(READERS))('with resends: false, through %s', (_, read) => {
  const span = sequence(kinds, () => ({ from: 'O', to: 'O' }));
  const reading = sequence(kinds, (s) => ({ note: s.optional('N'), value: 'L' }));
  const headed = sequence(kinds, (s) => ({ head: 'O', orders: s.many(order) }));

  test.each([
    ['O1 Ox O2 O3 O4 O5', '!1 23 45', '!1 23 45', span],
    ['Ox O1 O2 O3', '!1 23', '!1 23', span],
    ['Ox Ox O2 O3', '23', '23', span],
    ['N1 Lx L2', '!1 2', '!1 2', reading],
    ['Nx L1 L2', '1 2', '!1 2', reading],
    ['O1 Lx L2 O2 O3 L3', '!1 22 33', '!1 22 33', pair],
    ['L1 Ox E1 O2 E2 L2', '!11 222', '!11 222', triple],
    ['O1 Lx L2 O3', '12 3', '!12 3', order],
    ['O1 L2 Ex O3', '12 3', '!12 3', noted],
    ['O1 Ex L2 O3', '1 !2 3', '1 !2 3', order],
    ['Ox O1 L1 O2', '11 2', '11 2', order, { within: headed }],
  ])('%s gives %s, and with a break %s', async (rows, passing, breaking, shape, more) => {
    const options = { ...more, resends: false };
    expect(await outcomes(shape, read(rows), options)).toBe(passing);
    expect(await outcomes(shape, read(rows), { ...options, onSkip: 'break' })).toBe(breaking);
  });
});

test('with resends: false, a group that ends with a skipped record does not wait', async () => {
  async function* socket() {
    yield 'O,1\nL,x\n';
    await new Promise(() => {});
  }
  const groups = pair.stream(streamCsv(kinds, socket(), quiet), { resends: false });
  await expect(groups.next()).rejects.toThrow('l: expected "L", but the reader skipped it');
  expect(() => pair.each([], { resends: 'no' })).toThrow(/^resends/);
});
