// The fast path of a sequence must give what the steps give, also where the chain changes meanwhile.
import fc from 'fast-check';
import { inspect } from 'node:util';
import { afterEach, expect, test, vi } from 'vitest';
import { parseCsv } from '../../src/formats/csv/index.js';
import { generator } from '../../src/helpers/generate.js';
import { Chain, kind, sequence } from '../../src/index.js';
import { Groups } from '../../src/sequence/groups.js';
import { dice, kinds, senderOf } from '../sequence/senders.js';
import { IS_GENERAL, runs } from '../support/mode.js';
import { defined } from '../support/shapes.js';

const { warmUp } = generator;
afterEach(() => void ((generator.warmUp = warmUp), vi.restoreAllMocks()));

const IGNORED = 't39';
const everyValue = Object.fromEntries(Object.keys(kinds).map((tag) => [tag, (n) => n + 1]));

/** What a loop may do to the chain after a group. */
const CHANGES = [
  (chain, tag) => chain.append(tag, 7),
  (chain) => chain.update(everyValue),
  (chain) => chain.shift(),
  (chain) => chain.clear(),
];

function jobOf(roll) {
  const { shape, records } = senderOf(roll, roll(5), roll(3) === 0, true);
  fc.pre(defined({ shape }, kinds) !== undefined);
  const anyTag = () => records[roll(records.length + 1)]?.tag ?? 't0';
  const at = () => roll(records.length + 1);
  for (let n = [0, 0, 1, 2][roll(4)]; n > 0; n--) {
    records.splice(
      at(),
      roll(2),
      ...(roll(2) ? [{ tag: anyTag(), value: roll(9) ? -1 : 'bad' }] : []),
    );
  }
  const ignore = [[], [IGNORED], [IGNORED, anyTag()]][[0, 0, 1, 1, 2][roll(5)]];
  for (let n = ignore.length && roll(5); n > 0; n--) {
    records.splice(at(), 0, { tag: IGNORED, value: 0 });
  }
  const changes = Array.from({ length: 6 }, () => [CHANGES[roll(14)], anyTag()]);
  const text = records.map(({ tag, value }) => `${'\n'.repeat(roll(2))}${tag},${value}\n`).join('');
  return { shape, text, ignore, changes, recovers: roll(2) === 0 };
}

/** All that a caller could tell apart, as text. */
function outcome(warmUp, { shape, text, ignore, changes, recovers }) {
  generator.warmUp = warmUp;
  const own = sequence(kinds, shape);
  const chain = parseCsv(kinds, text, { onError() {} });
  const events = [];
  const onError = (error) => events.push({ ...error, message: error.message });
  try {
    events.push(own.parse(chain, { ignore }));
  } catch (error) {
    onError(error);
  }
  const groups = own.each(chain, { ignore, ...(recovers && { onError }) });
  try {
    let count = 0;
    for (const group of groups) {
      events.push(group);
      const [change, tag] = changes[count++] ?? [];
      change?.(chain, tag);
    }
  } catch (error) {
    onError(error);
  }
  events.push(chain.append('t0', 0).toArray(), groups.next());
  return inspect(events, { depth: null, maxArrayLength: null });
}

test('random shapes give the same groups and errors on both paths', () => {
  const seen = { clean: 0, broken: 0, changed: 0 };
  const property = fc.property(dice, (roll) => {
    const job = jobOf(roll);
    const general = outcome(Infinity, job);
    expect(outcome(0, job)).toBe(general);
    const errors = general.match(/SequenceError/g)?.length ?? 0;
    seen[general.includes('CHANGED') ? 'changed' : errors > 1 ? 'broken' : 'clean']++;
  });
  fc.assert(property, { numRuns: runs(3000), maxSkipsPerRun: 1000 });
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(20);
});

test.skipIf(IS_GENERAL)('whole groups of any shape do not go through the steps', () => {
  generator.warmUp = 0;
  const push = vi.spyOn(Groups.prototype, 'push');
  const property = fc.property(dice, (roll) => {
    const { shape, records } = senderOf(roll, 1, false, true);
    const own = defined({ shape }, kinds);
    fc.pre(own !== undefined && records.length > 0);
    const chain = Chain.from(kinds, records).append(IGNORED, 0);
    const options = { ignore: [IGNORED] };
    expect([...own.each(chain, options)]).toEqual([own.parse(chain, options)]);
    expect(push).not.toHaveBeenCalled();
  });
  fc.assert(property, { maxSkipsPerRun: 1000 });
});

test('a field of anyOrder that has no node gets its empty value', () => {
  generator.warmUp = 0;
  const shape = sequence(kinds, (s) => s.anyOrder({ a: 't0', b: { c: s.optional('t1') } }));
  expect(shape.parse(new Chain(kinds).add(1))).toEqual({ a: 1, b: { c: null } });
});

test('any text is a safe tag or field name', () => {
  generator.warmUp = 0;
  const odd = '"`${x}\\\n\u2028*/';
  const own = { [odd]: kind.int, ['__proto__']: kind.int };
  const shape = sequence(own, (s) => ({
    ['__proto__']: odd,
    [odd]: s.oneOf('__proto__'),
    none: s.oneOf({ a: odd, b: {} }),
  }));
  const group = shape.parse(new Chain(own).append(odd, 1).append('__proto__', 2));
  expect(Object.entries(group)).toEqual([
    ['__proto__', 1],
    [odd, { tag: '__proto__', value: 2 }],
    ['none', { tag: 'b', value: {} }],
  ]);
});

test("a chain of other kinds is checked, and a subclass's own walk is followed", () => {
  generator.warmUp = 0;
  const one = sequence(kinds, () => 't0');
  expect(() => one.parse(new Chain({ t0: kind.float }).add(0.5))).toThrow('a safe integer');
  class Backwards extends Chain {
    [Symbol.iterator]() {
      return this.toArray().reverse().values();
    }
  }
  expect([...one.each(new Backwards(kinds).add(1, 2))]).toEqual([2, 1]);
  const all = sequence(kinds, (s) => s.many('t0', { min: 1 }));
  expect(() => [...all.each(new Chain(kinds).add(1, 2), { maxNodes: 1 })]).toThrow('maxNodes');
});
