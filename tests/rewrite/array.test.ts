import fc from 'fast-check';
import { isMatching, P } from 'ts-pattern';
import { expect, test } from 'vitest';
import { rewrite } from '../../src/index.js';
import { thrownBy } from '../support/helpers.js';

const dropZeros = (r) => r.with([0], () => []);

test('any iterable gives a new array, and stays as it is', () => {
  const items = Object.freeze([1, 2]);
  expect(rewrite(items, dropZeros)).not.toBe(items);
  const others = [new Set([0, 1]), [0, 1].values(), Uint8Array.of(0, 1)];
  expect(others.map((one) => rewrite(one, dropZeros))).toEqual([[1], [1], [1]]);
  expect(rewrite('a😀', dropZeros)).toEqual(['a', '😀']);
  expect(rewrite([undefined, 0, null], dropZeros)).toEqual([undefined, null]);
});

test.each([[undefined], [{ length: 0 }], [7], [(async function* () {})()]])(
  '%o is refused',
  (items) => {
    expect(thrownBy(() => rewrite(items, dropZeros)).message).toMatch(
      /expected an array, or another iterable/,
    );
  },
);

test('guards and handlers get the items themselves', () => {
  const [a, b, c] = [{ type: 'a' }, { type: 'b' }, { type: 'c' }];
  const guard = ([one, [two]]) => one === a && two === b;
  const result = rewrite([a, b, c], (r) =>
    r.with([{ type: 'a' }, r.many({ type: 'b' }, { min: 1 })], guard, ([, all]) => all),
  );
  expect(result.map((item) => [a, b, c].indexOf(item))).toEqual([1, 2]);
});

test('only an array is spread, by one level', () => {
  const results = ['text', '', 0, false, new Set([1]), [[1, 2]], [null], []];
  const written = results.map((result) => rewrite(['x'], (r) => r.with(['x'], () => result)));
  expect(written).toEqual([['text'], [''], [0], [false], [new Set([1])], [[1, 2]], [null], []]);
});

test.each([[() => null], [() => {}], [() => Promise.reject(new Error('late'))]])(
  'the handler %s is an error',
  (handler) => {
    expect(thrownBy(() => rewrite([0], (r) => r.with([0], handler)))).toMatchObject({
      code: 'USAGE',
      message: expect.stringMatching(/an item or an array of items.*Return \[\] to remove the run/),
    });
  },
);

test.each([[P.select()], [{ type: 'a', value: P.select('v') }], [[P.array(P.select())]]])(
  'a selection is refused (%#)',
  (pattern) => expect(() => rewrite([], (r) => r.with([pattern], () => []))).toThrow(/P.select/),
);

test('an edge inside P.not is an error at the first item', () => {
  expect(() => rewrite([1], (r) => r.with([P.not(r.end)], () => []))).toThrow('inside a pattern');
});

test('a step accepts just what ts-pattern does, whatever the other rules are', () => {
  const mark = Symbol('mark');
  class Text {
    get type() {
      return 'text';
    }
  }
  const values = [
    ...[0, -0, NaN, null, undefined, 'text', '', 1n, [], ['text'], ['text', 1], {}, new Text()],
    ...[{ type: 'text' }, { type: 'text', n: 1 }, { type: 'text', [mark]: 1 }, { kind: 'text' }],
    ...[
      { type: undefined },
      { type: 'text', kind: 'x' },
      { 0: 'text' },
      { '': 'text' },
      { 0: 't' },
    ],
    Object.assign(Object.create(null), { type: 'text' }),
    Object.assign(new Error('not enumerable'), { type: 'text' }),
    Object.create({ type: 'inherited' }),
  ];
  const patterns = [
    ...values,
    P._,
    P.string,
    P.not({ type: 'text' }),
    { type: P.optional('text') },
    ['text', ...P.array()],
  ];
  const some = fc.array(fc.constantFrom(...patterns), { minLength: 1, maxLength: 12, size: 'max' });
  const property = fc.property(some, (steps) => {
    const rules = (r) => steps.reduce((all, step, n) => all.with([step], () => n), r);
    const expected = values.map((value) => {
      const n = steps.findIndex((step) => isMatching(step, value));
      return n < 0 ? value : n;
    });
    expect(rewrite(values, rules, { rematch: false })).toEqual(expected);
  });
  fc.assert(property, { numRuns: 500 });
});
