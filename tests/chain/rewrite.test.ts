import fc from 'fast-check';
import { isMatching, P } from 'ts-pattern';
import { describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { Chain, ChangedError, kind, KindError, matcher } from '../../src/index.js';
import { pairs, runNode, thrownBy } from '../support/helpers.js';
import { longTest, runs } from '../support/mode.js';

const kinds = { a: kind.int, b: kind.int, c: kind.record({ n: kind.int }) };
const entry = (tag, n) => ({ tag, value: tag === 'c' ? { n } : n });
const numberOf = ({ value }) => value.n ?? value;
const chainOf = (text) =>
  Chain.from(
    kinds,
    text.split(' ').map(([tag, n = 0]) => entry(tag, Number(n))),
  );
const textOf = (chain) => Array.from(chain, (node) => node.tag + numberOf(node)).join(' ');
const sum = ([x, y]) => entry('a', x.value + y.value);

/** The definition: the leftmost place, the first rule there, and again from the start. */
function byDefinition(entries, rules, most) {
  const all = [...entries];
  const fits = (step, one) => isMatching(typeof step === 'string' ? { tag: step } : step, one);
  for (let count = 0; ; count++) {
    const [found] = all.flatMap((_, at) =>
      rules
        .map((rule) => ({ ...rule, at, run: all.slice(at, at + rule.steps.length) }))
        .filter(({ steps, run }) => steps.every((step, n) => run[n] && fits(step, run[n])))
        .filter(({ guard, run }) => !guard || guard(run)),
    );
    if (!found) return all;
    if (count === most) return undefined;
    const result = found.handler(found.run);
    all.splice(found.at, found.run.length, ...(Symbol.iterator in result ? result : [result]));
  }
}

const tag = fc.constantFrom('a', 'b', 'c');
const anyEntry = fc.tuple(tag, fc.nat(2)).map((parts) => entry(...parts));
const tagPattern = fc.oneof(
  tag,
  fc.constantFrom(
    P._,
    P.not('a'),
    P.union('a', 'c'),
    P.when((name) => name > 'a'),
  ),
);
const valuePattern = fc.constantFrom(
  ...[0, 1, undefined, P._, P.number.gt(0), P.not(0), P.union(2, { n: 2 })],
  ...[{ n: 1 }, { n: P.number.lt(2) }, { m: P.optional(1) }, { m: undefined }, []],
);
const step = fc.oneof(
  { weight: 2, arbitrary: tag },
  fc.record({ tag: tagPattern, value: valuePattern }, { requiredKeys: ['tag'] }),
);
const containers = [(all) => all, (all) => all.values(), (all) => all[0] ?? []];
const anyRule = fc
  .record({
    steps: fc.array(step, { minLength: 1, maxLength: 4 }),
    parity: fc.option(fc.nat(1)),
    // A number hands back that entry of the run, and a tag makes a new one.
    output: fc.array(fc.oneof(fc.nat(3), tag), { maxLength: 3 }),
    container: fc.constantFrom(...containers),
  })
  .map(({ steps, parity, output, container }) => {
    const total = (run) => run.reduce((n, one) => n + numberOf(one), 0);
    const make = (run) => (part) =>
      typeof part === 'number' ? run[part % run.length] : entry(part, (total(run) + 1) % 3);
    return {
      steps,
      guard: parity === null ? undefined : (run) => total(run) % 2 === parity,
      handler: (run) => container(output.map(make(run))),
    };
  });

test('random rules on random chains do what the definition says', () => {
  const outcomes = { same: 0, changed: 0, endless: 0 };
  const entries = fc.array(anyEntry, { maxLength: 14, size: 'max' });
  const property = fc.property(entries, fc.array(anyRule, { minLength: 1, maxLength: 4 }), check);
  function check(all, rules) {
    const chain = Chain.from(kinds, all);
    const before = [...chain];
    const expected = byDefinition(before, rules, 25);
    const add = (r, { steps, guard, handler }) =>
      guard ? r.with(steps, guard, handler) : r.with(steps, handler);
    const run = () => chain.rewrite((r) => rules.reduce(add, r), { maxRewrites: 25 });
    if (expected) expect(run()).toBe(chain);
    else expect(thrownBy(run).code).toBe('USAGE');

    const model = expected ?? before;
    const after = [...chain];
    expect(pairs(after)).toEqual(pairs(model));
    expect(new Set(after).size).toBe(model.length);
    expect(chain.size).toBe(model.length);
    expect(chain.tail).toBe(after.at(-1) ?? null);
    for (const node of before) {
      const places = model.filter((one) => one === node).length;
      if (places === 0 && !after.includes(node)) expect(node.next).toBeNull();
      if (!expected) expect(after[before.indexOf(node)]).toBe(node);
    }
    expect(pairs(chain.append('b', 9))).toEqual([...pairs(model), ['b', 9]]);
    const isSame = model.length === before.length && model.every((one, at) => one === before[at]);
    outcomes[!expected ? 'endless' : isSame ? 'same' : 'changed']++;
  }
  fc.assert(property, { numRuns: runs(1500) });
  expect(Math.min(...Object.values(outcomes))).toBeGreaterThan(20);
});

test('the leftmost place beats the order of the rules', () => {
  const chain = chainOf('a1 b2 c3').rewrite((r) =>
    r.with(['b', 'c'], () => entry('c', 7)).with(['a', 'b'], () => entry('a', 8)),
  );
  expect(textOf(chain)).toBe('a8 c3');
});

test('a node that no rule replaced, or that is handed back, is the same node', () => {
  const chain = chainOf('c1 a2 b3 c4');
  const [first, gone, kept, last] = chain;
  chain.rewrite((r) => r.with(['a', 'b'], ([, b]) => [b, b]));
  expect(textOf(chain)).toBe('c1 b3 b3 c4');
  expect([first, kept, last, gone].map((node) => [...chain].indexOf(node))).toEqual([0, 1, 3, -1]);
  expect(gone.next).toBeNull();
});

test('a chain that a handler returns is not emptied', () => {
  const macro = chainOf('b1 b2');
  expect(textOf(chainOf('a c a').rewrite((r) => r.with(['a'], () => macro)))).toBe(
    'b1 b2 c0 b1 b2',
  );
  expect(textOf(macro)).toBe('b1 b2');
});

test('a matcher in a guard sees no neighbour, which would be out of date', () => {
  const hasNext = matcher(kinds, (m) => m.with({ next: null }, () => false).with(P._, () => true));
  const guard = ([a]) => hasNext(a);
  expect(chainOf('a b').rewrite((r) => r.with(['a'], guard, () => [])).size).toBe(2);
});

test('a builder never changes, so rules can be shared', () => {
  const chain = chainOf('a1 a2 b').rewrite((r) => {
    const base = r.with(['a', 'a'], sum);
    base.with(['b'], () => []);
    return base;
  });
  expect(textOf(chain)).toBe('a3 b0');
});

describe('a schema', () => {
  const mark = vi.fn((text) => `${text}!`);
  const loud = kind.schema(z.string().transform(mark));
  const boxed = kind.schema(z.object({ text: z.string().transform(mark) }));
  const pair = kind.record({ left: loud, right: kind.optional(loud), all: kind.list(loud) });
  const fresh = () => new Chain({ loud, other: loud, boxed, pair, end: kind.null });

  test.each([
    ['loud', 'a', 'a!'],
    ['boxed', { text: 'a' }, { text: 'a!' }],
  ])('does not run again on a %s value that is handed back', (tag, given, value) => {
    const chain = fresh().append(tag, given).append('end', null).append('end', null);
    mark.mockClear();
    chain.rewrite((r) => r.with([tag, 'end', 'end'], ([one]) => [one, { tag, value: one.value }]));
    expect(chain.toArray()).toEqual([
      { tag, value },
      { tag, value },
    ]);
    expect(mark).not.toHaveBeenCalled();
  });

  test('runs once on a new value, and on one under another tag', () => {
    const chain = fresh().append('loud', 'a').append('end', null);
    chain.rewrite((r) =>
      r.with(['loud', 'end'], ([{ value }]) => [
        { tag: 'loud', value: 'b' },
        { tag: 'other', value },
      ]),
    );
    expect(chain.map(({ value }) => value)).toEqual(['b!', 'a!!']);
  });

  test('does not change the fields that a record takes from any node of the run', () => {
    const chain = fresh()
      .append('pair', { left: 'a', right: null, all: ['x'] })
      .append('pair', { left: 'b', right: 'c', all: ['y'] });
    chain.rewrite((r) =>
      r.with(['pair', 'pair'], ([{ value: one }, { value: two }]) => ({
        tag: 'pair',
        value: { left: one.left, right: two.right, all: [...one.all, ...two.all, 'z'] },
      })),
    );
    expect(chain.head.value).toEqual({ left: 'a!', right: 'c!', all: ['x!', 'y!', 'z!'] });
  });

  test('does not run again on a chain that a handler returns or builds', () => {
    const macro = fresh().append('other', 'm');
    const chain = fresh().append('loud', 'a').append('end', null);
    chain.rewrite((r) => r.with(['loud', 'end'], ([one]) => macro.clone().append(one)));
    expect(chain.map(({ value }) => value)).toEqual(['m!', 'a!']);
  });
});

const fail = () => {
  throw new RangeError('mine');
};
const NO_RESULT = /^rewrite, rule 2 \[b\]: .*Return \[\] to remove the run.*a guard/;

test.each([
  ['a handler throws', [fail], /^mine$/],
  ['a guard throws', [fail, () => []], /^mine$/],
  ['a value does not fit', [() => [entry('a', 1), entry('c', 0.5)]], /rule 2 \[b\], field "n"/],
  ['a tag is unknown', [() => entry('d', 1)], /expected one of the tags "a", "b", "c", got "d"/],
  ['the result is no entry', [() => 'a'], /expected { tag, value }, got "a"/],
  ['the result holds null', [() => [null]], /expected { tag, value }, got null/],
  ['a handler returns null', [() => null], NO_RESULT],
  ['a handler returns nothing', [() => {}], NO_RESULT],
  ['a handler is async', [async () => fail()], NO_RESULT],
  ['a guard gives a promise', [() => Promise.resolve(false), () => []], /answers at once/],
  ['the rules never settle', [([b]) => b], /10040 rewrites, 10039 of them by rule 2 \[b\]/],
  ['a rule grows for ever', [([b]) => [b, b]], /a guard.*update.*maxRewrites/],
  ['a handler changes its entry', [([b]) => Object.assign(b, { value: 'x' })], /got "x"/],
])('when %s, the chain has the very same nodes, and a walk goes on', (_, functions, message) => {
  const chain = chainOf('a1 a2 b3 c4');
  const before = [...chain];
  const walk = chain[Symbol.iterator]();
  const run = () => chain.rewrite((r) => r.with(['a', 'a'], sum).with(['b'], ...functions));
  expect(thrownBy(run).message).toMatch(message);
  expect([...walk].map((node) => before.indexOf(node))).toEqual([0, 1, 2, 3]);
  expect([textOf(chain), chain.size, chain.tail]).toEqual(['a1 a2 b3 c4', 4, before[3]]);
});

test('a record that a handler has spoilt and handed back is refused', () => {
  const spoil = ([c]) => ((c.value.n = 'x'), c);
  expect(() => chainOf('c a').rewrite((r) => r.with(['c', 'a'], spoil))).toThrow(KindError);
});

test.each(
  Object.entries({
    append: (chain) => chain.append('c', { n: 1 }),
    shift: (chain) => chain.shift(),
    update: (chain) => chain.update({ b: (n) => n + 1 }),
    rewrite: (chain) => chain.rewrite((r) => r.with(['b'], () => [])),
  }),
)('a handler or guard that calls %s on the chain makes it throw', (_, change) => {
  for (const functions of [(run) => [() => (run(), [])], (run) => [() => (run(), false), fail]]) {
    const chain = chainOf('a b');
    const rules = (r) => r.with(['a'], ...functions(() => change(chain)));
    expect(() => chain.rewrite(rules)).toThrow(ChangedError);
  }
});

test('an open walk or cursor sees a rewrite, unless no rule applied', () => {
  const chain = chainOf('a1 a2 b');
  const [walk, cursor] = [chain[Symbol.iterator](), chain.cursor()];
  chain.rewrite((r) => r.with(['c'], () => []));
  expect([walk.next().value, cursor.next()]).toEqual([chain.head, chain.head]);
  chain.rewrite((r) => r.with(['a', 'a'], sum));
  expect(() => walk.next()).toThrow(ChangedError);
  expect(() => cursor.next()).toThrow(ChangedError);
});

test('maxRewrites allows just that many', () => {
  const run = (maxRewrites) => () =>
    chainOf('a1 a2 a3').rewrite((r) => r.with(['a', 'a'], sum), { maxRewrites });
  expect([2, Infinity].map((most) => textOf(run(most)()))).toEqual(['a6', 'a6']);
  expect(run(1)).toThrow(/after 1 rewrites/);
  for (const wrong of [-1, 1.5, NaN, '2', null]) expect(run(wrong)).toThrow(/^maxRewrites/);
  expect(() => chainOf('a').rewrite((r) => r.with(['b'], sum), { max: 1 })).toThrow(/"max"/);
});

test.each([
  [[P.not('a')], /a tag or { tag, value\? } as a step/],
  [[P._], /{ tag: P._ }/],
  [[{ value: 1 }], /as a step/],
  [[null], /as a step/],
  [[['a']], /as a step/],
  [new Array(1), /as a step/],
  [[{ tag: 'a', next: { tag: 'b' } }], /got "next". A neighbour is a step of its own/],
  [[{ tag: 'a', vaule: 1 }], /got "vaule"/],
  [[{ tag: 'a', value: P.select() }], /P.select/],
  [[{ tag: P.select('t') }], /P.select/],
  [[{ tag: 'c', value: P.union({ n: P.select() }, 1) }], /P.select/],
  [['a', 'd'], /got "d"/],
  [[{ tag: 'd' }], /got "d"/],
  [[{ tag: ['a', 'b'] }], /one of the tags/],
  [[{ tag: undefined }], /one of the tags/],
  [[], /one or more steps/],
  ['a', /one or more steps/],
])('the run %j is refused before anything runs', (run, message) => {
  const handler = vi.fn(() => []);
  const error = thrownBy(() => chainOf('a').rewrite((r) => r.with(['a'], handler).with(run, sum)));
  expect(error.message).toMatch(/^rewrite, rule 2/);
  expect(error.message).toMatch(message);
  expect(handler).not.toHaveBeenCalled();
});

test.each([
  [(r) => r, /one or more rules/],
  [(r) => void r.with(['a'], sum), /Return the result of the last .with/],
  [(r) => r.with(['a']), /a function/],
  [(r) => r.with(['a'], ['b'], sum), /a function/],
  [(r) => r.with(['a'], sum, sum, sum), /one guard at most/],
  [(r) => r.with(['a'], async () => true, sum), /cannot be async/],
  [undefined, /a function/],
])('the rules %s are refused, on an empty chain too', (rules, message) => {
  expect(thrownBy(() => new Chain(kinds).rewrite(rules))).toMatchObject({
    code: 'USAGE',
    message: expect.stringMatching(message),
  });
});

test('nested brackets cost a fixed number of tests for each node', () => {
  const chain = chainOf(`${'a '.repeat(5000)}${'b '.repeat(5000)}c`);
  const isOpening = vi.fn((name) => name === 'a');
  chain.rewrite((r) => r.with([{ tag: P.when(isOpening) }, 'b'], () => []));
  expect(textOf(chain)).toBe('c0');
  expect(isOpening.mock.calls.length).toBeLessThanOrEqual(10_001);
});

longTest('a million brackets cancel out in a 256 MB heap', () => {
  const code = `import { Chain, kind } from 'tagchain';
    const chain = new Chain({ open: kind.null, close: kind.null });
    for (const tag of ['open', 'close']) for (let n = 0; n < 500_000; n++) chain.append(tag, null);
    console.log(chain.rewrite((r) => r.with(['open', 'close'], () => [])).size);`;
  const run = runNode('--max-old-space-size=256', '--input-type=module', '-e', code);
  expect(run).toMatchObject({ stdout: '0\n', status: 0 });
});

test('a handler that reverses a tuple of three hands back the same nodes', () => {
  const chain = chainOf('a1 b2 c3');
  const nodes = [...chain];
  chain.rewrite((r) => r.with(['a', 'b', 'c'], (run) => run.reverse()));
  expect([...chain].map((node) => nodes.indexOf(node))).toEqual([2, 1, 0]);
});

test('a handler that changes its tuple still hands back the same nodes', () => {
  const chain = new Chain({ text: kind.string }).add('b', 'a');
  const { head, tail } = chain;
  chain.rewrite((r) =>
    r.with(
      ['text', 'text'],
      ([a, b]) => a.value > b.value,
      (run) => run.reverse(),
    ),
  );
  expect([chain.head === tail, chain.tail === head]).toEqual([true, true]);
});

test('the empty text is a tag like any other', () => {
  const chain = new Chain({ '': kind.int, a: kind.int }).append('a', 1).append('', 2).append('', 3);
  chain.rewrite((r) => r.with(['', { tag: '', value: 3 }], sum));
  expect(textOf(chain)).toBe('a1 a5');
});

test('the handler gets the very entries that its guard has accepted', () => {
  const seen = new WeakSet();
  const chain = chainOf('a1').rewrite((r) =>
    r.with(
      ['a'],
      ([a]) => seen.add(a),
      ([a]) => entry('b', +seen.has(a)),
    ),
  );
  expect(textOf(chain)).toBe('b1');
});

test('an entry whose tag a handler has changed gets a new node', () => {
  const chain = chainOf('a1').rewrite((r) =>
    r.with(['a'], ([a]) => Object.assign(a, { tag: 'b' })),
  );
  expect(textOf(chain)).toBe('b1');
});
