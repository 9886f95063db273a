import fc from 'fast-check';
import { match, NonExhaustiveError, P } from 'ts-pattern';
import { expect, test, vi } from 'vitest';
import { Chain, kind, matcher } from '../../src/index.js';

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
  fc.constantFrom(['narrow', []], ['returnType', []]),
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
    { numRuns: 2000 },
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
  [() => {}, /the builder back/],
])('%s is refused when the matcher is made', (build, message) => {
  expect(() => matcher(kinds, build)).toThrow(message);
});
