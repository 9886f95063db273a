import { expect, test, vi } from 'vitest';
import { Chain, kind } from '../../src/index.js';

const chain = new Chain({ int: kind.int, string: kind.string }).add(1, 'a');

test.each([0, 1, 2, 3, 4, 5, 8, 9, 33, 100])('each of %i tags reaches its own handler', (count) => {
  const tags = Array.from({ length: count }, (_, index) => `tag${index}`);
  const each = (make) => Object.fromEntries(tags.map((tag) => [tag, make(tag)]));
  const entries = tags.map((tag, value) => ({ tag, value })).reverse();
  const many = Chain.from(
    each(() => kind.int),
    entries,
  );
  const expected = entries.map(({ tag, value }) => [tag, value, tag]);
  const folding = each((tag) => (all, value, node) => [...all, [tag, value, node.tag]]);
  expect(many.fold([], folding)).toEqual(expected);
  expect(many.map(each((tag) => (value, node) => [tag, value, node.tag]))).toEqual(expected);
});

test('a missing or unknown handler throws before any handler runs', () => {
  const int = vi.fn();
  expect(() => chain.visit({ int })).toThrow(/tag "string": expected a handler/);
  expect(() => chain.fold(0, { int, string: 1 })).toThrow(/tag "string": expected a handler/);
  expect(() => chain.map({ int, string: int, date: int })).toThrow(/got "date"/);
  expect(() => chain.visit({ int, strnig: int })).toThrow(/got "strnig"/);
  expect(() => chain.fold({ int })).toThrow(/an object of functions/);
  expect(int).not.toHaveBeenCalled();
});

test('handlers for the whole chain serve a selection of it', () => {
  expect(chain.select('string').map({ int: String, string: String })).toEqual(['a']);
});

test('Chain.of needs handlers only for the tags that it holds', () => {
  expect(Chain.of(1).map({ int: String, float: String })).toEqual(['1']);
  expect(() => Chain.of(1, 'a').map({ int: String })).toThrow(/tag "string"/);
});

test('the methods of a visitor class keep their this', () => {
  class Visitor {
    seen = [];
    int(n) {
      this.seen.push(n);
    }
    string(s) {
      this.seen.push(s.toUpperCase());
    }
  }
  const visitor = new Visitor();
  chain.visit(visitor);
  expect(visitor.seen).toEqual([1, 'A']);
});

test('the methods of an object literal keep their this, and it may hold state', () => {
  const visitor = {
    total: 0,
    int(n) {
      this.total += n;
    },
    string(s) {
      this.int(s.length);
    },
  };
  chain.visit(visitor);
  expect(visitor.total).toBe(2);
});

test('this is the handlers, also where a method never spells it', async () => {
  class Base {
    total = 0;
    int(...parts) {
      this.total += parts.at(-2);
      return 0;
    }
    string() {
      return 'a';
    }
  }
  class Heir extends Base {
    int(...parts) {
      return super.int(...parts);
    }
  }
  const heir = new Heir();
  chain.visit(heir);
  chain.map(heir);
  chain.fold(0, heir);
  await chain.visitAsync(heir);
  chain.clone().update(heir);
  expect(heir.total).toBe(5);
});

test('visitAsync awaits each handler in turn, and rejects with the first failure', async () => {
  const log = [];
  const slow = async (value) => log.push(await new Promise((done) => setImmediate(done, value)));
  await chain.visitAsync({ int: slow, string: (s) => log.push(s) });
  expect(log).toEqual([1, 'a']);
  await expect(chain.visitAsync({ int: () => Promise.reject('no'), string: slow })).rejects.toBe(
    'no',
  );
  await expect(chain.visitAsync({ int: slow })).rejects.toMatchObject({ code: 'USAGE' });
  expect(log).toHaveLength(2);
});

test.each(['filter', 'find', 'removeWhere', 'sort'])('%s refuses an async function', (method) => {
  expect(() => chain[method](async () => false)).toThrow(/cannot be async/);
});
