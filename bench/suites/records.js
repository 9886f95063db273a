import { match as arkMatch } from 'arktype';
import { match, P } from 'ts-pattern';
import { Chain, matcher } from '../../dist/index.js';
import { parseObjects } from '../../dist/objects.js';
import { arkFlat, chainOf, entries, flat, kinds, total, zodFlat } from '../records.js';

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
      'ts-pattern': matching(() => plain),
      ArkType: matching(arkCases),
    },
    limits: { 'ts-pattern': 0.05, ArkType: 3 },
  },
  {
    title: 'checked append of records',
    contenders: {
      tagchain: appending,
      Zod: pushing(() => zodFlat().parse),
      ArkType: pushing(() => arkFlat().assert),
    },
    limits: { Zod: 0.5 },
  },
  {
    title: 'parseObjects, records',
    contenders: { tagchain: adopting, Zod: pushing(() => zodFlat().parse) },
    limits: { Zod: 1 },
  },
  {
    title: 'fold, chains of 3 records',
    contenders: { tagchain: onChains(3, byFold), switch: onChains(3, bySwitch) },
    limits: { switch: 4 },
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
