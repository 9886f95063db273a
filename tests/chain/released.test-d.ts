// Programs that compiled with a release, and so must compile with every later one.
import { P } from 'ts-pattern';
import { expectTypeOf, test } from 'vitest';
import { Chain, kind, matcher } from '../../src/index.js';
import type { Handlers, Infer, Kinds, Node } from '../../src/index.js';

const kinds = { int: kind.int, label: kind.string };
type V = Infer<typeof kinds>;
const chain = new Chain(kinds);

test('a subclass overrides map with one signature, or with either form', () => {
  class Generic<W> extends Chain<W> {
    override map<R>(handlers: Handlers<W, R>): R[] {
      return super.map(handlers);
    }
  }
  class Fixed extends Chain<V> {
    override map<R>(handlers: Handlers<V, R>): R[] {
      return super.map(handlers);
    }
  }
  class Either extends Chain<V> {
    override map<R>(how: Handlers<V, R> | ((node: Node<V>) => R)): R[] {
      return typeof how === 'function' ? super.map(how) : super.map(how);
    }
  }
  expectTypeOf([new Generic(kinds), new Fixed(kinds), new Either(kinds)]).toExtend<Chain<V>[]>();
  expectTypeOf(chain.map<string>((node) => node.tag)).toEqualTypeOf<string[]>();
});

test('append is replaced by a function whose parameters have types', () => {
  const append = chain.append.bind(chain);
  chain.append = <T extends keyof V>(tag: T, value: V[T]) => append(tag, value);
  expectTypeOf(chain.append({ tag: 'int', value: 1 })).toEqualTypeOf<Chain<V>>();
});

test('a wrapper is typed as matcher, and still checks its own callers', () => {
  const named: typeof matcher = (all, build) => matcher(all, build);
  const spread: typeof matcher = (...given) => matcher(...given);
  const own = <W, R>(all: Kinds<W>, build: Parameters<typeof matcher<W, R>>[1]) =>
    matcher(all, build);
  expectTypeOf(named(kinds, (m) => m.with(P._, () => 1))).returns.toBeNumber();
  expectTypeOf(own(kinds, (m) => m.with(P._, () => 1))).returns.toBeNumber();
  // @ts-expect-error a case is missing
  spread(kinds, (m) => m.with({ tag: 'int' }, () => 1));
  // @ts-expect-error a case is missing
  own(kinds, (m) => m.with({ tag: 'int' }, () => 1));
});

test('a matcher takes up to four type arguments, and checks its cases under any result', () => {
  matcher<V, number, () => unknown, unknown>(kinds, (m) => m.with(P._, () => 1));
  // @ts-expect-error a case is missing
  matcher<V, unknown>(kinds, (m) => m.with({ tag: 'int' }, () => 1));
  // @ts-expect-error an ending, whose result looks like a builder
  matcher(kinds, (m) => m.with(P._, () => ({ run: () => 1 })).exhaustive());
  expectTypeOf(matcher(kinds, (m) => m.with(P._, () => ({ n: 1 })))).returns.toEqualTypeOf<{
    n: number;
  }>();
});

test('a step that is typed any has its place in the tuple', () => {
  const step = JSON.parse('"label"');
  chain.rewrite((r) => r.with([step, 'int'], ([, b]) => ({ tag: 'int', value: b.value + 1 })));
  chain.rewrite((r) => r.with(['int', step], ([a, b]) => [b, a]));
});
