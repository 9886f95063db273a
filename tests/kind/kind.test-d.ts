import { type } from 'arktype';
import { P } from 'ts-pattern';
import * as v from 'valibot';
import { expectTypeOf, test } from 'vitest';
import { z } from 'zod';
import { Chain, kind, matcher, type Infer, type Kind } from '../../src/index.js';

test('composites and adapters give their value types', () => {
  expectTypeOf(kind.oneOf('A', 7)).toEqualTypeOf<Kind<'A' | 7>>();
  expectTypeOf(kind.list(kind.optional(kind.date))).toEqualTypeOf<Kind<(Date | null)[]>>();
  expectTypeOf(
    kind.record({ a: kind.record({ b: kind.bigint }) }).parse('').a.b,
  ).toEqualTypeOf<bigint>();
  expectTypeOf(kind.pattern({ size: P.number }).parse('').size).toEqualTypeOf<number>();
  expectTypeOf(kind.instanceOf(URL, { format: (url) => url.href })).toEqualTypeOf<Kind<URL>>();
  expectTypeOf(kind.custom({ is: (x) => typeof x === 'symbol' })).toEqualTypeOf<Kind<symbol>>();
});

test('a schema gives its output type', () => {
  expectTypeOf(kind.schema(z.object({ n: z.number().default(1) }))).toEqualTypeOf<
    Kind<{ n: number }>
  >();
  expectTypeOf(kind.schema(v.array(v.string()))).toEqualTypeOf<Kind<string[]>>();
  expectTypeOf(kind.schema(type({ n: 'number' }))).toEqualTypeOf<Kind<{ n: number }>>();
});

test('a schema whose output is not its input does not compile', () => {
  // @ts-expect-error string to number
  kind.schema(z.string().transform(Number));
  // @ts-expect-error string to number
  kind.schema(v.pipe(v.string(), v.transform(Number)));
  // @ts-expect-error string to number
  kind.schema(type('string.numeric.parse'));
});

test('a tag of digits is a string', () => {
  expectTypeOf(new Chain({ '100': kind.int }).head?.tag).toEqualTypeOf<'100' | undefined>();
  const kinds = { 100: kind.int, other: kind.string };
  const chain: Chain<Infer<typeof kinds>> = new Chain(kinds);
  expectTypeOf(chain.head?.tag).toEqualTypeOf<'100' | 'other' | undefined>();
  expectTypeOf(new Chain(kinds).head?.tag).toEqualTypeOf<'100' | 'other' | undefined>();
  matcher(kinds, (m) => m.with({ tag: '100' }, () => 1).with({ tag: 'other' }, () => 2));
  // @ts-expect-error at run time it is not the number
  new Chain(kinds).append(100, 1);
});

test('record may be the callback of map', () => {
  expectTypeOf([{ a: kind.int }].map(kind.record)).toEqualTypeOf<Kind<{ a: number }>[]>();
});

test('a codec holds the output of its schema, and gives back the input', () => {
  const Length = z.string().transform((text) => text.length);
  expectTypeOf(kind.codec(Length, (length) => 'x'.repeat(length))).toEqualTypeOf<Kind<number>>();
  const Flag = z.codec(z.int(), z.boolean(), { decode: Boolean, encode: Number });
  expectTypeOf(kind.codec(Flag, Flag.encode)).toEqualTypeOf<Kind<boolean>>();
  // @ts-expect-error this is no input of the schema
  kind.codec(Length, (length) => length);
});

test('epoch holds a date, and missing texts add nothing but null', () => {
  expectTypeOf(kind.optional(kind.epoch('s'), { missing: ['--'] })).toEqualTypeOf<
    Kind<Date | null>
  >();
  // @ts-expect-error there is no such unit
  kind.epoch('ns');
});

test("a kind's Standard Schema gives its type", () => {
  const result = kind.list(kind.date)['~standard'].validate([]);
  if (!result.issues) expectTypeOf(result.value).toEqualTypeOf<Date[]>();
  expectTypeOf(kind.schema(kind.int)).toEqualTypeOf<Kind<number>>();
});

test('a default has the type of its kind, and a mark for a missing value may be a number', () => {
  expectTypeOf(kind.withDefault(kind.oneOf('a', 'b'), 'a')).toEqualTypeOf<Kind<'a' | 'b'>>();
  // @ts-expect-error the default is not one of the choices
  kind.withDefault(kind.oneOf('a', 'b'), 'c');
  // @ts-expect-error append still needs the field
  new Chain({ up: kind.record({ count: kind.withDefault(kind.int, 0) }) }).append('up', {});
  const level = kind.optional(kind.float, { missing: [-127, 'n/a'] });
  expectTypeOf(level).toEqualTypeOf<Kind<number | null>>();
});
