import type { Identifier, Literal, Node, VariableDeclaration } from 'estree';
import type { RootContent, Text } from 'mdast';
import { P } from 'ts-pattern';
import { describe, expectTypeOf, test } from 'vitest';
import { Chain, kind, rewrite } from '../../src/index.js';
import type { ArrayRules, Entry, Infer, RewriteRules } from '../../src/index.js';

describe('on a chain', () => {
  const kinds = { item: kind.int, text: kind.string, list: kind.list(kind.int) };
  type V = Infer<typeof kinds>;
  type Of<T extends keyof V> = { readonly tag: T; readonly value: V[T] };
  const chain = new Chain(kinds);

  test('a many is one array, which is not empty if min is a literal above 0', () => {
    const some = (min: number) =>
      chain.rewrite((r) =>
        r.with(
          [r.many('item', { min: 2 }), r.many('text', { min: 0 }), r.many('list', { min }), 'item'],
          ([items, texts, lists, last]) => {
            expectTypeOf(items).toEqualTypeOf<[Of<'item'>, ...Of<'item'>[]]>();
            expectTypeOf(texts).toEqualTypeOf<Of<'text'>[]>();
            expectTypeOf(lists).toEqualTypeOf<Of<'list'>[]>();
            expectTypeOf(last).toEqualTypeOf<Of<'item'>>();
            return items;
          },
        ),
      );
    expectTypeOf(some).returns.toEqualTypeOf<Chain<V>>();
  });

  test('patterns narrow inside many and while', () => {
    chain.rewrite((r) =>
      r.with(
        [
          r.many(
            { tag: P.not('list') },
            {
              min: 1,
              while: (a, b) => expectTypeOf([a, b]).toEqualTypeOf<(Of<'item'> | Of<'text'>)[]>(),
            },
          ),
          r.many({ tag: 'list', value: P.when((all) => all.length > 1) }, { min: 1 }),
        ],
        ([[first], [list]]) => {
          expectTypeOf(first.tag).toEqualTypeOf<'item' | 'text'>();
          expectTypeOf(list.value).toEqualTypeOf<number[]>();
          return [];
        },
      ),
    );
  });

  test('an edge has no element in the tuple', () => {
    chain.rewrite((r) =>
      r
        .with([r.start, 'item'], (run) => (expectTypeOf(run).toEqualTypeOf<[Of<'item'>]>(), []))
        .with(
          [r.start, 'text', r.end],
          (run) => (expectTypeOf(run).toEqualTypeOf<[Of<'text'>]>(), []),
        ),
    );
  });

  test('a handler can be shared with chains that have more tags', () => {
    const joinText = (run: { value: string }[]): Entry<{ text: string }> => ({
      tag: 'text',
      value: run.map(({ value }) => value).join(''),
    });
    const tidy = (r: RewriteRules<{ text: string; pause: number }>) =>
      r.with(['text', 'text'], joinText).with(['pause', r.end], () => []);
    new Chain({ text: kind.string, pause: kind.int }).rewrite(tidy);
    chain.rewrite((r) => r.with([r.many('text', { min: 2 })], ([texts]) => joinText(texts)));
    // @ts-expect-error its { tag: P._ } would get tags that it does not know
    chain.rewrite((r: RewriteRules<{ text: string }>) => r.with(['text', 'text'], joinText));
  });

  test('mistakes do not compile', () => {
    chain.rewrite((r) => {
      // @ts-expect-error an unknown tag
      r.many('itme', { min: 1 });
      // @ts-expect-error an unknown tag
      r.many({ tag: P.not('itme') }, { min: 1 });
      // @ts-expect-error an unknown tag
      r.many({ tag: P.union('text', 'itme') }, { min: 1 });
      // @ts-expect-error a bare pattern
      r.many(P._, { min: 1 });
      // @ts-expect-error a selection
      r.many({ tag: 'item', value: P.select() }, { min: 1 });
      // @ts-expect-error another key
      r.many({ tag: 'item', next: null }, { min: 1 });
      // @ts-expect-error min is required
      r.many('item', {});
      // @ts-expect-error an edge inside
      r.many(r.end, { min: 1 });
      // @ts-expect-error a many inside
      r.many(r.many('item', { min: 1 }), { min: 1 });
      // @ts-expect-error a number has no length
      r.many('item', { min: 1, while: (a) => a.value.length });
      // @ts-expect-error an edge in the wrong place
      r.with(['item', r.start], () => []);
      // @ts-expect-error an edge in the wrong place
      r.with([r.end, 'item'], () => []);
      // @ts-expect-error the edge has no element
      r.with(['item', r.end], ([, edge]) => edge);
      // @ts-expect-error an unknown tag beside a many
      r.with([r.many('item', { min: 1 }), { tag: P.not('itme') }], () => []);
      return r;
    });
  });
});

describe('on an array', () => {
  test('a step narrows a union, also one as large as that of ESTree', () => {
    const tidy = (nodes: RootContent[]) =>
      rewrite(nodes, (r) =>
        r
          .with([{ type: 'text', value: '' }], () => [])
          .with([{ type: 'text' }, { type: 'text' }], ([a, b]) => {
            expectTypeOf(a).toExtend<Text>();
            return { ...a, value: a.value + b.value };
          }),
      );
    expectTypeOf(tidy).returns.toEqualTypeOf<RootContent[]>();

    const merged = (body: readonly Node[]) =>
      rewrite(body, (r) =>
        r
          .with(
            [
              r.many(
                { type: 'VariableDeclaration' },
                { min: 2, while: (a, b) => a.kind === b.kind },
              ),
            ],
            ([all]) => {
              expectTypeOf(all[0]).toExtend<VariableDeclaration>();
              return { ...all[0], declarations: all.flatMap((one) => one.declarations) };
            },
          )
          .with(
            [
              { type: 'ReturnStatement' },
              r.many({ type: P.not('FunctionDeclaration') }, { min: 1 }),
            ],
            ([last]) => last,
          )
          .with([{ type: P.union('Identifier', 'Literal') }, r.end], ([one]) => {
            expectTypeOf(one).toExtend<Identifier | Literal>();
            return [];
          })
          .with([{ type: 'ExpressionStatement', expression: { type: 'Identifier' } }], ([one]) =>
            one.expression.name === '' ? [] : one.expression,
          ),
      );
    expectTypeOf(merged).returns.toEqualTypeOf<Node[]>();
  });

  test('a step may be a literal, a tuple or a P.…', () => {
    const items: (string | number)[] = [];
    rewrite(items, (r) =>
      r.with(
        ['(', r.many(P.number, { min: 0 }), P.when((item) => item !== 0)],
        ([open, all, other]) => {
          expectTypeOf(open).toEqualTypeOf<'('>();
          expectTypeOf(all).toEqualTypeOf<number[]>();
          expectTypeOf(other).toEqualTypeOf<string | number>();
          return 'text';
        },
      ),
    );
    const diffs: [op: -1 | 0 | 1, text: string][] = [];
    rewrite(diffs, (r) =>
      r.with(
        [
          [0, P._],
          [0, P._],
        ],
        ([a, b]) => [[0, a[1] + b[1]]],
      ),
    );
    const same = [0, P._] as const;
    // @ts-expect-error the item would be spread
    rewrite(diffs, (r) => r.with([same, same], ([a]) => a));
    const rows: string[][] = [];
    // @ts-expect-error the item would be spread
    rewrite(rows, (r) => r.with([P._, P._], ([a]) => a));
    expectTypeOf(rewrite('text', (r) => r.with(['t'], () => 'T'))).toEqualTypeOf<string[]>();
  });

  test('classes, null and tests of your own narrow as in ts-pattern', () => {
    const items: (Date | string | null)[] = [];
    rewrite(items, (r) =>
      r.with([P.nullish, P.nonNullable, r.many(P.instanceOf(Date), { min: 0 })], (run) => {
        expectTypeOf(run).toEqualTypeOf<[null, Date | string, Date[]]>();
        return [];
      }),
    );
    const isLong = (pattern: P.Pattern<string>) =>
      rewrite(['a'], (r) =>
        r
          .with([P.when((text) => text.endsWith('-')), P.string], ([a, b]) => a + b)
          .with(
            [
              r.many(
                P.when((text) => text.length > 1),
                { min: 1 },
              ),
              P.not('b'),
            ],
            ([all]) => all.join(),
          )
          .with([pattern, r.many(pattern, { min: 0 })], ([one, all]) => [one.trim(), ...all]),
      );
    expectTypeOf(isLong).returns.toEqualTypeOf<string[]>();
    const blank: P.Pattern<string> = P.union('', ' ');
    rewrite(['a'], (r) => r.with([blank, r.many(blank, { min: 0 })], () => []));
    const signs: ('+' | '-')[] = [];
    // @ts-expect-error an unknown item
    rewrite(signs, (r) => r.with([P.not('*')], () => []));
    // @ts-expect-error an unknown item
    rewrite(signs, (r) => r.with([P.union('+', '*')], () => []));
  });

  test('rules can be generic in the item', () => {
    const dropRepeats = <T>(r: ArrayRules<T>) =>
      r.with([r.many(P._, { min: 2, while: Object.is })], ([[first]]) => [first]);
    const unique = <T>(items: T[], keyOf: (item: T) => string) =>
      rewrite(items, (r) =>
        r
          .with(
            [P._, P._],
            ([a, b]) => keyOf(a) === keyOf(b),
            ([a]) => [a],
          )
          .with(
            [r.start, r.many(P._, { min: 9, while: (a, b) => keyOf(a) < keyOf(b) }), r.end],
            ([all]) => all.slice(1),
          ),
      );
    const byId = <T extends { id: number }>(r: ArrayRules<T>) =>
      r.with(
        [P._, P._],
        ([a, b]) => a.id > b.id,
        ([a, b]) => [b, a],
      );
    expectTypeOf(rewrite([1, 1], dropRepeats)).toEqualTypeOf<number[]>();
    expectTypeOf(rewrite([{ id: 1, on: true }], (r) => byId(dropRepeats(r)))).toEqualTypeOf<
      { id: number; on: boolean }[]
    >();
    expectTypeOf(unique([new Date()], String)).toEqualTypeOf<Date[]>();
  });

  test('mistakes do not compile', () => {
    const nodes: (RootContent | null)[] = [];
    rewrite(nodes, (r) => {
      // @ts-expect-error an unknown type
      r.with([{ type: 'txet' }], () => []);
      // @ts-expect-error an unknown type
      r.many({ type: 'txet' }, { min: 1 });
      // @ts-expect-error a selection
      r.with([{ type: 'text', value: P.select() }], () => []);
      // @ts-expect-error an unknown type
      r.many({ type: P.not('txet') }, { min: 1 });
      // @ts-expect-error an unknown type
      r.with([{ type: P.not('txet') }], () => []);
      r.with([{ type: 'text', value: P.not('any text') }, { type: P.not('text') }], () => []);
      // @ts-expect-error a selection
      r.many(P.select(), { min: 1 });
      // @ts-expect-error a many inside
      r.many(r.many(P._, { min: 1 }), { min: 1 });
      // @ts-expect-error an edge inside
      r.many(r.start, { min: 1 });
      // @ts-expect-error an edge in the wrong place
      r.with([P._, r.start], () => []);
      // @ts-expect-error text has no children
      r.many({ type: 'text' }, { min: 1, while: (a) => a.children });
      // @ts-expect-error null is not [], even where it is an item
      r.with([{ type: 'text' }], () => null);
      // @ts-expect-error nothing awaits it
      r.with([{ type: 'text' }], async () => []);
      // @ts-expect-error it is no item
      r.with([{ type: 'text' }], () => ({ type: 'text' }));
      return r.with([{ type: 'break' }], () => [null]);
    });
  });
});

test('a matched instance of a class with private members can be handed back', () => {
  class Token {
    readonly #id = 0;
    constructor(readonly type: string) {}
    id = () => this.#id;
  }
  const kept = rewrite([new Token('br')], (r) =>
    r
      .with([{ type: 'br' }, { type: 'br' }], ([a]) => a)
      .with([r.many({ type: 'text' }, { min: 2 })], ([[a]]) => {
        expectTypeOf(a.type).toEqualTypeOf<'text'>();
        return a;
      }),
  );
  expectTypeOf(kept).toEqualTypeOf<Token[]>();
});

test('a step that may be a many gives an item or an array', () => {
  const isLong = Math.random() < 0.5;
  rewrite<'a' | 'b'>([], (r) =>
    r.with([isLong ? r.many('a', { min: 0 }) : 'a', 'b'], ([a]) => {
      expectTypeOf(a).toEqualTypeOf<'a' | 'a'[]>();
      return [];
    }),
  );
  type Int = { readonly tag: 'int'; readonly value: number };
  new Chain({ int: kind.int }).rewrite((r) =>
    r.with([isLong ? r.many('int', { min: 0 }) : 'int', 'int'], ([a]) => {
      expectTypeOf(a).toEqualTypeOf<Int | Int[]>();
      return [];
    }),
  );
});
