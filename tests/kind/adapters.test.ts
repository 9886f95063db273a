import { type } from 'arktype';
import { P } from 'ts-pattern';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { Chain, kind } from '../../src/index.js';
import { thrownBy } from '../support/helpers.js';

describe.each([
  ['Zod', z.object({ name: z.string().trim(), ages: z.array(z.number()) })],
  ['Valibot', v.object({ name: v.pipe(v.string(), v.trim()), ages: v.array(v.number()) })],
  ['ArkType', type({ name: 'string.trim', ages: 'number[]' })],
])('a %s schema', (_, schema) => {
  const kinds = {
    user: kind.schema(schema),
    team: kind.record({ all: kind.list(kind.schema(schema)) }),
  };

  test('stores its output, also deep inside, and leaves the input alone', () => {
    const given = { name: ' Ada ', ages: [36] };
    const chain = new Chain(kinds).add(given, { all: [given] });
    const user = { name: 'Ada', ages: [36] };
    expect(chain.toJSON().map(({ value }) => value)).toEqual([user, { all: [user] }]);
    expect(given.name).toBe(' Ada ');
    expect([given, user].map(kinds.user.is)).toEqual([false, true]);
  });

  test('gives the path of a failure', () => {
    const error = thrownBy(() => new Chain(kinds).append('user', { name: 'A', ages: [1, '2'] }));
    expect(error).toMatchObject({ tag: 'user', path: ['ages', 1], received: '"2"' });
  });

  test('is refused as a pattern, and as a kind of its own', () => {
    expect(() => kind.pattern(schema)).toThrow(/kind\.schema/);
    expect(() => new Chain({ schema })).toThrow(/kind\.schema/);
  });
});

test.each([
  z.string().refine(async () => true),
  z.string().refine(() => JSON.parse('{')),
  v.pipeAsync(v.string()),
])('a schema that answers with a promise throws, and add does not move on', (schema) => {
  const chain = new Chain({ slow: kind.schema(schema), string: kind.string });
  expect(() => chain.add('a')).toThrow(/asynchronous/);
});

test('a schema that changes a value each time cannot write it', () => {
  const chain = new Chain({ n: kind.schema(z.number().transform((n) => n + 1)) }).add(1);
  expect(() => chain.toJSON()).toThrow(/round-trips/);
});

test('oneOf reads its strings and numbers from text', () => {
  const choice = kind.oneOf('A', '07', 30);
  expect(['A', '07', '030'].map(choice.parse)).toEqual(['A', '07', 30]);
  expect(() => choice.parse('7')).toThrow('one of "A", "07", 30');
});

test('plain JSON needs no conversions', () => {
  const sized = kind.pattern({ size: P.number.gt(0) });
  expect(sized.parse(sized.format({ size: 2 }))).toEqual({ size: 2 });
  expect(sized.is({ size: 0 })).toBe(false);
  expect(kind.pattern(P.boolean).parse('TRUE')).toBe(true);
});

test.each([NaN, -0, undefined, 1n, new Date(0), new Map([[1, 2]]), { a: undefined }, [() => 1]])(
  'without conversions, %o is refused when written',
  (value) => {
    expect(() => kind.pattern(P._).encode(value)).toThrow(/supply encode and decode/);
    expect(() => kind.pattern(P.not(P.number)).format(value)).toThrow(/expected/);
  },
);

test('a number whose text would be read as a string is refused', () => {
  expect(() => kind.pattern(P.union(P.string, P.number)).format(5)).toThrow(/parse and format/);
});

test('conversions carry an instance, and subclasses are accepted', () => {
  const url = kind.instanceOf(URL, { encode: String, decode: (json) => new URL(json) });
  expect(url.parse(url.format(new URL('https://example.org/a'))).pathname).toBe('/a');
  expect(url.is(new (class extends URL {})('https://example.org'))).toBe(true);
  expect(thrownBy(() => url.decode('no')).cause).toBeInstanceOf(TypeError);
});

test('an instance with only private state can be written', () => {
  class Cents {
    #cents;
    constructor(cents) {
      this.#cents = cents;
    }
    get cents() {
      return this.#cents;
    }
  }
  const money = kind.instanceOf(Cents, { encode: (m) => m.cents, decode: (n) => new Cents(n) });
  expect(money.encode(new Cents(5))).toBe(5);
});

test('conversions that lose something, or return a wrong value, are caught', () => {
  const rounded = kind.custom({ is: kind.float.is, format: (n) => n.toFixed(1), parse: Number });
  expect(rounded.format(1.5)).toBe('1.5');
  expect(() => rounded.format(1.25)).toThrow(/round-trips/);
  expect(() => kind.custom({ is: kind.int.is, parse: (text) => text }).parse('1')).toThrow(
    /got "1"/,
  );
});

test.each([
  [z.object({ n: kind.int }), { n: 1 }],
  [z.lazy(() => z.array(z.object({ n: kind.list(kind.int) }))), [{ n: [] }]],
  [z.union([z.string(), kind.int]), 1],
  [v.object({ n: kind.int }), { n: 1 }],
])('a kind inside a schema is named as the mistake (row %#)', (schema, value) => {
  const { message } = thrownBy(() => new Chain({ it: kind.schema(schema) }).append('it', value));
  expect(message).toContain('A kind cannot be a part of a schema');
});

test('a schema that only calls a kind, or takes one as ArkType does, keeps its own error', () => {
  const fail = () => {
    throw new RangeError('mine');
  };
  const chain = new Chain({
    ark: kind.schema(type({ n: kind.int }).narrow(fail)),
    zod: kind.schema(
      z
        .number()
        .refine(kind.int.is)
        .refine(async () => true),
    ),
  });
  expect(() => chain.append('ark', { n: 1 })).toThrow('mine');
  expect(() => chain.append('zod', 1)).toThrow('asynchronous');
});
