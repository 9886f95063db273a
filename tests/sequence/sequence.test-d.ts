import { expectTypeOf, test } from 'vitest';
import {
  Chain,
  Collector,
  kind,
  sequence,
  type InferSequence,
  type SequenceError,
  type TagchainError,
} from '../../src/index.js';

const kinds = {
  id: kind.string,
  int: kind.int,
  float: kind.float,
  unit: kind.string,
  900: kind.null,
};
const reading = sequence(kinds, (s) => ({
  device: 'id',
  level: s.oneOf('int', 'float'),
  units: s.many({ unit: 'unit', end: s.optional('900') }),
}));

test('a shape gives a plain object type', () => {
  type Reading = {
    device: string;
    level: { tag: 'int'; value: number } | { tag: 'float'; value: number };
    units: { unit: string; end: null }[];
  };
  expectTypeOf<InferSequence<typeof reading>>().toEqualTypeOf<Reading>();
  expectTypeOf([...reading.each(new Chain(kinds))]).toEqualTypeOf<Reading[]>();
  expectTypeOf(reading.stream(new Collector(kinds).packets())).toEqualTypeOf<
    AsyncIterableIterator<Reading>
  >();
  const event = sequence(kinds, (s) => s.oneOf({ reading, 7: 'unit' }));
  expectTypeOf(event.parse([])).toEqualTypeOf<
    { tag: 'reading'; value: Reading } | { tag: '7'; value: string }
  >();
  reading.each([], { within: event, ignore: ['900'] });
});

test('a sequence over fewer kinds is a part of one over more, and never the other way', () => {
  const narrow = sequence({ int: kind.int }, () => ({ n: 'int' }));
  expectTypeOf(sequence(kinds, (s) => s.many(narrow)).parse([])).toEqualTypeOf<{ n: number }[]>();
  // @ts-expect-error it names other tags
  sequence({ int: kind.int }, () => reading);
});

test('mistakes do not compile', () => {
  // @ts-expect-error a misspelt tag
  sequence(kinds, (s) => ({ unit: s.optional('uint') }));
  // @ts-expect-error a misspelt tag
  reading.parse([], { ignore: ['uint'] });
  // @ts-expect-error fields are missing
  reading.toChain({ device: 'a' });
});

test('a SequenceError adds no code, and byTag has every tag', () => {
  expectTypeOf<SequenceError['code']>().toEqualTypeOf<TagchainError['code']>();
  expectTypeOf(new Chain(kinds).select('id', 'int').byTag()).toEqualTypeOf<{
    id: string[];
    int: number[];
  }>();
});

test('anyOrder gives the object that its fields would give in order', () => {
  const block = sequence(kinds, (s) =>
    s.anyOrder({ id: 'id', n: s.optional('int'), units: s.many('unit') }),
  );
  expectTypeOf(block.parse([])).toEqualTypeOf<{ id: string; n: number | null; units: string[] }>();
  // @ts-expect-error there is no such tag
  sequence(kinds, (s) => s.anyOrder({ id: 'name' }));
});

test('by sees only the nodes that are not ignored, and must give a key', () => {
  reading.each([], { ignore: ['900'], by: ({ value }) => value });
  // @ts-expect-error null is no key
  reading.each([], { by: ({ value }) => value });
  // @ts-expect-error only a stream waits
  reading.each([], { idleMs: 1 });
});

test('anyOrder has the same type where a repeat replaces', () => {
  const parts = { a: kind.int, b: kind.string };
  const group = sequence(parts, (s) => s.anyOrder({ a: 'a', b: 'b' }, { repeats: 'replace' }));
  expectTypeOf(group.parse([])).toEqualTypeOf<{ a: number; b: string }>();
  // @ts-expect-error there is no such choice
  sequence(parts, (s) => s.anyOrder({ a: 'a' }, { repeats: 'keep' }));
});
