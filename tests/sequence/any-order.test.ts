import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { sequence } from '../../src/index.js';
import { thrownBy } from '../support/helpers.js';
import { entriesOf, kinds } from '../support/shapes.js';
import { runs } from '../support/mode.js';

const block = sequence(kinds, (s) => ({
  fields: s.anyOrder({ volts: 'a', amps: 'b', charge: s.optional('c'), notes: s.many('d') }),
  end: 'g',
}));

test('fields come in any order, with the items of a many among them', () => {
  const value = block.parse(entriesOf('dbdadg'));
  expect(JSON.stringify(value)).toBe(
    '{"fields":{"volts":3,"amps":1,"charge":null,"notes":[0,2,4]},"end":5}',
  );
  expect(Array.from(block.toChain(value), ({ tag }) => tag).join('')).toBe('abdddg');
});

test.each([
  ['adg', 'node 2, fields.amps: expected "b", "c" or "d", got "g".'],
  ['aa', 'node 1, fields.amps: expected "b", "c" or "d", got "a".'],
  ['bac', 'node 3, fields.notes.0: expected "d" or "g", but the input ended. Was it cut short?'],
])('%s is an error that names the field', (tags, message) => {
  expect(() => block.parse(entriesOf(tags))).toThrow(message);
});

describe("repeats: 'replace'", () => {
  const replace = { repeats: 'replace' };
  const whole = sequence(kinds, (s) => s.anyOrder({ a: 'a', b: 'b', c: 'c' }, replace));

  test('gives the groups that a plain Map gives, under each key', () => {
    const parts = fc.array(fc.tuple(fc.constantFrom(...'abc'), fc.nat(2)), { size: 'medium' });
    fc.assert(
      fc.property(parts, (sent) => {
        const entries = sent.map(([tag, key], at) => ({ tag, value: at * 10 + key }));
        const [open, expected, lost] = [new Map(), [], []];
        for (const { tag, value } of entries) {
          const group = { ...open.get(value % 10), [tag]: value };
          open.set(value % 10, group);
          if (Object.keys(group).length === 3 && open.delete(value % 10)) expected.push(group);
        }
        const onError = (error) => lost.push(...error.entries.map(({ value }) => value));
        // Replaced nodes are not held.
        const options = { by: ({ value }) => value % 10, onError, maxNodes: 7 };
        expect([...whole.each(entries, options)]).toEqual(expected);
        expect(lost.sort()).toEqual([...open.values()].flatMap(Object.values).sort());
      }),
    );
  });

  test('replaces an optional and a choice too', () => {
    const shape = sequence(kinds, (s) =>
      s.anyOrder({ x: s.oneOf('a', 'b'), y: s.optional('c'), z: 'd' }, replace),
    );
    expect(shape.parse(entriesOf('acbcd'))).toEqual({ x: { tag: 'b', value: 2 }, y: 3, z: 4 });
  });

  test.each([
    [(s) => s.anyOrder({ x: s.many('a') }, replace), 'fields of one node, got "x"'],
    [(s) => s.anyOrder({ x: s.optional({ p: 'a', q: 'b' }) }, replace), 'fields of one node'],
    [(s) => s.anyOrder({ x: 'a' }, { repeats: 'keep' }), 'one of "replace"'],
    [
      (s) => ({ x: s.anyOrder({ a: 'a', b: s.optional('b') }, replace), y: 'a' }),
      'could belong to',
    ],
  ])('%s is refused', (build, words) => {
    expect(thrownBy(() => sequence(kinds, build))).toMatchObject({
      code: 'USAGE',
      message: expect.stringContaining(words),
    });
  });
});

test('a group is yielded as soon as every field is full', () => {
  function* source() {
    yield* entriesOf('ba');
    throw new Error('read too far');
  }
  const pair = sequence(kinds, (s) => s.anyOrder({ x: 'a', y: 'b' }));
  expect(pair.each(source()).next().value).toEqual({ x: 1, y: 0 });
});

test('a field may be any shape, and one that may be empty has its empty value', () => {
  const own = sequence(kinds, (s) =>
    s.anyOrder({
      pairs: s.many({ x: 'a', y: s.many('b') }),
      ['__proto__']: s.oneOf('c', 'd'),
      inner: s.anyOrder({ e: s.optional('e'), f: s.many('f') }),
    }),
  );
  expect(JSON.stringify([own.parse(entriesOf('abda')), own.parse(entriesOf('feca'))])).toBe(
    '[{"pairs":[{"x":0,"y":[1]},{"x":3,"y":[]}],"__proto__":{"tag":"d","value":2},"inner":{"e":null,"f":[]}},' +
      '{"pairs":[{"x":3,"y":[]}],"__proto__":{"tag":"c","value":2},"inner":{"e":1,"f":[0]}}]',
  );
});

test.each([
  [(s) => s.anyOrder({ x: 'a', y: { z: 'a' } }), /"x" or to "y.z"/],
  [(s) => ({ all: s.anyOrder({ x: s.optional('a'), y: 'b' }), end: 'a' }), /"all.x" or to "end"/],
  [(s) => s.anyOrder({ x: { p: 'a', q: s.many('b') }, y: 'b' }), /"x.q" or to "y"/],
  [(s) => s.many(s.anyOrder({ x: 'a', y: s.optional('b') })), /the next item/],
  [(s) => s.anyOrder(['a', 'b']), /anyOrder: expected an object of shapes/],
])('the shape %s is refused', (build, message) => {
  expect(thrownBy(() => sequence(kinds, build))).toMatchObject({
    code: 'USAGE',
    message: expect.stringMatching(message),
  });
});

test('it agrees with counting the tags', () => {
  const limits = fc.constantFrom('one', 'optional', [0, Infinity], [1, 2], [2, 2], [1, Infinity]);
  const rangeOf = (limit) => ({ one: [1, 1], optional: [0, 1] })[limit] ?? limit;

  /** The groups before the first fault, and whether there is one. */
  function oracle(fields, tags) {
    const groups = [];
    for (let at = 0; at < tags.length;) {
      const found = Object.fromEntries(fields.map(([tag]) => [tag, []]));
      const hasRoom = (tag) =>
        fields.some(([own, limit]) => own === tag && found[tag].length < rangeOf(limit)[1]);
      const start = at;
      while (hasRoom(tags[at])) found[tags[at]].push(at++);
      if (at === start || fields.some(([tag, limit]) => found[tag].length < rangeOf(limit)[0])) {
        return [groups, true];
      }
      groups.push(
        Object.fromEntries(
          fields.map(([tag, limit]) => [
            tag,
            Array.isArray(limit) ? found[tag] : (found[tag][0] ?? null),
          ]),
        ),
      );
    }
    return [groups, false];
  }

  const tags = fc.array(fc.constantFrom(...'aaabbbccd'), { maxLength: 9 });
  fc.assert(
    fc.property(fc.array(limits, { minLength: 2, maxLength: 3 }), tags, (chosen, input) => {
      const fields = chosen.map((limit, at) => ['abc'[at], limit]);
      const shapeOf = (s, tag, limit) =>
        limit === 'one'
          ? tag
          : limit === 'optional'
            ? s.optional(tag)
            : s.many(tag, { min: limit[0], max: limit[1] });
      const own = sequence(kinds, (s) =>
        s.anyOrder(Object.fromEntries(fields.map(([tag, limit]) => [tag, shapeOf(s, tag, limit)]))),
      );
      const groups = [];
      let failed = false;
      try {
        for (const group of own.each(entriesOf(input))) groups.push(group);
      } catch (error) {
        failed = error.name === 'SequenceError';
      }
      expect([groups, failed]).toEqual(oracle(fields, input));
      for (const group of groups) expect(own.parse(own.toChain(group))).toEqual(group);
    }),
    { numRuns: runs(3000) },
  );
});

test('a sequence that may be empty is a field of anyOrder like any other', () => {
  const inner = sequence(kinds, (s) => ({ all: s.many('b') }));
  const shape = sequence(kinds, (s) => s.anyOrder({ a: 'a', inner }));
  expect(shape.parse([{ tag: 'a', value: 1 }])).toEqual({ a: 1, inner: { all: [] } });
});
