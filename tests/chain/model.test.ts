import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Chain, kind, KindError } from '../../src/index.js';

const kinds = { int: kind.int, string: kind.string, null: kind.null };
const entry = fc.oneof(
  fc.nat(3).map((value) => ({ tag: 'int', value })),
  fc.constantFrom('', 'a').map((value) => ({ tag: 'string', value })),
  fc.constant({ tag: 'null', value: null }),
);
const byTag = (a, b) => a.tag.localeCompare(b.tag);
const same = (a) => (b) => a.tag === b.tag && a.value === b.value;

/** A callback that gives `result` and throws on its call number `n`. */
const failsAt = (n, result) => () => {
  if (n-- === 0) throw new RangeError('halfway');
  return result;
};

// Each does the same to the chain and to a plain array.
const operations = {
  append(chain, model, { one }) {
    chain.append(one.tag, one.value);
    model.push(one);
  },
  prepend(chain, model, { one }) {
    chain.prepend(one.tag, one.value);
    model.unshift(one);
  },
  add(chain, model, { some }) {
    chain.add(...some.map(({ value }) => value));
    model.push(...some);
  },
  addBad(chain, _, { one }) {
    expect(() => chain.add(one.value, 0.5)).toThrow(KindError);
  },
  shift(chain, model) {
    const node = chain.shift();
    expect(node).toEqual(model.shift());
    expect(node?.next ?? null).toBeNull();
  },
  clear(chain, model) {
    chain.clear();
    model.length = 0;
  },
  appendChain(chain, model, { some, n }) {
    const other = Chain.from(n % 2 ? kinds : { ...kinds, int: kind.float }, some);
    chain.appendChain(other);
    model.push(...some);
    expect([other.size, other.head, other.tail]).toEqual([0, null, null]);
    other.add(99);
  },
  appendSelf(chain) {
    expect(() => chain.appendChain(chain)).toThrow(/clone/);
  },
  take(chain, model, { n }) {
    check(chain.take(n), model.splice(0, n));
  },
  remove(chain, model, { one }) {
    const index = model.findIndex(same(one));
    expect(chain.includes(one.tag, one.value)).toBe(index >= 0);
    expect(chain.remove(one.tag, one.value)).toBe(index >= 0);
    if (index >= 0) model.splice(index, 1);
  },
  removeWhere(chain, model, { one }) {
    const kept = model.filter(({ tag }) => tag !== one.tag);
    expect(chain.removeWhere(({ tag }) => tag === one.tag)).toBe(model.length - kept.length);
    model.splice(0, Infinity, ...kept);
  },
  reverse(chain, model) {
    chain.reverse();
    model.reverse();
  },
  sort(chain, model) {
    chain.sort(byTag);
    model.sort(byTag);
  },
  update(chain, model) {
    chain.update({ int: (n) => (n + 1) % 4 });
    model.forEach(
      ({ tag, value }, at) => tag === 'int' && (model[at] = { tag, value: (value + 1) % 4 }),
    );
  },
  throwHalfway(chain, model) {
    if (model.length < 3) return;
    const each = failsAt(2, null);
    const handlers = { int: () => each() ?? 9, string: () => each() ?? 'z', null: each };
    expect(() => chain.update(handlers)).toThrow('halfway');
    expect(() => chain.removeWhere(failsAt(2, true))).toThrow('halfway');
    expect(() => chain.sort(failsAt(1, -1))).toThrow('halfway');
  },
  cursor(chain, model, { moves, one }) {
    const cursor = chain.cursor();
    let passed = 0;
    let on = false;
    for (const move of moves) {
      if (move === 'next') {
        expect(cursor.next()).toEqual(model[passed] ?? null);
        if ((on = passed < model.length)) passed++;
      } else if (move === 'insertAfter') {
        cursor.insertAfter(one.tag, one.value);
        model.splice(passed, 0, one);
      } else if (!on) {
        expect(() => cursor[move](one.tag, one.value)).toThrow(/next\(\)/);
      } else if (move === 'replace') {
        cursor.replace(one.tag, one.value);
        model[passed - 1] = one;
      } else {
        expect(cursor.remove()).toEqual(model.splice(--passed, 1)[0]);
        on = false;
      }
      expect(cursor.node).toEqual(on ? model[passed - 1] : null);
    }
  },
  ask(chain, model, { one, n }) {
    const ofTag = model.filter(({ tag }) => tag === one.tag);
    expect([chain.at(n), chain.at(-n)]).toEqual([model.at(n), model.at(-n)]);
    expect(chain.first(one.tag)).toEqual(ofTag[0]);
    expect(chain.find(same(one))).toEqual(model.find(same(one)));
    expect(chain.counts()[one.tag]).toBe(ofTag.length);
    expect([...chain.values(one.tag)]).toEqual(ofTag.map(({ value }) => value));
    expect(chain.equals(Chain.from(kinds, model))).toBe(true);
    expect(chain.equals(Chain.from(kinds, [...model, one]))).toBe(false);
    check(chain.select(one.tag), ofTag);
    check(chain.filter(same(one)), model.filter(same(one)));
    check(chain.clone().reverse(), [...model].reverse());
  },
};

function check(chain, model) {
  expect(chain.size).toBe(model.length);
  expect(chain.head).toEqual(model[0] ?? null);
  expect(chain.tail).toBe([...chain].at(-1) ?? null);
  expect(chain.toArray()).toEqual(model);
}

test('random operations keep size, head, tail and order as an array does', () => {
  const step = fc.record({
    name: fc.constantFrom(...Object.keys(operations), 'add', 'add'),
    one: entry,
    some: fc.array(entry, { maxLength: 4 }),
    n: fc.nat(5),
    moves: fc.array(fc.constantFrom('next', 'next', 'insertAfter', 'replace', 'remove')),
  });
  fc.assert(
    fc.property(fc.array(step, { maxLength: 40, size: 'max' }), (steps) => {
      const chain = new Chain(kinds);
      const model = [];
      for (const { name, ...inputs } of steps) {
        operations[name](chain, model, inputs);
        check(chain, model);
      }
    }),
  );
});
