import { P } from 'ts-pattern';
import { describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { Chain, ChangedError, kind, rewrite } from '../../src/index.js';
import { thrownBy } from '../support/helpers.js';

const kinds = Object.fromEntries([...'abc(){}TX'].map((tag) => [tag, kind.null]));
const chainOf = (text) =>
  Chain.from(
    kinds,
    [...text].map((tag) => ({ tag, value: null })),
  );
const entry = (tag) => ({ tag, value: null });

/** Each form has its way to write a step of a pattern, and to write an item. */
const FORMS = {
  'an array': {
    run: (text, rules, options) => rewrite(text, rules, options).join(''),
    step: (pattern) => pattern,
    items: (text) => [...text],
  },
  'a chain': {
    run: (text, rules, options) =>
      chainOf(text)
        .rewrite(rules, options)
        .map(({ tag }) => tag)
        .join(''),
    step: (tag) => ({ tag }),
    items: (text) => [...text].map(entry),
  },
};

describe.each(Object.entries(FORMS))('on %s', (_, { run, step, items }) => {
  const to = (text) => () => items(text);

  test('a many takes a whole stretch, or nothing', () => {
    expect(run('aabaaab', (r) => r.with([r.many('a', { min: 3 })], to('X')))).toBe('aabXb');
    const isShort = ([all]) => all.length < 3;
    expect(run('aaabaa', (r) => r.with([r.many('a', { min: 1 })], isShort, to('X')))).toBe('aaabX');
  });

  test('a rewrite completes a run that began long before it', () => {
    const rules = (r) => r.with(['(', r.many('T', { min: 0 }), ')'], to('T'));
    expect([run('(()(()))', rules), run('(()()', rules), run('())', rules)]).toEqual([
      'T',
      '(TT',
      'T)',
    ]);
  });

  test('a stretch is taken before the items to its right are rewritten', () => {
    const rules = (r) => r.with(['c'], to('')).with([r.many('a', { min: 1 })], to('X'));
    expect(run('aaca', rules)).toBe('XX');
  });

  test('the edges are those of what is left, or in one pass those of the input', () => {
    const trim = (r) => r.with([r.start, 'a'], to('')).with(['a', r.end], to(''));
    expect([run('aababaa', trim), run('aababaa', trim, { rematch: false })]).toEqual([
      'bab',
      'ababa',
    ]);
  });

  test('one pass sees no overlap, does not match its output, and has no limit', () => {
    const options = { rematch: false, maxRewrites: 0 };
    expect(run('aaa', (r) => r.with(['a', 'a'], to('aba')), options)).toBe('abaa');
    const rules = (r) => r.with(['b', 'a'], to('a')).with([r.many('a', { min: 2 })], to('X'));
    expect(run('baaa', rules, options)).toBe('aX');
  });

  test('a many that would take what the next step accepts is an error', () => {
    const braces = (r) => r.with(['{', r.many(step(P._), { min: 0 }), '}'], to('T'));
    expect(thrownBy(() => run('{a}{}', braces))).toMatchObject({
      code: 'USAGE',
      message: expect.stringMatching(
        /^rewrite, rule 1 \[.*many\(<pattern>\).*would take .*"}".*List what belongs.*P\.not.*both the opening and the closing/,
      ),
    });
    expect(run('a}', braces)).toBe('a}');
    const behind = (min) => (r) =>
      r.with([r.many('a', { min: 1 }), r.many('b', { min }), 'a'], to('X'));
    expect(() => run('aba', behind(0))).toThrow(/accepts too/);
    expect(run('aba', behind(1))).toBe('X');
  });

  test('a guard is not asked again about a run that a rewrite has left as it was', () => {
    const guard = vi.fn(() => false);
    const rules = (r) => r.with([r.many('a', { min: 1 })], guard, to('')).with(['c'], to(''));
    expect(run('aaccca', rules)).toBe('aaa');
    expect(guard.mock.calls.map(([[all]]) => all.length)).toEqual([2, 3]);
  });

  test('each 100 items of a run count as one more rewrite', () => {
    const rules = (r) => r.with([r.many('a', { min: 1 })], to('X'));
    expect(run('a'.repeat(299), rules, { maxRewrites: 3 })).toBe('X');
    expect(() => run('a'.repeat(300), rules, { maxRewrites: 3 })).toThrow(/Each 100 items/);
    expect(
      run('a'.repeat(100), (r) => r.with([...'a'.repeat(100)], to('X')), { maxRewrites: 1 }),
    ).toBe('X');
  });

  test('rules that never settle fail soon, and the error names one pass', () => {
    const handler = vi.fn(([all]) => all);
    const rules = (r) => r.with([r.start, r.many('a', { min: 1 }), r.end], handler);
    expect(() => run('a'.repeat(1000), rules)).toThrow(
      /rule 1 \[start, many\(.*\), end\].*{ rematch: false }/,
    );
    expect(handler).toHaveBeenCalledTimes(Math.floor(20_000 / 11));
  });

  test.each([
    [(r) => [r.many('a', { min: 0 })], /cannot be empty/],
    [(r) => [r.start, r.many('a', { min: 0 }), r.many('b', { min: 0 }), r.end], /cannot be empty/],
    [(r) => [r.start], /cannot be empty/],
    [(r) => [r.start, r.end], /cannot be empty/],
    [(r) => ['a', r.start], /r.start only first, and r.end only last/],
    [(r) => [r.end, 'a'], /only first/],
    [(r) => [r.start, r.start, 'a'], /only first/],
    [(r) => [r.many(r.end, { min: 1 })], /a step for one item/],
    [(r) => [r.many(r.start, { min: 1 })], /a step for one item/],
    [(r) => [{ tag: P.union('a', r.end) }], /inside a pattern, got "r.end"/],
    [(r) => [{ tag: 'a', value: [r.many(1, { min: 1 })] }], /inside a pattern, got "r.many"/],
    [(r) => [r.many(r.many('a', { min: 1 }), { min: 1 })], /a step for one item/],
    [(r) => [r.many('a')], /as min, got undefined. Write r.many/],
    ...[-1, 1.5, '1', Infinity, null].map((min) => [(r) => [r.many('a', { min })], /as min/]),
    [(r) => [r.many('a', { min: 1, max: 2 })], /got "max"/],
    [(r) => [r.many('a', 1)], /an object/],
    [(r) => [r.many('a', { min: 1, while: true })], /while: expected a function/],
    [(r) => [r.many('a', { min: 1, while: async () => true })], /cannot be async/],
    [(r) => [r.many(step(P.select()), { min: 1 })], /P.select/],
    [(r) => [r.many, 'a'], /r.many|as a step/],
  ])('the run %s is refused before anything runs', (steps, message) => {
    const error = thrownBy(() => run('', (r) => r.with(steps(r), to(''))));
    expect([error.code, error.message]).toEqual(['USAGE', expect.stringMatching(message)]);
  });

  test('a promise from while, and a rematch that is no boolean, are errors', () => {
    const late = (r) =>
      r.with([r.many('a', { min: 1, while: () => Promise.resolve(true) })], to(''));
    expect(() => run('aa', late)).toThrow(/answers at once/);
    expect(() => run('', late, { rematch: 'no' })).toThrow(/^rematch/);
  });
});

describe('on a chain, with a many', () => {
  const words = () => new Chain({ word: kind.string, stop: kind.null });
  const sorted = ([all]) => all.sort((a, b) => a.value.localeCompare(b.value));

  test.each([3, 100])('%d entries that are handed back keep their nodes', (count) => {
    const chain = words().add(...Array.from({ length: count }, (_, n) => String(999 - n)));
    const before = [...chain];
    chain.rewrite((r) => r.with([r.many('word', { min: 2 })], sorted), { rematch: false });
    expect([...chain].map((node) => before.indexOf(node))).toEqual([...before.keys()].reverse());
  });

  test('each long run knows its own nodes, and the outputs of their schema', () => {
    const loud = kind.schema(z.string().transform((text) => `${text}!`));
    const chain = new Chain({ loud, stop: kind.null });
    for (let n = 0; n < 99; n++) chain.add(n === 49 ? null : String(n));
    const [before, other] = [[...chain], new Chain(chain.kinds).add(null).head];
    const again = ([all]) => [...all, { tag: 'loud', value: all[0].value }, other];
    chain.rewrite((r) => r.with([r.many('loud', { min: 1 })], again), { rematch: false });
    const added = [...chain].filter((node) => !before.includes(node));
    expect([chain.size, added.map(({ value }) => value)]).toEqual([103, ['0!', null, '50!', null]]);
  });

  test('a guard that changes its arrays does not change what the handler gets', () => {
    const guard = ([all]) => all.splice(0);
    const chain = words().add('a', 'b', null);
    chain.rewrite((r) => r.with([r.many('word', { min: 1 }), 'stop'], guard, ([all]) => all));
    expect(chain.map(({ value }) => value)).toEqual(['a', 'b']);
  });

  test('while gets copies, and a change that it makes to the chain is an error', () => {
    const chain = words().add('a', 'b');
    const grouped = (test) => (r) => r.with([r.many('word', { min: 9, while: test })], () => []);
    chain.rewrite(
      grouped((a, b) => ((a.value = 7), expect([a.next, b.next]).toEqual([null, null]))),
    );
    expect(chain.head.value).toBe('a');
    expect(() => chain.rewrite(grouped(() => chain.add('c')))).toThrow(ChangedError);
  });

  test('a bad entry leaves the very same nodes', () => {
    const chain = words().add('b', 'a', null);
    const before = [...chain];
    const rules = (r) =>
      r
        .with([r.many('word', { min: 2 })], sorted)
        .with(['stop'], () => ({ tag: 'word', value: 1 }));
    expect(() => chain.rewrite(rules, { rematch: false })).toThrow(/rule 2 \[stop\], tag "word"/);
    expect([...chain].map((node) => before.indexOf(node))).toEqual([0, 1, 2]);
  });

  test('a schema does not run again on values, or on entries that move into a value', () => {
    const loud = kind.schema(z.string().transform((text) => `${text}!`));
    const all = { loud, stop: kind.null, list: kind.list(loud), group: kind.chain(() => all) };
    const chain = new Chain(all).append('list', ['a']).append('list', ['b']).append('loud', 'c');
    chain.rewrite((r) =>
      r
        .with([r.many('list', { min: 2 })], ([lists]) => ({
          tag: 'list',
          value: lists.flatMap(({ value }) => value),
        }))
        .with([r.many('loud', { min: 1 })], ([louds]) => ({
          tag: 'group',
          value: Chain.from(all, louds),
        })),
    );
    expect([chain.head.value, chain.tail.value.head.value]).toEqual([['a!', 'b!'], 'c!']);
  });

  test('a schema does not run again on the fields of a copied item, wherever that has moved', () => {
    const cents = kind.schema(z.number().transform((n) => n * 100));
    const cart = kind.list(kind.list(kind.record({ price: cents, n: kind.int })));
    const chain = new Chain({ cart }).add([[{ price: 1, n: 1 }]], [[{ price: 2, n: 1 }]]);
    const again = ({ value }) => ({
      tag: 'cart',
      value: [[{ price: 3, n: 0 }], value[0].map((line) => ({ ...line, n: 2 }))],
    });
    chain.rewrite((r) => r.with([r.many('cart', { min: 1 })], ([all]) => all.map(again)), {
      rematch: false,
    });
    expect(chain.map(({ value }) => value.flat().map(({ price }) => price))).toEqual([
      [300, 100],
      [300, 200],
    ]);
  });

  test('the step inside it is checked as any step is', () => {
    const inside = (step) => () =>
      words().rewrite((r) => r.with([r.many(step, { min: 1 })], () => []));
    expect(inside('wrod')).toThrow(/got "wrod"/);
    expect(inside(P._)).toThrow(/{ tag: P._ }/);
    expect(inside({ tag: 'word', next: null })).toThrow(/a step of its own/);
  });
});
