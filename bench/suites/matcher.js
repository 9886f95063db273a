import { match, P } from 'ts-pattern';
import { matcher } from '../../dist/index.js';
import { chainOf, entries, kinds } from '../data.js';

const byTag = (m) =>
  m
    .with({ tag: 'int' }, ({ value }) => value)
    .with({ tag: 'float' }, ({ value }) => value)
    .with({ tag: 'string' }, ({ value }) => value.length)
    .with({ tag: 'boolean' }, ({ value }) => (value ? 1 : 0));

const byMore = (m) =>
  byTag(
    m
      .with({ tag: 'int', next: { tag: 'string', value: P.select() } }, (unit) => unit.length)
      .with({ tag: 'float', value: P.number.gt(500) }, () => 500)
      .with(
        { tag: 'string' },
        ({ value }) => value.length > 5,
        () => 5,
      )
      .with({ tag: 'boolean', value: true }, () => 2),
  );

function contenders(cases, others = 0) {
  const plain = (node) => cases(match(node)).exhaustive();
  const prepare = (make) => (size) => {
    const chain = chainOf(entries(size));
    for (let n = 0; n < others; n++) {
      // Built-in functions, each with code of its own.
      const handler = [Boolean, Array.isArray, Object.isFrozen, Number.isNaN][n % 4];
      chainOf(entries(10_000)).filter(matcher(kinds, (m) => m.with(P._, handler)));
    }
    const weigh = make();
    function run() {
      let sum = 0;
      for (let node = chain.head; node !== null; node = node.next) sum += weigh(node);
      return sum;
    }
    return { run, expected: () => [...chain].reduce((sum, node) => sum + plain(node), 0) };
  };
  return { tagchain: prepare(() => matcher(kinds, cases)), 'ts-pattern': prepare(() => plain) };
}

export default [
  { title: 'matcher, tags only', contenders: contenders(byTag), limits: { 'ts-pattern': 1 / 25 } },
  { title: 'matcher, tags only, after 8 others', contenders: contenders(byTag, 8) },
  {
    title: 'matcher, value, guard, next',
    contenders: contenders(byMore),
    limits: { 'ts-pattern': 1 / 4 },
  },
];
