import { afterEach, expect, test, vi } from 'vitest';
import { parseJson } from '../../src/formats/jsonl/index.js';
import { parseObjects } from '../../src/formats/objects/index.js';
import { generator } from '../../src/helpers/generate.js';
import { Chain, kind, matcher } from '../../src/index.js';
import { runNode } from '../support/helpers.js';
import { calls, trimmed } from './arbitraries.js';
import { IS_GENERAL } from '../support/mode.js';

const newKinds = () => ({ a: kind.record({ n: kind.int }) });
const chainOf = () => Chain.fromJSON(newKinds(), [{ tag: 'a', value: { n: 1 } }]);

afterEach(() => {
  vi.restoreAllMocks();
  generator.warmUp = 0;
});

/** Counts the calls of generated functions. */
function watch() {
  const { evaluate } = generator;
  const ran = vi.fn();
  vi.spyOn(generator, 'evaluate').mockImplementation((body, values) => {
    const made = evaluate(body, values);
    return (...parameters) => (ran(), made(...parameters));
  });
  return ran;
}

test.each(
  Object.entries({
    append: () => new Chain(newKinds()).append('a', { n: 1 }).size,
    parseJson: () => parseJson(newKinds(), '{"tag":"a","value":{"n":1}}').size,
    parseObjects: () => parseObjects(newKinds(), [{ t: 'a', n: 1 }], { tagField: 't' }).size,
    fold: () => chainOf().fold(0, { a: (sum, { n }) => sum + n }),
    map: () => chainOf().map({ a: ({ n }) => n })[0],
    matcher: () =>
      matcher(newKinds(), (m) => m.with({ tag: 'a' }, ({ value }) => value.n))(chainOf().head),
  }),
)('in this run of the tests, %s uses generated code unless that is forbidden', (_, job) => {
  const ran = watch();
  expect([job(), ran.mock.calls.length > 0]).toEqual([1, !IS_GENERAL]);
});

test('nothing is generated for kinds that are little used, and only once for others', () => {
  generator.warmUp = 10;
  watch();
  const chain = new Chain({ a: kind.int });
  const triesAfter = (count) => {
    while (chain.size < count) chain.append('a', 1);
    return generator.evaluate.mock.calls.length;
  };
  expect([10, 11, 100].map(triesAfter)).toEqual([0, 1, 1]);
});

test.each(
  Object.entries({
    append: (kinds, value) => new Chain(kinds).append('tree', value),
    parseJson: (kinds, value) => parseJson(kinds, JSON.stringify({ tag: 'tree', value })),
    parseObjects: (kinds, value) =>
      parseObjects(kinds, [{ type: 'tree', ...value }], { tagField: 'type' }),
  }),
)('%s generates code once for a kind that others use many times', (_, read) => {
  let tree = kind.int;
  for (let level = 0; level < 60; level++) {
    tree = kind.record({ left: kind.optional(tree), right: kind.list(tree) });
  }
  watch();
  const value = { left: { left: null, right: [] }, right: [] };
  expect(read({ tree }, value).head.value).toEqual(value);
  expect(generator.evaluate.mock.calls.length).toBeLessThanOrEqual(3 * 60 + 1);
});

test('a schema in a record runs once, also where a later field is wrong', () => {
  calls.length = 0;
  const kinds = { a: kind.record({ text: trimmed, n: kind.int }) };
  new Chain(kinds).append('a', { text: ' one ', n: 1 });
  expect(() => new Chain(kinds).append('a', { text: 'two', n: 'x' })).toThrow(/"n"/);
  expect(calls).toEqual([' one ', 'two']);
});

test.each([
  [[], 1],
  [['--disallow-code-generation-from-strings'], 1],
  [['--import', 'data:text/javascript,globalThis.document={}'], 0],
  [['--import', 'data:text/javascript,globalThis.WorkerGlobalScope={}'], 0],
])('with the options %j, the built package tries %i time, and works', (options, tries) => {
  const script = `import { Chain, kind } from 'tagchain';
    let tries = 0;
    globalThis.Function = new Proxy(Function, { construct: (F, all) => (tries++, new F(...all)) });
    const chain = new Chain({ a: kind.int });
    while (chain.size < 20000) chain.append('a', 1);
    console.log(chain.size, tries);`;
  expect(runNode(...options, '--input-type=module', '-e', script)).toMatchObject({
    stdout: `20000 ${tries}\n`,
    stderr: '',
  });
});

test('nothing is generated for more than 200 tags', () => {
  watch();
  const kinds = Object.fromEntries(Array.from({ length: 201 }, (_, n) => [`t${n}`, kind.int]));
  expect(new Chain(kinds).append('t200', 1).append('t0', 2).size).toBe(2);
  expect(generator.evaluate).not.toHaveBeenCalled();
});
