import { Match } from 'effect';
import { unionize } from 'unionize';
import { Chain, kind } from '../../dist/index.js';
import * as data from '../data.js';

let modules = 0;

/** Handlers with separate code for each tag, as a program has. Closures would all share one. */
async function handlers(bodies, form) {
  const fields = Object.entries(bodies).map(([tag, body]) => `${tag}: ${form(body)}`);
  const source = `export default { ${fields} }; // ${modules++}`;
  return (await import(`data:text/javascript,${encodeURIComponent(source)}`)).default;
}

const four = {
  kinds: data.kinds,
  entries: data.entries,
  total: data.total,
  bodies: { int: 'value', float: 'value', string: 'value.length', boolean: '(value ? 1 : 0)' },
};

function numbered(prefix, count) {
  const each = (make) =>
    Object.fromEntries(Array.from({ length: count }, (_, n) => [prefix + n, make(n)]));
  return {
    kinds: each(() => kind.int),
    entries: (size) =>
      data.randomEntries(
        size,
        each(() => (n) => n % 100),
      ),
    total: (all) => all.reduce((sum, { tag, value }) => sum + value + Number(tag.slice(1)), 0),
    bodies: each((n) => `(value + ${n})`),
  };
}

function sumBy(weigh, all) {
  let sum = 0;
  for (let at = 0; at < all.length; at++) sum += weigh(all[at]);
  return sum;
}

const folds = {
  async tagchain({ kinds, bodies }, all) {
    const chain = Chain.from(kinds, all);
    const cases = await handlers(bodies, (body) => `(sum, value) => sum + ${body}`);
    return () => chain.fold(0, cases);
  },
  async unionize({ kinds, bodies }, all) {
    const cases = await handlers(bodies, (body) => `(value) => ${body}`);
    const weigh = unionize(kinds, { value: 'value' }).match(cases);
    return () => sumBy(weigh, all);
  },
  async 'Effect Match'({ bodies }, all) {
    const cases = await handlers(bodies, (body) => `({ value }) => ${body}`);
    const weigh = Match.type().pipe(Match.discriminatorsExhaustive('tag')(cases));
    return () => sumBy(weigh, all);
  },
};

function contenders(set, others = 0) {
  const prepare = (fold) => async (size) => {
    for (const prefix of 'abcdefgh'.slice(0, others)) {
      const other = numbered(prefix, Object.keys(set.kinds).length);
      const run = await fold(other, other.entries(10_000));
      for (let n = 0; n < 20; n++) run();
    }
    const all = set.entries(size);
    return { run: await fold(set, all), expected: set.total(all) };
  };
  return Object.fromEntries(Object.entries(folds).map(([name, fold]) => [name, prepare(fold)]));
}

/** Not `sumBySwitch`: its iterator, or a call for each node, would slow the loop to beat. */
function bySwitch(size) {
  const all = data.entries(size);
  const start = { next: null };
  all.reduce((last, { tag, value }) => (last.next = { tag, value, next: null }), start);
  function run() {
    let sum = 0;
    for (let node = start.next; node !== null; node = node.next) {
      switch (node.tag) {
        case 'int':
          sum += node.value;
          break;
        case 'float':
          sum += node.value;
          break;
        case 'string':
          sum += node.value.length;
          break;
        case 'boolean':
          sum += node.value ? 1 : 0;
      }
    }
    return sum;
  }
  return { run, expected: data.total(all) };
}

const limits = { unionize: 1, 'Effect Match': 1 };
const many = numbered('t', 32);

export default [
  {
    title: 'fold, 4 tags',
    contenders: { ...contenders(four), switch: bySwitch },
    limits: { switch: 1.25, ...limits },
  },
  { title: 'fold, 4 tags, after 8 others', contenders: contenders(four, 8), limits },
  { title: 'fold, 32 tags', contenders: contenders(many), limits },
  { title: 'fold, 32 tags, after 8 others', contenders: contenders(many, 8), limits },
];
