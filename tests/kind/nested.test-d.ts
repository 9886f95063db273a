import { type } from 'arktype';
import * as v from 'valibot';
import { expectTypeOf, test } from 'vitest';
import { z } from 'zod';
import { Chain, kind, kindsOf } from '../../src/index.js';
import type { Entry, Infer, InferKind, Kind, Kinds } from '../../src/index.js';

interface Inline {
  text: string;
  bold: Chain<Inline>;
  link: { href: string; children: Chain<Inline> };
}

test('kinds may hold themselves', () => {
  const children = kind.chain(() => inline);
  const inline: Kinds<Inline> = {
    text: kind.string,
    bold: kind.chain(() => inline, { tagField: 'type' }),
    link: kind.record({ href: kind.string, children }),
  };
  expectTypeOf(children).toEqualTypeOf<Kind<Chain<Inline>>>();
  expectTypeOf(kind.entry(() => inline)).toEqualTypeOf<Kind<Entry<Inline>>>();
  expectTypeOf(kind.withDefault(children, [])).toEqualTypeOf<Kind<Chain<Inline>>>();
  // @ts-expect-error only a chain has this default
  kind.withDefault(kind.int, []);
  // @ts-expect-error a chain of other values
  new Chain(inline).append('bold', Chain.of(1));
  // @ts-expect-error the kinds come from a function
  kind.chain(inline);
});

test('kinds that do not hold themselves need no annotation', () => {
  const scalars = { n: kind.int, s: kind.string };
  const cells = kind.list(kind.entry(() => scalars));
  const [cell] = cells.parse('');
  if (cell?.tag === 'n') expectTypeOf(cell.value).toEqualTypeOf<number>();
  expectTypeOf<InferKind<typeof cells>>().toEqualTypeOf<Entry<{ n: number; s: string }>[]>();
  expectTypeOf(kind.chain(() => scalars).parse('')).toEqualTypeOf<Chain<Infer<typeof scalars>>>();
});

interface Events {
  add: { type: 'add'; n: number };
  remove: { type: 'remove'; n: number };
  clear: { type: 'clear' };
}

const Zod = z.discriminatedUnion('type', [
  z.object({ type: z.enum(['add', 'remove']), n: z.number() }),
  z.object({ type: z.literal('clear') }),
]);

test('kindsOf gives each tag its member, narrowed to that tag', () => {
  const Valibot = v.variant('type', [
    v.object({ type: v.picklist(['add', 'remove']), n: v.number() }),
    v.object({ type: v.literal('clear') }),
  ]);
  const Ark = type({ type: "'add' | 'remove'", n: 'number' }).or({ type: "'clear'" });
  const zod = kindsOf(Zod, 'type', ['clear', 'add', 'remove']);
  const valibot = kindsOf(Valibot, 'type', ['add', 'remove', 'clear']);
  const ark = kindsOf(Ark, 'type', ['add', 'remove', 'clear']);
  expectTypeOf<Infer<typeof zod>>().toEqualTypeOf<Events>();
  expectTypeOf(new Chain(valibot)).toEqualTypeOf<Chain<Events>>();
  expectTypeOf(new Chain(ark)).toEqualTypeOf<Chain<Events>>();

  const events: z.infer<typeof Zod>[] = [];
  new Chain(zod).add(...events);
  // @ts-expect-error the value of another tag
  new Chain(zod).append('add', { type: 'remove', n: 1 });
});

test('kindsOf refuses a list or a key that does not fit the union', () => {
  // @ts-expect-error clear is missing
  kindsOf(Zod, 'type', ['add', 'remove']);
  // @ts-expect-error no such tag
  kindsOf(Zod, 'type', ['add', 'remove', 'clear', 'other']);
  // @ts-expect-error not every member has it
  kindsOf(Zod, 'n', [1]);
  // @ts-expect-error any text is no list of tags
  kindsOf(z.object({ type: z.string() }), 'type', ['a']);
  // @ts-expect-error its output is not its input
  kindsOf(z.object({ type: z.literal('a'), n: z.string().transform(Number) }), 'type', ['a']);
});
