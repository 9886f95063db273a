// A record that the reader has skipped still ends the group that it would have ended.
import { describe, expect, test } from 'vitest';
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
    ['O1 Lx Ox L7 O3', '1 !7 3', '!17 3', order],
    ['O1 L5 Xx L7 O3', '157 3', '!157 3', order],
    ['O1 L5 Ox L7 E8 O3 E4', '!1578 34', '!1578 34', closed],
    ['O1 L5 Ex L7 E8 O3 E4', '!1578 34', '!1578 34', closed],
    ['O1 L5 Ex L7 O3', '15 !7 3', '!157 3', noted],
    ['O1 L5 Ox L7 E8 O3 E4', '!1578 34', '!1578 34', file],
    ['O1 L5 Ox O3 L9 E4', '15394', '!15 394', file],
  ])('%s gives %s, and with a break on skips %s', async (rows, passing, breaking, shape) => {
    expect(await outcomes(shape, read(rows))).toBe(passing);
    expect(await outcomes(shape, read(rows), { onSkip: 'break' })).toBe(breaking);
  });
});

test('a tag that is ignored is no boundary, and with by no tag is', async () => {
  const read = READERS.parseCsv;
  expect(await outcomes(order, read('O1 Nx L5'), { ignore: ['N'] })).toBe('15');
  expect(await outcomes(order, read('O1 Ox L5'), { by: () => 1 })).toBe('15');
});

test('with tagKeys, an item that has only a null is a boundary', async () => {
  const given = [{ O: 1 }, { L: 5 }, { O: null }, { L: 7 }];
  const chain = parseObjects(kinds, given, { tagKeys: true, ...quiet });
  expect(await outcomes(order, chain)).toBe('15 !7');
});

test('a skipped packet is a boundary if any of its tags is', async () => {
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

test('a skipped XML value is a boundary', () => {
  const xml = '<r><a type="O">1</a><a type="O">x</a><a type="L">7</a></r>';
  const chain = parseXml(kinds, xml, quiet);
  const named = sequence(chain.kinds, (s) => ({ id: 'O', lines: s.many('L') }));
  expect(Array.from(named.each(chain, quiet), ({ lines }) => lines)).toEqual([[]]);
});
