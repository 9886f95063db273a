import { match as arkMatch } from 'arktype';
import { match, P } from 'ts-pattern';
import { z } from 'zod';
import { Chain, kind, matcher } from '../../dist/index.js';
import { parseObjects } from '../../dist/objects.js';
import { arkFlat, chainOf, entries, flat, kinds, total, zodFlat } from '../records.js';
import { RELEASE } from '../release.js';
import { median } from '../table.js';

const cases = (m) =>
  m
    .with({ tag: 'reading', value: { ok: false } }, () => 1)
    .with({ tag: 'reading', value: { celsius: P.number.gt(40) } }, () => 2)
    .with({ tag: 'alarm', value: { level: P.union('error', 'fatal'), ok: false } }, () => 3)
    .with({ tag: 'fix', value: { satellites: P.number.gt(8) } }, () => 4)
    .with(P._, () => 0);

const arkCases = () =>
  arkMatch
    .case({ tag: "'reading'", value: { ok: 'false' } }, () => 1)
    .case({ tag: "'reading'", value: { celsius: 'number > 40' } }, () => 2)
    .case({ tag: "'alarm'", value: { level: "'error' | 'fatal'", ok: 'false' } }, () => 3)
    .case({ tag: "'fix'", value: { satellites: 'number > 8' } }, () => 4)
    .default(() => 0);

const plain = (node) => cases(match(node)).exhaustive();

const matching = (make) => (size) => {
  const nodes = [...chainOf(entries(size))];
  const weigh = make();
  function run() {
    let sum = 0;
    for (let at = 0; at < nodes.length; at++) sum += weigh(nodes[at]);
    return sum;
  }
  return { run, expected: () => nodes.reduce((sum, node) => sum + plain(node), 0) };
};

const pushing = (makeCheck) => (size) => {
  const all = flat(entries(size));
  const check = makeCheck();
  function run() {
    const list = [];
    for (let at = 0; at < all.length; at++) list.push(check(all[at]));
    return list;
  }
  return { run, answer: total, expected: total(all) };
};

function appending(size) {
  const all = entries(size);
  function run() {
    const chain = new Chain(kinds);
    for (let at = 0; at < all.length; at++) chain.append(all[at].tag, all[at].value);
    return chain;
  }
  return { run, answer: total, expected: total(all) };
}

function adopting(size) {
  const all = flat(entries(size));
  return {
    run: () => parseObjects(kinds, all, { tagField: 'type' }),
    answer: total,
    expected: total(all),
  };
}

/** Ours and Zod's take turns in one process, as in an application. Only the one at this index is timed. */
const inTurns = (timed) => (size) => {
  const jobs = [adopting(size), pushing(() => zodFlat().parse)(size)];
  function timeOf({ run }) {
    const start = performance.now();
    run();
    return (performance.now() - start) * 1e6;
  }
  function measure() {
    const rounds = Array.from({ length: 60 }, () => jobs.map(timeOf)[timed]);
    return { amount: median(rounds.slice(20)), result: jobs[timed].run() };
  }
  return { ...jobs[timed], measure };
};

/** As an application does, with the few items of each message. */
const inBatches = (read) => (size) => {
  const all = flat(entries(size));
  const batches = Array.from({ length: size / 10 }, (_, n) => all.slice(n * 10, n * 10 + 10));
  const { parse } = zodFlat();
  return {
    run: () => added(batches.map((batch) => total(read(batch, parse)))),
    expected: total(all),
  };
};

const orders = {
  order: kind.record({
    id: kind.int,
    buyer: kind.record({ name: kind.string, zip: kind.int }),
    prices: kind.list(kind.float),
    note: kind.optional(kind.string),
  }),
};

const Order = z.object({
  type: z.literal('order'),
  id: z.int(),
  buyer: z.object({ name: z.string(), zip: z.int() }),
  prices: z.array(z.number()),
  note: z.string().nullish(),
});

const byOrders = (all) => parseObjects(orders, all, { tagField: 'type' });

const nesting = (read) => (size) => {
  const all = Array.from({ length: size }, (_, id) => ({
    type: 'order',
    id,
    buyer: { name: 'Ada', zip: id % 1000 },
    prices: Array.from({ length: 1 + (id % 4) }, (_, at) => at + 0.5),
    ...(id % 3 === 0 && { note: 'gift' }),
  }));
  const answer = (items) =>
    added(
      Array.from(items, (item) => item.value ?? item).map(
        ({ buyer, prices }) => buyer.zip + prices.length,
      ),
    );
  return { run: () => read(all), answer, expected: answer(all) };
};

/** As a server does that makes its kinds for each request. */
function anew(size) {
  const count = size / 10;
  function run() {
    let sum = 0;
    for (let at = 0; at < count; at++) {
      const air = kind.record({ id: kind.string, celsius: kind.float });
      const chain = new Chain({ air, n: kind.int, note: kind.optional(kind.string) });
      chain.append('air', { id: 'hall', celsius: 2 }).append('n', 1).append('note', null);
      sum = chain.fold(sum, {
        air: (all, { celsius }) => all + celsius,
        n: (all, n) => all + n,
        note: (all) => all,
      });
    }
    return sum;
  }
  return { run, expected: count * 3, count };
}

/** `work` gets the entries as chains of `length` nodes each. */
const onChains = (length, work, answer) => (size) => {
  const all = entries(size);
  const chains = [];
  for (let at = 0; at < size; at += length) chains.push(chainOf(all.slice(at, at + length)));
  return { run: () => work(chains), answer, expected: total(all) };
};

function bySwitch(chains) {
  let sum = 0;
  for (let at = 0; at < chains.length; at++) {
    for (let node = chains[at].head; node !== null; node = node.next) {
      switch (node.tag) {
        case 'reading':
          sum += node.value.battery;
          break;
        case 'alarm':
          sum += node.value.code;
          break;
        case 'fix':
          sum += node.value.satellites;
      }
    }
  }
  return sum;
}

function byFold(chains) {
  let all = 0;
  for (let at = 0; at < chains.length; at++) {
    all = chains[at].fold(all, {
      reading: (sum, { battery }) => sum + battery,
      alarm: (sum, { code }) => sum + code,
      fix: (sum, { satellites }) => sum + satellites,
    });
  }
  return all;
}

function byVisit([chain]) {
  let sum = 0;
  chain.visit({
    reading: ({ battery }) => (sum += battery),
    alarm: ({ code }) => (sum += code),
    fix: ({ satellites }) => (sum += satellites),
  });
  return sum;
}

const byMap = ([chain]) =>
  chain.map({
    reading: ({ battery }) => battery,
    alarm: ({ code }) => code,
    fix: ({ satellites }) => satellites,
  });

function mapBySwitch([chain]) {
  const results = [];
  for (let node = chain.head; node !== null; node = node.next) {
    const { tag, value } = node;
    results.push(
      tag === 'reading' ? value.battery : tag === 'alarm' ? value.code : value.satellites,
    );
  }
  return results;
}

const added = (numbers) => numbers.reduce((a, b) => a + b);

export default [
  {
    title: 'matcher on fields',
    contenders: {
      tagchain: matching(() => matcher(kinds, cases)),
      ArkType: matching(arkCases),
      'ts-pattern': matching(() => plain),
    },
    limits: { 'ts-pattern': 0.05, ArkType: 1.5 },
    generates: true,
  },
  {
    title: 'checked append of records',
    contenders: {
      tagchain: appending,
      ArkType: pushing(() => arkFlat().assert),
      Zod: pushing(() => zodFlat().parse),
    },
    limits: { ArkType: 1, Zod: 0.5 },
    generates: true,
  },
  {
    title: 'parseObjects, records',
    contenders: { tagchain: adopting, Zod: pushing(() => zodFlat().parse) },
    limits: { Zod: 0.8 },
    generates: true,
  },
  { title: 'parseObjects, in turns', contenders: { tagchain: inTurns(0), Zod: inTurns(1) } },
  {
    title: 'parseObjects, batches of 10',
    contenders: {
      tagchain: inBatches((batch) => parseObjects(kinds, batch, { tagField: 'type' })),
      Zod: inBatches((batch, parse) => batch.map((item) => parse(item))),
    },
  },
  {
    title: 'parseObjects, nested',
    contenders: {
      tagchain: nesting(byOrders),
      Zod: nesting((all) => all.map((one) => Order.parse(one))),
    },
    limits: { Zod: 0.8 },
    generates: true,
  },
  {
    title: 'new kinds, 3 values and a fold',
    contenders: { tagchain: anew, [RELEASE]: anew },
    limits: { [RELEASE]: 1.2 },
  },
  {
    title: 'fold, chains of 3 records',
    contenders: {
      tagchain: onChains(3, byFold),
      switch: onChains(3, bySwitch),
      [RELEASE]: onChains(3, byFold),
    },
    limits: { [RELEASE]: 1 },
  },
  {
    title: 'visit, records',
    contenders: { tagchain: onChains(Infinity, byVisit), switch: onChains(Infinity, bySwitch) },
  },
  {
    title: 'map, records',
    contenders: {
      tagchain: onChains(Infinity, byMap, added),
      switch: onChains(Infinity, mapBySwitch, added),
    },
  },
];
