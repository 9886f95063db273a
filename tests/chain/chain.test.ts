import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { Chain, ChangedError, kind, TagchainError, unwrap } from '../../src/index.js';
import { pairs, thrownBy } from '../support/helpers.js';
import { IS_LONG } from '../support/mode.js';

const kinds = { int: kind.int, string: kind.string };
const ints = (...values) => new Chain(kinds).add(...values);
const valuesOf = (nodes) => Array.from(nodes, ({ value }) => value);

test('Chain.of tags each value by the first scalar kind that accepts it', () => {
  const chain = Chain.of(73, 0.5, 1n, '', false, null, new Date(0), new Uint8Array());
  expect(Array.from(chain, ({ tag }) => tag).join()).toBe(
    'int,float,bigint,string,boolean,null,date,bytes',
  );
});

test('a node shows one tag and value, and its link cannot be cut', () => {
  const { head } = Chain.of(73, 'Good luck!');
  expect(JSON.stringify(head)).toBe('{"tag":"int","value":73}');
  expect(structuredClone(head)).toStrictEqual({ tag: 'int', value: 73 });
  expect(() => (head.next = null)).toThrow(TypeError);
  expect(unwrap(head.next, 'string')).toBe('Good luck!');
});

test('unwrap names both tags', () => {
  expect(thrownBy(() => unwrap(Chain.of('a').head, 'int'))).toMatchObject({
    tag: 'int',
    path: [],
    expected: 'the tag "int"',
    received: 'the tag "string"',
  });
  expect(() => unwrap(ints(1).head, 'string')).toThrow(
    'expected the tag "string", got the tag "int"',
  );
  expect(() => unwrap(ints().head, 'int')).toThrow('no node');
});

test('appending after the last node was removed keeps the new node', () => {
  const chain = ints(1, 2);
  chain.remove('int', 2);
  expect(valuesOf(chain.add(3))).toEqual([1, 3]);
});

test('removeWhere removes two neighbours, and unlinks them', () => {
  const chain = ints(1, 2, 2, 3);
  const removed = chain.at(1);
  chain.removeWhere(({ value }) => value === 2);
  expect([valuesOf(chain), removed.next]).toEqual([[1, 3], null]);
});

test('a stored null is not taken for an empty chain', () => {
  const chain = Chain.of(null, null);
  expect(chain.first('null')).toEqual({ tag: 'null', value: null });
  expect(valuesOf(chain.drain())).toEqual([null, null]);
  expect(chain.shift()).toBeUndefined();
});

test('values are held by reference and compared by content', () => {
  const value = [new Date(0)];
  const chain = new Chain({ dates: kind.list(kind.date) }).add(value);
  expect(chain.clone().head.value).toBe(value);
  expect([0, 1].map((time) => chain.includes('dates', [new Date(time)]))).toEqual([true, false]);
  expect(Chain.of(1).equals(new Chain({ float: kind.float }).add(1))).toBe(false);
});

test('appendChain relinks nodes of the same kinds, and checks others first', () => {
  const narrow = new Chain({ int: kind.int }).add(2);
  const node = narrow.head;
  expect(ints(1).appendChain(narrow).tail).toBe(node);
  const [chain, other] = [ints(1), Chain.of(2, true)];
  expect(() => chain.appendChain(other)).toThrow(/"boolean"/);
  expect([chain.size, other.size]).toEqual([1, 2]);
});

test('__proto__ and constructor are ordinary tags', () => {
  const odd = { ['__proto__']: kind.int, constructor: kind.string };
  const chain = Chain.fromJSON(odd, new Chain(odd).add(1, 'a').toJSON());
  expect(JSON.stringify(chain.counts())).toBe('{"__proto__":1,"constructor":1}');
  expect(chain.select('__proto__').map({ ['__proto__']: String })).toEqual(['1']);
  expect(() => chain.map({ ['__proto__']: String })).toThrow(/"constructor"/);
  expect(() => ints().append('toString', 1)).toThrow(/"toString"/);
});

test.each([
  [(c) => c.append('int', 'x'), /tag "int": expected a safe integer.*got "x"/],
  [(c) => c.prepend('itn', 1), /tags "int", "string", got "itn"/],
  [(c) => c.add(2, true), /got true/],
  [(c) => c.update({ int: (n) => n + 1, string: () => 1 }), /tag "string"/],
  [(c) => c.update({ itn: String }), /"itn"/],
  [(c) => c.cursor().insertAfter('int', 0.5), /tag "int"/],
  [(c) => c.select('itn'), /"itn"/],
  [(c) => c.values('itn'), /"itn"/],
  [(c) => c.first('itn'), /"itn"/],
  [(c) => c.remove('itn', 1), /"itn"/],
  [(c) => c.take(-1), /take/],
  [(c) => c.at(0.5), /at/],
  [(c) => c.sort(), /sort: expected a function/],
  [(c) => c.removeWhere('int'), /expected a function/],
  [(c) => c.appendChain([]), /a chain/],
  [(c) => c.equals(null), /a chain/],
  [() => Chain.of({}), /got \{\}/],
  [() => Chain.from(kinds, [{ tag: 'int', value: 1 }, null]), /entry 1/],
  [() => Chain.from(kinds, 7), /an array/],
  [() => Chain.fromJSON(kinds, '[]'), /an array/],
  [() => Chain.fromJSON(kinds, [{ tag: 'int', value: '1' }]), /entry 0, tag "int"/],
])('%s throws a clear error and changes nothing', (mistake, message) => {
  const chain = ints(1, 'a');
  const error = thrownBy(() => mistake(chain));
  expect(error).toBeInstanceOf(TagchainError);
  expect(error.message).toMatch(message);
  expect(pairs(chain)).toEqual(pairs(ints(1, 'a')));
});

const walks = {
  'for…of': (chain, each) => Array.from(chain, ({ value }) => each(value)),
  values: (chain, each) => Array.from(chain.values('int'), each),
  drain: (chain, each) => Array.from(chain.drain(), ({ value }) => each(value)),
  fold: (chain, each) => chain.fold(0, { int: (_, n) => each(n), string: () => 0 }),
  visit: (chain, each) => chain.visit({ int: each, string: each }),
  map: (chain, each) => chain.map({ int: each, string: each }),
  reduce: (chain, each) => chain.reduce((_, { value }) => each(value), 0),
  filter: (chain, each) => chain.filter(({ value }) => each(value)),
  update: (chain, each) => chain.update({ int: (n) => (each(n), n) }),
  removeWhere: (chain, each) => chain.removeWhere(({ value }) => each(value)),
  cursor(chain, each) {
    for (const cursor = chain.cursor(); cursor.next();) each(cursor.node.value);
  },
};

describe.each(Object.entries(walks))('a walk by %s', (_, walk) => {
  test('sees what is appended while it is on the last node', () => {
    const chain = ints(1);
    const seen = [];
    walk(chain, (n) => {
      seen.push(n);
      if (n === 1) chain.add(2);
      if (n === 2) chain.appendChain(ints(3));
    });
    expect(seen).toEqual([1, 2, 3]);
  });

  test.each([
    (c) => c.shift(),
    (c) => c.prepend('int', 0),
    (c) => c.clear(),
    (c) => c.reverse(),
    (c) => c.take(1),
    (c) => c.sort(() => -1),
    (c) => c.remove('int', 3),
    (c) => c.cursor().insertAfter('int', 0),
    (c) => ints().appendChain(c),
  ])('throws after %s', (change) => {
    const chain = ints(1, 2, 3);
    expect(() => walk(chain, (n) => n === 1 && change(chain))).toThrow(ChangedError);
  });
});

test('two changes of a chain do not hide each other', () => {
  const changes = [
    (c) => c.shift(),
    (c) => c.prepend('int', 0),
    (c) => c.remove('int', 3),
    (c) => c.reverse(),
    (c) => c.clear().add(1, 2, 3),
  ];
  for (const [first, second] of changes.flatMap((one) => changes.map((other) => [one, other]))) {
    const chain = ints(1, 2, 3);
    const walk = chain[Symbol.iterator]();
    first(chain);
    second(chain);
    expect(() => walk.next()).toThrow(ChangedError);
  }
});

test('a walk that has ended stays ended', () => {
  const chain = ints(1);
  const walk = chain[Symbol.iterator]();
  expect([valuesOf(walk), valuesOf(walk)]).toEqual([[1], []]);
  chain.prepend('int', 0);
  expect(walk.next().done).toBe(true);
});

test("what looks like a chain is taken for a second copy's", () => {
  const messageFor = (other) => thrownBy(() => ints().appendChain(other)).message;
  expect(messageFor({ appendChain() {}, kinds })).toMatch(/^appendChain: .*second copy/);
  expect(messageFor([1])).toBe('appendChain: expected a chain, got [1].');
});

test('every member of a stale cursor throws', () => {
  const chain = ints(1, 2);
  const cursor = chain.cursor();
  cursor.next();
  chain.shift();
  for (const name of ['node', 'next', 'remove', 'replace', 'insertAfter']) {
    expect(() => cursor[name]('int', 0)).toThrow(ChangedError);
  }
  expect(valuesOf(chain)).toEqual([2]);
});

test('a node appended by the comparison of a sort is not lost', () => {
  const chain = ints(2, 1);
  expect(() => chain.sort(() => (chain.add(3), -1))).toThrow(ChangedError);
  expect(valuesOf(chain)).toEqual([2, 1, 3]);
});

test('leaving drain early leaves the rest', () => {
  const chain = ints(1, 2, 3);
  const [first] = chain.drain();
  expect([first.value, valuesOf(chain)]).toEqual([1, [2, 3]]);
});

test('byTag gathers the values of every tag, whatever it is called', () => {
  const chain = new Chain({ ...kinds, ['__proto__']: kind.null }).add(1, null, 2);
  expect(JSON.stringify(chain.byTag())).toBe('{"int":[1,2],"string":[],"__proto__":[null]}');
});

test('a chain prints readably', () => {
  expect(inspect(Chain.of(73, 'Good luck!'))).toBe("Chain(2) [int: 73 → string: 'Good luck!']");
  expect(`${Chain.of(-0, 1n)}`).toBe('Chain(2) [int: -0 → bigint: 1n]');
});

test.each([IS_LONG ? 5_000_000 : 100_000])('%i nodes overflow no stack', (size) => {
  const chain = ints();
  for (let n = 0; n < size; n++) chain.append('int', n);
  expect(chain.fold(0, { int: (sum, n) => sum + n, string: () => NaN })).toBe(
    (size * (size - 1)) / 2,
  );
  const copy = chain.clone().reverse();
  expect(copy.head.value).toBe(size - 1);
  expect(copy.sort((a, b) => a.value - b.value).equals(chain)).toBe(true);
  expect(inspect(chain)).toMatch(
    new RegExp(`^Chain\\(${size}\\) [^]{100,300}… ${size - 20} more]$`),
  );
  expect(JSON.stringify(chain).split(',{').at(-1)).toBe(`"tag":"int","value":${size - 1}}]`);
});

test('inspecting without a depth limit shows all of a value', () => {
  const chain = new Chain({ any: kind.instanceOf(Array) }).add([[[[1]]]]);
  expect(inspect(chain, { depth: null })).toContain('[ 1 ]');
});

test('clearing or reversing an empty chain does not disturb its walk', () => {
  const chain = ints();
  const walk = chain[Symbol.iterator]();
  expect(valuesOf((chain.clear().reverse().add(1), walk))).toEqual([1]);
});

test('a comparison that changes the chain makes sort throw, though the size is the same', () => {
  const chain = ints(2, 1);
  expect(() => chain.sort(() => (chain.add(3).shift(), 0))).toThrow(ChangedError);
});

test('each print shows up to 200 nodes of inner chains', () => {
  const tree = { n: kind.int, inner: kind.chain(() => tree) };
  const inner = new Chain(tree).add(...Array(20).fill(7));
  const outer = new Chain(tree).add(...Array(20).fill(inner));
  const shown = () => String(outer).match(/n: 7/g).length;
  expect([shown(), shown()]).toEqual([200, 200]);
});
