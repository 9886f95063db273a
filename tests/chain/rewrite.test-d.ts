import { P } from 'ts-pattern';
import { expectTypeOf, test } from 'vitest';
import { Chain, kind } from '../../src/index.js';
import type { Entry, Infer, Json, ReadonlyChain, RewriteRules } from '../../src/index.js';

const kinds = {
  push: kind.int,
  jump: kind.string,
  label: kind.string,
  call: kind.record({ name: kind.string, count: kind.optional(kind.int) }),
};
type V = Infer<typeof kinds>;
type Of<T, X> = { readonly tag: T; readonly value: X };
const code = new Chain(kinds);
declare const r: RewriteRules<V>;

test('the guard and the handler get a tuple of narrowed entries', () => {
  r.with(
    ['push', { tag: 'jump' }],
    (run) => expectTypeOf(run).toEqualTypeOf<[Of<'push', number>, Of<'jump', string>]>(),
    (run) => (expectTypeOf(run).toEqualTypeOf<[Of<'push', number>, Of<'jump', string>]>(), run),
  );
  r.with([{ tag: P._ }, { tag: P.not('call') }, { tag: P._, value: P.string }], ([a, b, c]) => {
    expectTypeOf(a).toEqualTypeOf<Entry<V>>();
    expectTypeOf(b.tag).toEqualTypeOf<'push' | 'jump' | 'label'>();
    expectTypeOf(c.tag).toEqualTypeOf<'jump' | 'label'>();
    return [];
  });
  r.with([{ tag: 'call', value: { count: P.number } }], ([{ value }]) => {
    expectTypeOf(value.count).toEqualTypeOf<number>();
    return code;
  });
  r.with([{ tag: 'push', value: P.when((n) => n.toFixed() === '1') }], ([one]) => one);
  r.with([{ tag: 'push', value: P.not(P.number.gt(3)) }], ([{ value }]) => {
    expectTypeOf(value).toEqualTypeOf<number>();
    return [];
  });
});

test('a value of a recursive type can be matched', () => {
  const json = kind.custom({ is: (value): value is Json => value !== undefined });
  new Chain({ json }).rewrite((rules) => rules.with([{ tag: 'json', value: [1] }], () => []));
});

test('rules can be functions of their own, and be built in a loop', () => {
  const dropZeros = (rules: RewriteRules<V>) => rules.with([{ tag: 'push', value: 0 }], () => []);
  const dropTwins = (rules: RewriteRules<V>) =>
    (['jump', 'label'] as const).reduce((all, tag) => all.with([tag, tag], ([a]) => a), rules);
  expectTypeOf(code.rewrite((rules) => dropTwins(dropZeros(rules)))).toEqualTypeOf<Chain<V>>();
});

test('mistakes do not compile', () => {
  // @ts-expect-error a bare pattern would match every node
  r.with([P.not('label')], () => []);
  // @ts-expect-error a step needs a tag
  r.with([{ value: 1 }], () => []);
  // @ts-expect-error another key
  r.with([{ tag: 'push', next: null }], () => []);
  // @ts-expect-error a selection
  r.with([{ tag: 'call', value: { name: P.select() } }], () => []);
  // @ts-expect-error an unknown tag
  r.with(['push', 'lable'], () => []);
  // @ts-expect-error an unknown tag
  r.with([{ tag: P.union('push', 'lable') }], () => []);
  // @ts-expect-error an unknown tag
  r.with([{ tag: P.not('lable') }], () => []);
  // @ts-expect-error the value of another tag
  r.with([{ tag: 'push', value: 'one' }], () => []);
  // @ts-expect-error an empty run
  r.with([], () => []);
  // @ts-expect-error the value of another tag
  r.with(['push'], () => ({ tag: 'jump', value: 1 }));
  // @ts-expect-error null is not []
  r.with(['push'], () => null);
  // @ts-expect-error nothing awaits it
  r.with(['push'], async () => []);
  // @ts-expect-error the run has one entry
  r.with(['push'], ([, second]) => second);
  // @ts-expect-error an entry has no neighbour
  r.with(['push'], ([one]) => one.next ?? []);
  // @ts-expect-error no builder comes back
  code.rewrite(() => {});
  expectTypeOf<ReadonlyChain<V>>().not.toHaveProperty('rewrite');
});
