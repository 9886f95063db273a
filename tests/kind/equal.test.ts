import { expect, test } from 'vitest';
import { equal } from '../../src/kind/equal.js';

const makers = [
  () => NaN,
  () => 0,
  () => -0,
  () => null,
  () => [],
  () => ({}),
  () => ({ a: undefined }),
  () => ({ b: undefined }),
  () => [1],
  () => ({ 0: 1 }),
  () => Uint8Array.of(1),
  () => Uint8Array.of(1).buffer,
  () => Uint8Array.of(2).buffer,
  () => new DataView(Uint8Array.of(1).buffer),
  () => new DataView(Uint8Array.of(2).buffer),
  () => new Date(1),
  () => new Date(2),
  () => new Set([1]),
  () => new Map([[1, { a: 1 }]]),
  () => new Map([[1, { a: 2 }]]),
  () => /a/,
  () => /b/,
  () => new URL('https://example.org/a'),
  () => new URL('https://example.org/b'),
];

test('each value equals a fresh copy of itself and nothing else', () => {
  for (const a of makers) expect(makers.filter((b) => equal(a(), b()))).toEqual([a]);
});

test('the order of fields does not matter, nor whether bytes are a Buffer', () => {
  expect(equal({ a: 1, b: Buffer.of(2) }, { b: Uint8Array.of(2), a: 1 })).toBe(true);
});

test('instances that show nothing are compared by identity', () => {
  expect(equal(new WeakMap(), new WeakMap())).toBe(false);
});

test('deep and circular values are compared', () => {
  const deep = (core) => Array.from({ length: 1e5 }).reduce((inner) => [inner], core);
  expect([equal(deep(1), deep(1)), equal(deep(1), deep(2))]).toEqual([true, false]);
  const circle = (id) => ((value) => (value.self = value))({ id });
  expect([equal(circle(1), circle(1)), equal(circle(1), circle(2))]).toEqual([true, false]);
});
