import { expect } from 'vitest';
import { runNode } from '../support/helpers.js';
import { longTest } from '../support/mode.js';
import { CASES } from './large.js';

const inSmallHeap = (code) =>
  runNode(
    '--max-old-space-size=256',
    '--input-type=module',
    '-e',
    `import { Chain, kind, rewrite } from 'tagchain'; ${code}`,
  );

longTest.each(Object.keys(CASES))('both forms finish %s in a 256 MB heap', (name) => {
  const run = inSmallHeap(`import { CASES, entriesOf, TAGS } from './tests/rewrite/large.js';
    const [size, make] = CASES[${JSON.stringify(name)}];
    const { tags, rules, left } = make(size);
    const kinds = Object.fromEntries(TAGS.map((tag) => [tag, kind.int]));
    console.log(rewrite(entriesOf(tags), rules).length - left);
    console.log(Chain.from(kinds, entriesOf(tags)).rewrite(rules).size - left);`);
  expect(run).toMatchObject({ stdout: '0\n0\n', status: 0 });
});

longTest.each([
  ['kind.string', "'words '", "([a]) => !a.value.endsWith('\\n')", 'a.value + b.value', 60_000],
  ['kind.list(kind.int)', '[1]', '() => true', '[...a.value, ...b.value]', 10_000],
])('10,000 merges of a %s keep no replaced value alive', (type, value, guard, merged, length) => {
  const run = inSmallHeap(`
    const entries = Array.from({ length: 10_000 }, () => ({ tag: 'text', value: ${value} }));
    const rules = (r) =>
      r.with([{ tag: 'text' }, { tag: 'text' }], ${guard}, ([a, b]) => ({ tag: 'text', value: ${merged} }));
    console.log(rewrite(entries, rules)[0].value.length);
    console.log(Chain.from({ text: ${type} }, entries).rewrite(rules).head.value.length);`);
  expect(run).toMatchObject({ stdout: `${length}\n${length}\n`, status: 0 });
});

longTest('a long stretch under a schema is indexed once, and not for each entry', () => {
  const run = inSmallHeap(`import { z } from 'zod';
    const loud = kind.schema(z.string().transform((text) => text + '!'));
    const chain = new Chain({ row: kind.record({ all: kind.list(loud), n: kind.int }) });
    for (let n = 0; n < 100_000; n++) chain.append('row', { all: ['a' + n], n });
    const again = ({ value }) => ({ tag: 'row', value: { all: [...value.all], n: 0 } });
    chain.rewrite((r) => r.with([r.many('row', { min: 1 })], ([rows]) => rows.map(again)), { rematch: false });
    console.log(chain.tail.value.all[0]);`);
  expect(run).toMatchObject({ stdout: 'a99999!\n', status: 0 });
});
