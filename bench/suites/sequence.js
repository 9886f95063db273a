import { pushable } from 'it-pushable';
import { Chain, Collector, sequence } from '../../dist/index.js';
import { randomEntries } from '../data.js';
import { kinds, packets, reading, total, weigh } from '../groups.js';

/** Builds the same objects, and also refuses nodes that are out of order. */
function byHand(chain, found) {
  let state = 'start';
  let group;
  for (let node = chain.head; node !== null; node = node.next) {
    const { tag, value } = node;
    if (tag === 'id' && state !== 'level') {
      if (group) found(group);
      group = { device: value, level: null, unit: null, notes: [] };
      state = 'level';
    } else if (state === 'level' && (tag === 'int' || tag === 'float')) {
      group.level = { tag, value };
      state = 'unit';
    } else if (state === 'unit' && tag === 'unit') {
      group.unit = value;
      state = 'notes';
    } else if ((state === 'unit' || state === 'notes') && tag === 'note') {
      group.notes.push(value);
      state = 'notes';
    } else throw new Error(`unexpected ${tag}`);
  }
  if (state === 'level') throw new Error('cut short');
  found(group);
}

const grouping = (group) => (size) => {
  const all = packets(size).flat();
  const chain = Chain.from(kinds, all);
  function run() {
    let sum = 0;
    group(chain, (one) => (sum += weigh(one)));
    return sum;
  }
  return { run, expected: total(all) };
};

const order = sequence(kinds, (s) => ({
  id: 'id',
  lines: s.many('int'),
  note: s.optional('note'),
}));

function* ordersByHand(chain) {
  let group;
  for (let node = chain.head; node !== null; node = node.next) {
    const { tag, value } = node;
    if (tag === 'id') {
      if (group) yield group;
      group = { id: value, lines: [], note: null };
    } else if (tag === 'int' && group?.note === null) group.lines.push(value);
    else if (tag === 'note' && group?.note === null) group.note = value;
    else throw new Error(`unexpected ${tag}`);
  }
  if (group) yield group;
}

/** An id, up to four lines, and in every other order a note. */
const ordering = (each) => (size) => {
  const all = randomEntries(Math.ceil(size / 3.5), {
    0: Number,
    1: Number,
    2: Number,
    3: Number,
    4: Number,
  }).flatMap(({ tag, value }) => [
    { tag: 'id', value },
    ...Array.from({ length: tag }, () => ({ tag: 'int', value: 1 })),
    ...(value % 2 ? [{ tag: 'note', value: 'a' }] : []),
  ]);
  const chain = Chain.from(kinds, all);
  function run() {
    let sum = 0;
    for (const { id, lines, note } of each(chain)) sum += id + lines.length + (note ? 1 : 0);
    return sum;
  }
  return { run, expected: total(all), count: all.length };
};

const PRODUCERS = 8;

/** Both carry the same chains, which are built afresh in each run, as a put empties its chain. */
const carrying = (open) => (size) => {
  const all = packets(size);
  async function run() {
    const { put, close, taken } = open();
    const producers = Array.from({ length: PRODUCERS }, async (_, first) => {
      for (let at = first; at < all.length; at += PRODUCERS) {
        const packet = new Chain(kinds);
        for (const { tag, value } of all[at]) packet.append(tag, value);
        await put(packet);
      }
    });
    Promise.all(producers).then(() => close());
    let sum = 0;
    for await (const packet of taken) sum += packet.size + packet.head.value;
    return sum;
  }
  return { run, expected: all.reduce((sum, packet) => sum + packet.length + packet[0].value, 0) };
};

const carriers = (capacity) => ({
  tagchain: carrying(() => {
    const collector = new Collector(kinds, { capacity });
    return {
      put: (packet) => collector.put(packet),
      close: () => collector.close(),
      taken: collector.packets(),
    };
  }),
  'it-pushable': carrying(() => {
    const queue = pushable({ objectMode: true });
    return { put: (packet) => queue.push(packet), close: () => queue.end(), taken: queue };
  }),
});

export default [
  {
    title: 'sequence, each',
    contenders: {
      tagchain: grouping((chain, found) => {
        for (const one of reading.each(chain)) found(one);
      }),
      'a state machine': grouping(byHand),
    },
    limits: { 'a state machine': 3 },
    generates: true,
  },
  {
    title: 'sequence, each of orders',
    contenders: {
      tagchain: ordering((chain) => order.each(chain)),
      'a state machine in a generator': ordering(ordersByHand),
    },
    limits: { 'a state machine in a generator': 1.5 },
  },
  // it-pushable has no limit, so that is like for like. With one, the producers mostly wait in line.
  { title: 'Collector, packets', contenders: carriers(Infinity), limits: { 'it-pushable': 1 } },
  { title: 'Collector, packets, always full', contenders: carriers(10_000) },
];
