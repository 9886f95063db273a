import { expect, test } from 'vitest';
import { Chain, kind, KindError } from '../../src/index.js';
import { thrownBy } from '../support/helpers.js';

const point = kind.record({ x: kind.int, label: kind.optional(kind.string) });

test('an error holds the tag, the path, and what was expected and received', () => {
  const chain = new Chain({ shape: kind.record({ points: kind.list(point) }) });
  const points = [1, 'two'].map((x) => ({ x, label: null }));
  const error = thrownBy(() => chain.append('shape', { points }));
  expect(error).toBeInstanceOf(KindError);
  expect(error).toMatchObject({ code: 'KIND', tag: 'shape', path: ['points', 1, 'x'] });
  expect(error.received).toBe('"two"');
  expect(error.message).toBe(
    `field "points.1.x" of "shape": expected ${error.expected}, got "two".`,
  );
});

test('a message stays short for a huge or circular value', () => {
  const circle = { text: 'x'.repeat(1e6) };
  circle.self = circle;
  for (const value of [
    circle,
    circle.text,
    Array(1e6).fill(circle),
    Object.create(null),
    Symbol(),
  ]) {
    expect(thrownBy(() => kind.int.encode(value)).message.length).toBeLessThan(130);
  }
});

test('a list has no holes, and a record is not an array', () => {
  expect(kind.list(kind.int).is(Array(2))).toBe(false);
  expect(kind.record({ length: kind.int }).is([])).toBe(false);
});

test('a record with more than its fields is held, but refused when written or read', () => {
  const wide = { x: 1, label: null, y: 2 };
  const instance = new (class Point {
    x = 1;
    label = null;
  })();
  expect([wide, instance].map(point.is)).toEqual([true, true]);
  expect(() => point.encode(wide)).toThrow(/field "y".*extra: 'drop'.*extra: 'refuse'/);
  expect(() => point.encode(instance)).toThrow(/a plain object.*extra: 'drop'/);
  expect(() => point.decode(wide)).toThrow(/field "y"/);
});

test('JSON may leave out an optional field, and no other', () => {
  expect(point.decode({ x: 1 })).toEqual({ x: 1, label: null });
  expect(() => point.decode({ label: 'a' })).toThrow(/field "x"/);
});

test('empty text is null, so an optional empty string is refused as text but not as JSON', () => {
  const maybe = kind.optional(kind.string);
  expect(maybe.parse('')).toBeNull();
  expect(() => maybe.format('')).toThrow(/reads as null/);
  expect(maybe.encode('')).toBe('');
});

test('__proto__ and constructor are ordinary field names', () => {
  const odd = kind.record({ ['__proto__']: point, constructor: kind.optional(kind.int) });
  const value = odd.parse('{"__proto__":{"x":1}}');
  expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
  expect(odd.format(value)).toBe('{"__proto__":{"x":1,"label":null},"constructor":null}');
});

test('a value that was changed after it went in is refused when written', () => {
  const value = { x: 1, label: null };
  const chain = new Chain({ point }).add(value);
  value.x = 0.5;
  expect(() => chain.toJSON()).toThrow(/field "x" of "point"/);
});

test.each([
  () => kind.list(kind.list),
  () => kind.optional(Number),
  () => kind.record({ a: 'int' }),
  () => kind.record([kind.int]),
  () => kind.oneOf(['A', 'B']),
  () => kind.oneOf(),
  () => kind.oneOf(NaN),
  () => kind.record({}, { extra: 'keep' }),
  () => kind.pattern(1, { parse: 1 }),
  () => kind.custom({ is: Boolean, encode: 'json' }),
  () => kind.custom({}),
  () => kind.schema({}),
  () => kind.instanceOf('Date'),
  () => new Chain({ a: { ...kind.int, is: () => false } }),
  () => new Chain(),
])('%s is refused at once', (make) => {
  expect(thrownBy(make).code).toBe('USAGE');
});
