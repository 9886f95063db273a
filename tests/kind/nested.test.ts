import { inspect, isDeepStrictEqual } from 'node:util';
import { expect, test, vi } from 'vitest';
import { z } from 'zod';
import { Chain, kind, KindError } from '../../src/index.js';
import { thrownBy } from '../support/helpers.js';

const children = kind.chain(() => inline);
const one = kind.entry(() => inline);
const inline = {
  text: kind.string,
  bold: children,
  link: kind.record({ href: kind.string, children }),
  one,
  several: kind.list(one),
};
const text = (value) => new Chain(inline).append('text', value);
const bold = (inner) => new Chain(inline).append('bold', inner);
const link = (inner) => new Chain(inline).append('link', { href: '/', children: inner });

test('the function is called once, and only when a value comes', () => {
  const kinds = vi.fn(() => inline);
  const chain = new Chain({ a: kind.optional(kind.chain(kinds)), n: kind.int }).append('n', 1);
  expect(kinds).not.toHaveBeenCalled();
  chain.append('a', text('a')).append('a', text('b')).toJSON();
  expect(kinds).toHaveBeenCalledOnce();
});

test('a chain over the same kinds is held unchecked, and a clone shares it', () => {
  const is = vi.fn(() => true);
  const kinds = { any: kind.custom({ is }), inner: kind.chain(() => kinds) };
  const inner = new Chain({ ...kinds }).append('any', 1);
  const outer = new Chain(kinds).append('inner', inner);
  expect(is).toHaveBeenCalledOnce();
  expect(outer.clone().head.value).toBe(inner);
});

test('a chain over other kinds is checked and copied, so that it cannot go wrong later', () => {
  const other = new Chain({ text: kind.optional(kind.string) }).append('text', 'a');
  const outer = bold(other);
  other.append('text', null);
  expect(outer.head.value.kinds).toBe(inline);
  expect(outer.toJSON()).toEqual([{ tag: 'bold', value: [{ tag: 'text', value: 'a' }] }]);
  expect(thrownBy(() => bold(other))).toMatchObject({ tag: 'bold', path: [1] });
});

test('an entry is held as it is, and a node as a plain entry', () => {
  const entry = { tag: 'text', value: 'a' };
  const chain = new Chain(inline).append('one', entry).append('one', text('b').head);
  expect(chain.head.value).toBe(entry);
  expect(chain.tail.value).toStrictEqual({ tag: 'text', value: 'b' });
});

test.each([
  ['bold', [{ tag: 'text', value: 'a' }], /expected a chain.*Chain.from/],
  ['one', { tag: 'txet', value: 'a' }, /one of the tags "text"/],
  ['one', { tag: 'text', value: 'a', id: 1 }, /{ tag, value }/],
  ['one', { tag: 'text' }, /{ tag, value }/],
  ['several', [{ tag: 'link', value: { href: 1 } }], /field "0.href" of "several"/],
])('under %s, %j is refused', (tag, value, message) => {
  expect(() => new Chain(inline).append(tag, value)).toThrow(message);
});

test.each([
  [() => kind.chain(inline), /Write kind.chain\(\(\) => kinds\)/],
  [() => kind.entry(() => undefined).decode({ tag: 'a', value: 1 }), /an object of kinds/],
  [() => kind.chain(() => inline, { tagfield: 'type' }), /"tagfield"/],
  [() => kind.entry(() => inline, { valueField: 'v' }), /need tagField/],
])('%s is a usage error', (make, message) => {
  expect(thrownBy(make)).toMatchObject({ code: 'USAGE', message: expect.stringMatching(message) });
});

test('the path of an error leads all the way in', () => {
  const json = JSON.parse(
    JSON.stringify(bold(text('a').appendChain(link(text('bad'))))).replace('"bad"', '7'),
  );
  const path = [1, 'children', 0];
  expect(thrownBy(() => Chain.fromJSON(inline, json))).toMatchObject({ tag: 'bold', path });
  expect(children['~standard'].validate(json).issues[0].path).toEqual([0, ...path]);

  const changed = link(text('a'));
  changed.head.value.href = 7;
  expect(thrownBy(() => bold(changed).toJSON())).toMatchObject({ tag: 'bold', path: [0, 'href'] });
});

test('a schema inside an entry is not run again on its own output', () => {
  const inner = { n: kind.schema(z.number().transform((n) => n + 1)) };
  const kinds = { row: kind.record({ id: kind.int, of: kind.entry(() => inner) }) };
  const row = { id: 1, of: { tag: 'n', value: 1 } };
  const chain = new Chain(kinds).append('row', row).append('row', row);
  chain.update({ row: (old) => ({ ...old, of: { ...old.of } }) });
  chain.rewrite((r) =>
    r.with(['row', 'row'], ([a]) => ({ tag: 'row', value: { id: 2, of: { ...a.value.of } } })),
  );
  expect(Chain.from(kinds, chain).head.value).toEqual({ id: 2, of: { tag: 'n', value: 2 } });
});

test('equals, includes and deep equality look inside', () => {
  const [a, same, other] = ['a', 'a', 'b'].map((value) => link(bold(text(value))));
  expect([a.equals(same), a.equals(other)]).toEqual([true, false]);
  expect([same, other].map(({ head }) => a.includes('link', head.value))).toEqual([true, false]);
  expect([isDeepStrictEqual(a, same), isDeepStrictEqual(a, other)]).toEqual([true, false]);
  expect(a).toEqual(same);
  expect(a).not.toEqual(other);
});

test('comparing more than 500 levels, or a chain that holds itself, is an error', () => {
  let deep = text('a');
  for (let level = 0; level < 100_000; level++) deep = bold(deep);
  const looped = text('a');
  looped.append('bold', looped);
  expect(() => deep.equals(deep.clone())).toThrow('more than 500 levels');
  expect(() => deep.includes('bold', deep)).toThrow(KindError);
  expect(() => looped.equals(looped.clone())).toThrow('holds itself');
  expect(bold(text('a')).equals(bold(text('a')))).toBe(true);
});

test('printing looks inside, and ends', () => {
  const chain = link(bold(text('a')));
  expect(String(bold(bold(text('a'))))).toBe(
    'Chain(1) [bold: Chain(1) [bold: Chain(1) [text: "a"]]]',
  );
  expect(String(chain)).toContain('Chain(1) [bold: Chain(1) [text: "a"]]');
  expect(inspect(chain)).toContain("Chain(1) [bold: Chain(1) [text: 'a']]");
  const looped = new Chain(inline);
  while (looped.size < 30) looped.append('bold', looped);
  for (const shown of [String(looped), inspect(looped, { depth: null })]) {
    expect(shown.length).toBeLessThan(20_000);
  }
});

test('a chain that holds itself through a record is found by its path', () => {
  const looped = link(text('a'));
  looped.head.value.children = looped;
  expect(thrownBy(() => looped.equals(looped)).path.slice(0, 3)).toEqual([
    'children',
    0,
    'children',
  ]);
});

test('a rule may hand back parts of optional fields, and inner chains', () => {
  const counted = kind.schema(z.number().transform((n) => n + 1));
  const inner = kind.optional(kind.record({ n: counted }));
  const kinds = { row: kind.record({ inner, children }) };
  const row = { inner: { n: 1 }, children: text('a') };
  const chain = new Chain(kinds).add(row, { ...row, inner: null }).rewrite((r) =>
    r.with(['row', 'row'], ([a]) => ({
      tag: 'row',
      value: { inner: { ...a.value.inner }, children: text('b') },
    })),
  );
  expect(chain.head.value).toEqual({ inner: { n: 2 }, children: text('b') });
});

test('kinds that refer to themselves may have defaults, of which each reader gets a copy', () => {
  const kinds = {
    none: kind.null,
    row: kind.record({
      all: kind.withDefault(
        kind.chain(() => kinds),
        [],
      ),
      one: kind.withDefault(
        kind.entry(() => kinds),
        { tag: 'none', value: null },
      ),
    }),
  };
  const [a, b] = [kinds.row.decode({}), kinds.row.decode({})];
  expect(a).toEqual({ all: new Chain(kinds), one: { tag: 'none', value: null } });
  expect([a.all === b.all, a.one === b.one]).toEqual([false, false]);
  expect(() => kind.withDefault(one, { tag: 'text', value: 7 })).toThrow('kind.withDefault');
});

test('a value of another size is told apart without being listed', () => {
  const chain = new Chain(inline);
  for (let n = 0; n < 10; n++) chain.append('bold', text('a'));
  const large = text('a').append('text', 'b');
  const walk = vi.spyOn(large, Symbol.iterator);
  expect([chain.includes('bold', large), chain.remove('bold', large)]).toEqual([false, false]);
  const [list, read] = [[1, 2], vi.fn(() => 2)];
  Object.defineProperty(list, 1, { get: read });
  expect(new Chain({ list: kind.list(kind.int) }).add([1]).includes('list', list)).toBe(false);
  expect([walk.mock.calls, read.mock.calls]).toEqual([[], []]);
});

test('an inner chain of the same size is walked only as far as it is alike', () => {
  const words = (...all) => new Chain(inline).add(...all);
  const sought = words('a', 'x', 'c', 'd');
  const walk = sought[Symbol.iterator]();
  vi.spyOn(sought, Symbol.iterator).mockReturnValue(walk);
  expect(bold(words('a', 'b', 'c', 'd')).includes('bold', sought)).toBe(false);
  expect(walk.next().value.value).toBe('c');
});

test('inner chains that are shared are compared once', () => {
  const tree = { leaf: kind.int, left: kind.chain(() => tree), right: kind.chain(() => tree) };
  function doubled(levels, leaf) {
    let chain = new Chain(tree).append('leaf', leaf);
    for (let n = 0; n < levels; n++) {
      chain = new Chain(tree).append('left', chain).append('right', chain);
    }
    return chain;
  }
  const ours = doubled(200, 1);
  expect([ours.equals(doubled(200, 1)), ours.equals(doubled(200, 2))]).toEqual([true, false]);
  expect(ours.includes('right', doubled(199, 1))).toBe(true);
  // A part that fits at the top is too deep further down.
  let deep = ours;
  for (let n = 0; n < 400; n++) deep = new Chain(tree).append('left', deep);
  const both = new Chain(tree).append('left', ours).append('left', deep);
  expect(() => both.equals(both)).toThrow('more than 500 levels');
});

test('a failed comparison does not make a later one pass', () => {
  const shared = text('a');
  const chain = new Chain(inline).append('bold', shared).append('bold', shared);
  expect(chain.includes('bold', text('b'))).toBe(false);
});

test('an inner chain that many nodes share is walked once in all', () => {
  const [ours, theirs] = [text('a'), text('a')];
  const walk = vi.spyOn(theirs, Symbol.iterator);
  const thrice = (inner) =>
    new Chain(inline).append('bold', inner).append('bold', inner).append('bold', inner);
  expect([thrice(ours).equals(thrice(theirs)), walk.mock.calls.length]).toEqual([true, 1]);
});

test('an inner chain over fewer kinds is copied, so that it can take every tag', () => {
  const narrow = new Chain({ text: inline.text }).add('a');
  const { value } = bold(narrow).head;
  expect([value === narrow, value.append('bold', text('b')).size]).toEqual([false, 2]);
});

test('as a Standard Schema, kind.chain takes a chain, which decode does not', () => {
  const chain = text('a');
  expect(children['~standard'].validate(chain).value).toBe(chain);
  expect(children['~standard'].validate(7).issues[0].message).toContain(
    'an array of { tag, value }',
  );
  expect(() => children.decode(chain)).toThrow('an array of { tag, value }');
});

test("an entry's long number keeps its digits in a text", () => {
  const entry = kind.entry(() => ({ id: kind.bigint }));
  expect(entry.parse('{"tag":"id","value":12345678901234567891}').value).toBe(
    12345678901234567891n,
  );
});

test('a function that gives no kinds is named at the first use', () => {
  expect(() => kind.chain(() => undefined).decode([])).toThrow(
    'an object of kinds from its function',
  );
});

test("an entry's schema runs when its value has come from under another tag", () => {
  const loud = kind.schema(z.string().transform((said) => `${said}!`));
  const chain = new Chain({ it: kind.entry(() => ({ a: loud, b: loud })) }).add({
    tag: 'a',
    value: 'x',
  });
  expect(chain.update({ it: ({ value }) => ({ tag: 'b', value }) }).head.value.value).toBe('x!!');
});
