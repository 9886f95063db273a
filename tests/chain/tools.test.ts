// Chains and dictionaries in the hands of tools that know nothing of them.
import { reactive, ref } from '@vue/reactivity';
import lodash from 'lodash';
import { deepStrictEqual } from 'node:assert';
import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { Chain, Collector, Dictionary, kind, sequence } from '../../src/index.js';

const kinds = { int: kind.int };
const dictionary = (...values) => Dictionary.fromObject(kinds, { ...values });

test.each([
  ["Node's deep equality", isDeepStrictEqual],
  ["lodash's isEqual", lodash.isEqual],
])('%s sees the content', (_, same) => {
  for (const make of [Chain.of, dictionary]) {
    const others = [make(1, 2), make(1, 3), make(1), make()];
    expect(others.map((other) => same(make(1, 2), other))).toEqual([true, false, false, false]);
  }
});

test('structuredClone throws, where it would give an empty object', () => {
  for (const value of [Chain.of(1), dictionary(1)]) {
    expect(() => structuredClone(value)).toThrow(/CallToJSONFirst.* could not be cloned/);
  }
});

test("Node's assert shows the values that differ, and a deep freeze does no harm", () => {
  expect(() => deepStrictEqual(Chain.of(1, 222), Chain.of(1, 333))).toThrow(/222[^]*333/);
  const chain = Chain.of(1);
  Object.values(Object.freeze(chain)).forEach(Object.freeze);
  expect(isDeepStrictEqual(chain.add(2), Chain.of(1, 2))).toBe(true);
});

test("everything works inside Vue's ref and reactive", async () => {
  const chain = new Chain(kinds).add(1, 2);
  const state = reactive({
    kinds,
    chain,
    nodes: [...chain],
    cursor: chain.cursor(),
    walk: chain[Symbol.iterator](),
    groups: sequence(kinds, () => 'int').each(chain),
    settings: dictionary(7),
    collector: new Collector(kinds),
  });
  expect(ref(chain).value.append('int', 3).size).toBe(3);
  expect(ref(chain.head).value.next.value).toBe(2);
  expect([state.nodes[0].next.value, state.cursor.next().value, [...state.walk].length]).toEqual([
    2, 1, 3,
  ]);
  expect([...state.groups]).toEqual([1, 2, 3]);
  expect(state.settings.getAs('0', 'int')).toBe(7);
  await state.collector.put(new Chain(state.kinds).appendChain(state.chain));
  expect(state.collector.size).toBe(3);
});
