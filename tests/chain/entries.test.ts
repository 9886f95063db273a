import { expect, test } from 'vitest';
import { z } from 'zod';
import { Chain, ChangedError, kind, KindError } from '../../src/index.js';
import { pairs } from '../support/helpers.js';

const kinds = { int: kind.int, label: kind.string };

test('append and prepend take an entry, or copy a node and leave it in its chain', () => {
  const source = new Chain(kinds).append('int', 1).append('int', 2);
  const chain = new Chain(kinds).append({ tag: 'label', value: 'a' });
  chain.append(source.head).prepend(source.head);
  expect(pairs(chain).join(' ')).toBe('int,1 label,a int,1');
  expect([chain.size, chain.tail.next, source.head.next.value]).toEqual([3, null, 2]);
});

test.each([
  [[{ tag: 'int', value: 'a' }], /"int".*"a"/],
  [[{ tag: 'other', value: 1 }], /one of the tags/],
  [[{ tag: 'int' }], /\{ tag, value \}/],
  [[['int', 1]], /\{ tag, value \}/],
  [[{ tag: 'int', value: 1 }, 2], /one of the tags/],
  [[undefined], /one of the tags/],
])('%j is refused, and the chain stays as it was', (given, message) => {
  const chain = new Chain(kinds);
  for (const method of ['append', 'prepend']) {
    expect(() => chain[method](...given)).toThrow(KindError);
    expect(() => chain[method](...given)).toThrow(message);
  }
  expect(chain.size).toBe(0);
});

test("a schema is not run on its own output when a node's copy is appended", () => {
  const doubled = { n: kind.schema(z.number().transform((n) => n * 2)) };
  const { head } = new Chain(doubled).append('n', 1);
  expect(new Chain(doubled).append(head).prepend(head).byTag()).toEqual({ n: [2, 2] });
});

test('map gives a function each node, and notices a change', () => {
  const chain = new Chain(kinds).append('int', 1).append('label', 'a');
  expect(chain.map((node) => [node.tag, node.next?.value]).join(' ')).toBe('int,a label,');
  expect(() => chain.map(() => chain.shift())).toThrow(ChangedError);
});
