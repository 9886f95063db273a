import fc from 'fast-check';
import { match, NonExhaustiveError, P } from 'ts-pattern';
import { describe, expect, test, vi } from 'vitest';
import { Chain, kind, matcher } from '../../src/index.js';
import { runs } from '../support/mode.js';

vi.mock('ts-pattern', async (original) => {
  const real = await original();
  return { ...real, match: vi.fn(real.match), isMatching: vi.fn(real.isMatching) };
});

const kinds = {
  int: kind.int,
  string: kind.string,
  null: kind.null,
  list: kind.list(kind.int),
  point: kind.record({ x: kind.int }),
};
const value = fc.constantFrom(0, -0, 1, 2, '', 'a', null, [], [1, 2], { x: 0 }, { x: 2 });

const tagPattern = fc.oneof(
  { weight: 4, arbitrary: fc.constantFrom(...Object.keys(kinds)) },
  fc.constantFrom(
    P._,
    P.union('int', 'string'),
    P.not('int'),
    P.string.startsWith('s'),
    P.select('tag'),
    P.union('int', P.select('odd', 'null')),
    P.when((tag) => tag.length > 4),
    undefined,
  ),
);
const valuePattern = fc.oneof(
  value,
  fc.constantFrom(
    P._,
    P.select(),
    P.select('value'),
    P.number.gt(0),
    P.string.select('text'),
    {},
    { x: P.select('x') },
    { x: P.number.gt(1) },
    { length: 2 },
    { y: undefined },
    { y: P.optional(P.select('y')) },
    { y: P._ },
    [P.select('first'), P._],
    P.array(P.select('all')),
  ),
);
const keysInAnyOrder = (shape) =>
  fc
    .tuple(fc.record(shape, { requiredKeys: [] }), fc.boolean())
    .map(([fields, flip]) =>
      Object.fromEntries(Object.entries(fields)[flip ? 'reverse' : 'slice']()),
    );
const inner = keysInAnyOrder({ tag: tagPattern, value: valuePattern });
const pattern = fc.oneof(
  { weight: 2, arbitrary: fc.record({ tag: tagPattern }) },
  { weight: 3, arbitrary: inner },
  {
    weight: 3,
    arbitrary: keysInAnyOrder({ tag: tagPattern, value: valuePattern, next: fc.option(inner) }),
  },
  fc.constantFrom(
    P._,
    P.select('node'),
    P.not({ tag: 'int' }),
    P.union({ tag: 'null' }, { value: 1 }),
    7,
  ),
);
const guard = fc.constantFrom(
  (node) => node.value,
  (node) => node.next === null,
);
const oneCase = fc.oneof(
  { weight: 3, arbitrary: fc.tuple(fc.constant('with'), fc.tuple(pattern)) },
  fc.tuple(fc.constant('with'), fc.array(pattern, { minLength: 2, maxLength: 3 })),
  fc.tuple(fc.constant('with'), fc.tuple(pattern, guard)),
  fc.tuple(fc.constant('when'), fc.tuple(guard)),
  // ts-pattern has had `narrow` since 5.8.
  fc.constantFrom(
    ...['narrow', 'returnType'].filter((name) => name in match(0)).map((name) => [name, []]),
  ),
);

function outcome(run) {
  try {
    return run();
  } catch (error) {
    if (error instanceof NonExhaustiveError) return error.message;
    throw error;
  }
}

test('a matcher gives what plain match gives, on random cases and nodes', () => {
  fc.assert(
    fc.property(fc.array(oneCase, { maxLength: 6 }), fc.array(value), (cases, values) => {
      const build = (m) =>
        cases.reduce(
          (b, [method, parts], index) => b[method](...parts, (...got) => [index, got]),
          m,
        );
      const fast = matcher(kinds, build);
      for (const node of [...new Chain(kinds).add(...values), Chain.of(true).head]) {
        expect(outcome(() => fast(node))).toStrictEqual(outcome(() => build(match(node)).run()));
      }
    }),
    { numRuns: runs(2000) },
  );
});

test('cases that test only the tag do not run ts-pattern for each node', () => {
  const describe = matcher(kinds, (m) =>
    m
      .with({ tag: 'int' }, () => 'one')
      .with({ tag: 'string' }, { tag: 'null' }, () => 'two')
      .with({ tag: P.union('list', 'int') }, () => 'union')
      .with(P._, () => 'rest'),
  );
  const chain = new Chain(kinds).add(1, null, [], { x: 1 });
  expect(match).toHaveBeenCalled();
  vi.clearAllMocks();
  expect([...chain].map(describe)).toEqual(['one', 'two', 'union', 'rest']);
  expect(match).not.toHaveBeenCalled();
});

test('P.when is asked once for each node, on a tag too', () => {
  const asked = [];
  const ask = (answer) => P.when((got) => asked.push(got) && answer());
  let open = false;
  const gate = matcher(kinds, (m) =>
    m.with({ tag: ask(() => open), value: ask(() => true) }, () => true).with(P._, () => false),
  );
  const { head } = new Chain(kinds).add(1);
  expect([gate(head), (open = true), gate(head)]).toEqual([false, true, true]);
  expect(asked).toEqual(['int', 'int', 1]);
});

test('a branch of the builder that is not returned has no effect', () => {
  const describe = matcher(kinds, (m) => {
    m.with(P._, () => 'dropped');
    return m.with(P._, () => 'kept');
  });
  expect(describe(Chain.of(1).head)).toBe('kept');
});

test.each([
  [(m) => m.with({ tag: 'itn' }, String), /"itn"/],
  [(m) => m.with({ next: { tag: 'itn' } }, String), /"itn"/],
  [(m) => m.with({ tag: 'int' }), /handler/],
  [(m) => m.with(P._, String).exhaustive(), /Return the builder/],
  [(m) => m.otherwise(String), /P\._/],
  [(m) => m.with(P._, String).run(), /got ".run\(\)". Return the builder/],
  [() => {}, /the builder back/],
])('%s is refused when the matcher is made', (build, message) => {
  expect(() => matcher(kinds, build)).toThrow(message);
});

describe('on nested values', () => {
  const anything = { any: kind.pattern(P._) };
  const literal = fc.constantFrom(0, -0, 1, NaN, 'a', '', null, undefined, true, 1n);
  const key = fc.constantFrom('x', 'y', 'length', '__proto__', '0');
  const object = (inner) =>
    fc.array(fc.tuple(key, inner), { maxLength: 2 }).map(Object.fromEntries);
  const { data, shape } = fc.letrec((tie) => ({
    data: fc.oneof(
      { maxDepth: 2 },
      literal,
      object(tie('data')),
      fc.array(tie('data'), { maxLength: 3 }),
    ),
    shape: fc.oneof(
      { maxDepth: 2 },
      fc.oneof(
        literal,
        fc.constantFrom(P._, P.select(), P.select('a'), P.number.select('b'), P.nullish),
      ),
      object(tie('shape')),
      fc.array(tie('shape'), { maxLength: 2 }),
      tie('shape').map((inner) => ({ x: P.optional(inner) })),
      tie('shape').map((inner) => P.array(inner)),
      fc.tuple(tie('shape'), tie('shape')).map(([first, rest]) => [first, ...P.array(rest)]),
      fc.tuple(tie('shape'), tie('shape')).map(([rest, last]) => [...P.array(rest), last]),
      fc.tuple(tie('shape'), tie('shape')).map((both) => P.union(...both)),
    ),
  }));

  /** The value with a getter for each field, which notes that it was read. */
  function watched(value, reads) {
    if (Array.isArray(value)) return value.map((item) => watched(item, reads));
    if (typeof value !== 'object' || value === null) return value;
    const heir = Object.create({});
    for (const [name, field] of Object.entries(value)) {
      const inner = watched(field, reads);
      // A class keeps its getters on the prototype.
      Object.defineProperty(name === 'y' ? Object.getPrototypeOf(heir) : heir, name, {
        get: () => (reads.push(name), inner),
      });
    }
    return heir;
  }

  test('a matcher gives what match gives, and reads the same getters in the same order', () => {
    const cases = fc.array(fc.array(shape, { minLength: 1, maxLength: 2 }), { maxLength: 4 });
    let matched = 0;
    fc.assert(
      fc.property(cases, fc.array(data, { minLength: 8 }), (all, values) => {
        const build = (m) =>
          all
            .reduce(
              (b, shapes, index) =>
                b.with(...shapes.map((value) => ({ tag: 'any', value })), (got) => [index, got]),
              m,
            )
            .with(P._, () => null);
        const fast = matcher(anything, build);
        const reads = [];
        for (const node of new Chain(anything).add(
          ...values,
          ...values.map((value) => watched(value, reads)),
        )) {
          const [ours, ourReads] = [fast(node), reads.splice(0)];
          const [theirs, theirReads] = [build(match(node)).run(), reads.splice(0)];
          expect([ours, ourReads]).toStrictEqual([theirs, theirReads]);
          if (ours) matched++;
        }
      }),
      { numRuns: runs(1000) },
    );
    expect(matched).toBeGreaterThan(1000);
  });
});

test('a selection under a symbol key is kept, though ts-pattern does not list it', () => {
  const key = Symbol('key');
  const hidden = { [key]: P.select() };
  const kinds = { any: kind.pattern(P._) };
  const node = new Chain(kinds).append('any', { inner: { [key]: 7 }, n: 1 }).head;
  const inners = [P.optional(hidden), P.union(hidden, 1), P.intersection(hidden), hidden];
  for (const inner of inners) {
    const alone = (m) => m.with({ value: { inner } }, (got) => got);
    const failed = (m) =>
      m.with({ value: { inner, n: 2 } }, { tag: 'any', value: {} }, (got) => got);
    for (const build of [alone, failed]) {
      expect([matcher(kinds, build)(node), build(match(node)).run()]).toEqual([7, 7]);
    }
  }
});

test('a case that is left to ts-pattern keeps its guard, its patterns and its selections', () => {
  const spread = { value: [P.select('first'), ...P.array(), 9], tag: 'list' };
  const isLong = ({ value }) => value.length > 2;
  const build = (m) =>
    m
      .with({ tag: 'string' }, isLong, () => 'long')
      .with(spread, { tag: 'list', value: { length: P.select('length') } }, (selected) => selected)
      .with(7, 8, Math.abs, () => 'a function among three patterns is no guard')
      .with(P._, () => 'other');
  const describe = matcher(kinds, build);
  const nodes = [...new Chain(kinds).add([1, 2], [1, 9], 'abc', 'a'), Math.abs, undefined];
  expect(nodes.map((node) => describe(node))).toEqual(
    nodes.map((node) => build(match(node)).run()),
  );
  const outside = matcher(kinds, (m) =>
    m.with({ tag: P.string }, isLong, () => 1).with(P._, () => 0),
  );
  expect(['abc', 'a'].map((value) => outside({ tag: 'unknown', value }))).toEqual([1, 0]);
});
