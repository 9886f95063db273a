import { match, P } from 'ts-pattern';
import { expectTypeOf, test } from 'vitest';
import { Chain, kind, matcher, unwrap } from '../../src/index.js';
import type {
  Entry,
  FoldHandlers,
  Handlers,
  Infer,
  Kinds,
  Node,
  ReadonlyChain,
} from '../../src/index.js';

const kinds = {
  int: kind.int,
  string: kind.string,
  reading: kind.record({ sensor: kind.string, celsius: kind.float }),
};
type V = Infer<typeof kinds>;
const chain = new Chain(kinds);

test('a chain is typed by its kinds, or by its arguments', () => {
  expectTypeOf(chain).toEqualTypeOf<Chain<V>>();
  expectTypeOf(Chain.of(73, 'a')).toEqualTypeOf<
    Chain<{ int: number; float: number; string: string }>
  >();
  const next = Chain.of(73, 'Good luck!').head?.next;
  if (next?.tag === 'string') expectTypeOf(next.value).toEqualTypeOf<string>();
  Chain.of().add(null, new Date(), Buffer.of(1));
  // @ts-expect-error an object is not a scalar
  Chain.of({});
});

test('walks, folds and matches narrow', () => {
  for (const node of chain) {
    if (node.tag === 'reading') expectTypeOf(node.value.celsius).toEqualTypeOf<number>();
    const text = match(node)
      .with({ tag: 'int' }, ({ value }) => value.toFixed())
      .with({ tag: 'string' }, ({ value }) => value.toUpperCase())
      .with({ tag: 'reading' }, ({ value }) => value.sensor)
      .exhaustive();
    expectTypeOf(text).toEqualTypeOf<string>();
  }
  const sum = chain.fold(0, {
    int: (sum, n) => sum + n,
    string: (sum, s, node) => sum + s.length + node.value.length,
    reading: (sum, r) => sum + r.celsius,
  });
  expectTypeOf(sum).toEqualTypeOf<number>();
  const describe = matcher(kinds, (m) =>
    m
      .with({ tag: 'int', next: { tag: 'string', value: P.select() } }, (unit) => unit.length)
      .with({ tag: 'reading', value: { celsius: P.number.gt(40) } }, ({ value }) => value.sensor)
      .with(P._, () => null),
  );
  expectTypeOf(describe).returns.toEqualTypeOf<number | string | null>();
  expectTypeOf<Parameters<typeof describe>>().toEqualTypeOf<[node: Node<V>]>();
  expectTypeOf<(node: Node<V>) => null>().toExtend<typeof describe>();
  describe({ tag: 'int', value: 1 });
  // @ts-expect-error an entry's value must fit its tag
  describe({ tag: 'int', value: 'one' });
});

test('questions and selections keep their types', () => {
  expectTypeOf([...chain.values('string')]).toEqualTypeOf<string[]>();
  expectTypeOf(chain.first('int')?.value).toEqualTypeOf<number | undefined>();
  expectTypeOf(chain.find((node) => node.tag === 'int')?.value).toEqualTypeOf<number | undefined>();
  expectTypeOf(unwrap(chain.head, 'string')).toEqualTypeOf<string>();
  expectTypeOf(chain.select('int').map({ int: (n) => n.toFixed() })).toEqualTypeOf<string[]>();
  const mixed = chain.map({ int: (n) => n, string: (s) => s, reading: () => null });
  expectTypeOf(mixed).toEqualTypeOf<(number | string | null)[]>();
  expectTypeOf(chain.toArray()).toEqualTypeOf<Entry<V>[]>();
});

test('code that is generic in V can build, fold and map', () => {
  const total = <W>(any: Chain<W>, handlers: FoldHandlers<W, number>) => any.fold(0, handlers);
  const inline = <W>(
    any: Chain<W>,
    handlers: { [T in keyof W]: (n: number, value: W[T]) => number },
  ) => any.fold(0, handlers);
  const texts = <W>(any: ReadonlyChain<W>, handlers: Handlers<W, string>): string[] =>
    any.map(handlers);
  const twice = <W>(any: Chain<W>) =>
    new Chain(any.kinds).appendChain(any.clone()).appendChain(any);
  const empty = <W>(any: Kinds<W>): Chain<W> => Chain.from(any, new Chain(any).toArray());
  const again = <A>(start: A, step: (a: A) => A): A =>
    chain.select('int').fold(start, { int: (a) => step(a) });
  const ints = chain.select('int');
  expectTypeOf(again('', (text) => text.trim())).toEqualTypeOf<string>();
  expectTypeOf(ints.fold([], { int: (all: number[], n) => [...all, n] })).toEqualTypeOf<number[]>();
  expectTypeOf(total(ints, { int: (sum, n) => sum + n })).toEqualTypeOf<number>();
  expectTypeOf(inline(ints, { int: (sum, n) => sum + n })).toEqualTypeOf<number>();
  expectTypeOf(texts(ints, { int: (n) => n.toFixed() })).toEqualTypeOf<string[]>();
  expectTypeOf(twice(empty(kinds))).toEqualTypeOf<Chain<V>>();
});

test('fewer tags fit where more are read, and never the other way', () => {
  const narrow = new Chain({ int: kind.int });
  const wide = (nodes: Iterable<Node<V>>) => nodes;
  const onlyInts = (nodes: Iterable<Node<{ int: number }>>) => nodes;
  wide(narrow);
  chain.appendChain(narrow);
  // @ts-expect-error it may hold strings
  onlyInts(chain);
  // @ts-expect-error it may hold strings
  narrow.appendChain(chain);
  // @ts-expect-error a string could be appended to it
  expectTypeOf<Chain<V>>(narrow);
});

test('mistakes do not compile', () => {
  const readonly: ReadonlyChain<V> = chain;
  // @ts-expect-error it has no mutators
  readonly.shift();
  // @ts-expect-error no kind takes a boolean
  chain.add(true);
  // @ts-expect-error the value belongs to another tag
  Chain.from(kinds, [{ tag: 'int', value: 'a' }]);
  // @ts-expect-error the new value belongs to another tag
  chain.update({ int: () => 'a' });
  // @ts-expect-error unknown tag
  unwrap(chain.head, 'date');
  // @ts-expect-error unknown tag
  chain.select('int').map({ int: String, date: String });
  // @ts-expect-error a link cannot be cut
  if (chain.head) chain.head.next = null;
});

test('slice and groupBy keep the kinds, and mapTo is exhaustive and checked', () => {
  expectTypeOf(chain.slice(1, -1)).toEqualTypeOf<Chain<V>>();
  expectTypeOf(chain.groupBy(({ tag }) => tag === 'int')).toEqualTypeOf<Map<boolean, Chain<V>>>();
  const other = { celsius: kind.float };
  const none = () => null;
  const mapped = chain.mapTo(other, {
    int: (value) => ({ tag: 'celsius', value }),
    string: none,
    reading: ({ celsius }) => [{ tag: 'celsius', value: celsius }],
  });
  expectTypeOf(mapped).toEqualTypeOf<Chain<{ celsius: number }>>();
  // @ts-expect-error a tag has no handler
  chain.mapTo(other, { int: none, string: none });
  // @ts-expect-error the value does not fit the new tag
  chain.mapTo(other, { int: none, reading: none, string: (value) => ({ tag: 'celsius', value }) });
});

test('append and prepend take an entry, whose tag and value must belong together', () => {
  const [a, b] = chain.toArray() as [Entry<V>, Entry<V>];
  expectTypeOf(chain.append(a).prepend(b)).toEqualTypeOf<Chain<V>>();
  const copy = <W>(from: Chain<W>, to: Chain<W>) => from.map((node) => to.append(node));
  copy(chain, chain.clone());
  // @ts-expect-error the value may be another tag's
  chain.prepend({ tag: a.tag, value: b.value });
  // @ts-expect-error an entry comes alone
  chain.append(a, 1);
});

test('what was written for append of a tag and a value still compiles', () => {
  expectTypeOf<Parameters<Chain<V>['append']>[0]>().toEqualTypeOf<keyof V>();
  class Logged<W> extends Chain<W> {
    override append<T extends keyof W>(tag: T, value: W[T]): this {
      console.log(tag);
      return super.append(tag, value);
    }
  }
  class Passing extends Chain<V> {
    override prepend(...given: Parameters<Chain<V>['prepend']>): this {
      return super.prepend(...given);
    }
  }
  expectTypeOf(new Passing(kinds)).toExtend<Chain<V>>();
  expectTypeOf(new Logged(kinds)).toExtend<Chain<V>>();
});

test('map takes a function, and handlers may have the names of its members', () => {
  expectTypeOf(chain.map((node) => node.tag)).toEqualTypeOf<(keyof V)[]>();
  expectTypeOf(chain.map(matcher(kinds, (m) => m.with(P._, () => 1)))).toEqualTypeOf<number[]>();
  const calls = new Chain({ call: kind.int, apply: kind.string });
  expectTypeOf(calls.map({ call: (n) => n, apply: (s) => s.length })).toEqualTypeOf<number[]>();
  expectTypeOf(calls.map({ call: (n) => n, apply: (s) => s })).toEqualTypeOf<(number | string)[]>();
});

test('a matcher takes two type arguments, and a builder of a generic type', () => {
  expectTypeOf(matcher<V, number>(kinds, (m) => m.with(P._, () => 1))).returns.toBeNumber();
  // @ts-expect-error a case is missing
  matcher<V, number>(kinds, (m) => m.with({ tag: 'int' }, () => 1));
  const wrap = <B extends { exhaustive: () => unknown; run: () => string }>(build: () => [B]) =>
    matcher(kinds, () => build()[0]);
  expectTypeOf(wrap).returns.returns.toBeString();
});

test('concat is on a read-only chain, and takes chains with fewer tags', () => {
  const both = { int: kind.int, label: kind.string };
  const frozen: ReadonlyChain<{ int: number; label: string }> = new Chain(both);
  expectTypeOf(
    frozen.concat(frozen, new Chain({ int: kind.int }), [{ tag: 'label', value: 'a' }]),
  ).toEqualTypeOf<Chain<{ int: number; label: string }>>();
  // @ts-expect-error the value of another tag
  frozen.concat([{ tag: 'int', value: 'a' }]);
});
