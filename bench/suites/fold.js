import { Match } from 'effect';
import { unionize } from 'unionize';
import { Chain, kind } from '../../dist/index.js';
import * as data from '../data.js';

let modules = 0;

const load = async (code) =>
  (
    await import(
      `data:text/javascript,${encodeURIComponent(`export default ${code} // ${modules++}`)}`
    )
  ).default;

/** Handlers with separate code for each tag, as a program has. Closures would all share one. */
const handlers = (bodies, form) =>
  load(`{ ${Object.entries(bodies).map(([tag, body]) => `${tag}: ${form(body)}`)} }`);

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
  /** The loop to beat: over plain links, with no iterator and no call for a node. */
  async switch({ bodies }, all) {
    const start = { next: null };
    all.reduce((last, { tag, value }) => (last.next = { tag, value, next: null }), start);
    const cases = Object.entries(bodies).map(
      ([tag, body]) => `case '${tag}': sum += ${body.replace('value', 'node.value')}; break;`,
    );
    const sum = await load(`(node) => {
      let sum = 0;
      for (; node !== null; node = node.next) switch (node.tag) { ${cases.join('')} }
      return sum;
    }`);
    return () => sum(start.next);
  },
};

function row(title, set, others, limit) {
  const prepare = (fold) => async (size) => {
    for (const prefix of 'abcdefghijklmnopqrsu'.slice(0, others)) {
      const other = numbered(prefix, Object.keys(set.kinds).length);
      const run = await fold(other, other.entries(10_000));
      for (let n = 0; n < 20; n++) run();
    }
    const all = set.entries(size);
    return { run: await fold(set, all), expected: set.total(all) };
  };
  // The libraries stand beside the plainest row only.
  const names = ['tagchain', 'switch', ...(limit < 1.5 ? ['unionize', 'Effect Match'] : [])];
  return {
    title,
    contenders: Object.fromEntries(names.map((name) => [name, prepare(folds[name])])),
    limits: { switch: limit, unionize: 1, 'Effect Match': 1 },
    generates: true,
  };
}

export default [
  row('fold, 4 tags', four, 0, 1.25),
  row('fold, 32 tags', numbered('t', 32), 0, 1.5),
  row('fold, after 20 other tables', four, 20, 1.5),
];
