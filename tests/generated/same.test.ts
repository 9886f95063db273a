// The fast path must give what the general path gives: the same nodes, and the same errors.
import fc from 'fast-check';
import { inspect } from 'node:util';
import { P } from 'ts-pattern';
import { afterEach, expect, test } from 'vitest';
import { parseJson } from '../../src/formats/jsonl/index.js';
import { parseObjects } from '../../src/formats/objects/index.js';
import { generator } from '../../src/helpers/generate.js';
import { Chain, kind, matcher } from '../../src/index.js';
import { calls, tables } from './arbitraries.js';

afterEach(() => void (generator.warmUp = 0));

/** What comes of a job, as text that tells apart all that a caller could. */
function outcome(warmUp, kinds, job) {
  generator.warmUp = warmUp;
  calls.length = 0;
  let result;
  try {
    // Another object of the same kinds has a table of its own.
    result = job({ ...kinds });
  } catch (error) {
    result = { ...error, name: error.name, message: error.message };
  }
  return inspect({ result, calls }, { depth: null, maxArrayLength: null, maxStringLength: null });
}

function expectSame(kinds, job) {
  const general = outcome(Infinity, kinds, job);
  expect(outcome(0, kinds, job)).toBe(general);
  return !general.includes('message:');
}

const json = (item) => JSON.stringify(item, (_, x) => (typeof x === 'bigint' ? `${x}` : x));
const withTag = (tag, value) =>
  Object.create(Object.getPrototypeOf(Object(value ?? {})), {
    ...Object.getOwnPropertyDescriptors(Object(value ?? {})),
    type: { value: tag, enumerable: true },
  });

const dialects = {
  'our own form': [(tag, value) => ({ tag, value }), () => ({})],
  tagField: [withTag, () => ({ tagField: 'type' })],
  valueField: [(tag, v) => ({ type: tag, v }), () => ({ tagField: 'type', valueField: 'v' })],
  tags: [(_, value) => withTag('X', value), (tag) => ({ tagField: 'type', tags: { X: tag } })],
  tagOf: [(_, value) => value, (tag) => ({ tagOf: () => tag })],
  tagKeys: [(tag, value) => ({ [tag]: value }), () => ({ tagKeys: true })],
};

const jobs = {
  append(kinds, tag, value) {
    const { head } = new Chain(kinds).append(tag, value);
    return [head, head.value === value];
  },
};
for (const [name, [item, options]] of Object.entries(dialects)) {
  jobs[`parseObjects with ${name}`] = (kinds, tag, value) =>
    parseObjects(kinds, [item(tag, value)], options(tag)).toArray();
  jobs[`parseJson with ${name}`] = (kinds, tag, value) =>
    parseJson(kinds, json(item(tag, value)), options(tag)).toArray();
}

test.each(Object.entries(jobs))('%s gives the same nodes and errors', (_, job) => {
  const seen = new Set();
  fc.assert(
    fc.property(tables, ({ kinds, entries }) => {
      for (const [tag, value] of entries) {
        seen.add(expectSame(kinds, (own) => job(own, tag, value)));
      }
    }),
  );
  expect(seen).toEqual(new Set([true, false]));
});

test('folds, handlers and matchers give the same results', () => {
  fc.assert(
    fc.property(tables, ({ kinds, entries }) => {
      const tags = Object.keys(kinds);
      const on = (make) => Object.fromEntries(tags.map((tag) => [tag, make(tag)]));
      const worked = expectSame(kinds, (own) => {
        const chain = new Chain(own);
        for (const [tag, value] of entries) if (own[tag].is(value)) chain.append(tag, value);
        const field = (tag) => ({ tag, value: { [tag]: P.select() } });
        const describe = matcher(own, (m) =>
          tags.reduce((all, tag) => all.with(field(tag), (x) => [x]), m).with(P._, (n) => n.tag),
        );
        return [
          chain.fold(
            [],
            on((tag) => (all, value) => [...all, tag, value]),
          ),
          chain.map(on((tag) => (value, node) => [tag, value, node.tag])),
          Array.from(chain, describe),
        ];
      });
      expect(worked).toBe(true);
    }),
  );
});

const zero = () => 0;
test.each([
  ['one missing', { a: zero }],
  ['one under another tag', { a: zero, b: zero }],
  ['one too many', { a: zero, constructor: zero, b: zero }],
  ['one that is no function', { a: zero, constructor: 1 }],
  ['no object', null],
])('a fold refuses handlers with %s in the same words, though no node needs them', (_, on) => {
  const worked = expectSame({ a: kind.int, constructor: kind.int }, (own) =>
    new Chain(own).append('a', 1).fold(0, on),
  );
  expect(worked).toBe(false);
});
