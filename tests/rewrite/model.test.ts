import fc from 'fast-check';
import { isMatching, P } from 'ts-pattern';
import { expect, test } from 'vitest';
import { Chain, kind, rewrite } from '../../src/index.js';
import { pairs } from '../support/helpers.js';
import { runs } from '../support/mode.js';
import { Ambiguous, Endless, inOnePass, untilSettled } from './model.js';

const TAGS = ['a', 'b', 'c', 'd'];
const kinds = Object.fromEntries(TAGS.map((tag) => [tag, kind.int]));
const tag = fc.constantFrom(...TAGS);

const pattern = fc.oneof(
  { weight: 8, arbitrary: tag.map((one) => ({ tag: one })) },
  { weight: 2, arbitrary: fc.record({ tag, value: fc.constantFrom(0, P.not(0), P.number.lt(2)) }) },
  {
    weight: 3,
    arbitrary: fc.record({ tag: fc.constantFrom(P.union('a', 'b'), P.not('d'), P._) }),
  },
);
const joins = fc.constantFrom(
  ...[undefined, undefined, (a, b) => a.value === b.value, (a, b) => a.value <= b.value],
);
const step = fc
  .oneof(
    fc.record({ pattern }),
    fc.record({ pattern, min: fc.constantFrom(0, 0, 1, 1, 2, 3, 4), while: joins }),
  )
  .map((one) => ({ ...one, fits: isMatching(one.pattern) }));
const rarely = fc.nat(6).map((n) => n === 3);

const total = (run) => run.flat().reduce((sum, { value }) => sum + value + 1, 0);
const rule = fc
  .record({
    inner: fc.array(step, { minLength: 1, maxLength: 4 }),
    atStart: rarely,
    atEnd: rarely,
    remainder: fc.constantFrom(undefined, undefined, 0, 1, 2),
    // A number hands back that item of the run, and a tag makes a new one.
    output: fc.array(fc.oneof(fc.nat(5), tag), { maxLength: 2 }),
  })
  .filter(({ inner }) => inner.some(({ min }) => min !== 0))
  .map(({ inner, atStart, atEnd, remainder, output }) => ({
    steps: [...(atStart ? ['start'] : []), ...inner, ...(atEnd ? ['end'] : [])],
    guard: remainder === undefined ? undefined : (run) => total(run) % 3 === remainder,
    handler(run) {
      const all = run.flat();
      const made = output.map((part) =>
        typeof part === 'number' ? all[part % all.length] : { tag: part, value: total(run) % 3 },
      );
      return made.length === 1 ? made[0] : made;
    },
  }));

const built = (rules) => (r) =>
  rules.reduce((all, { steps, guard, handler }) => {
    const run = steps.map((one) => {
      if (typeof one === 'string') return r[one];
      return one.min === undefined
        ? one.pattern
        : r.many(one.pattern, { min: one.min, while: one.while });
    });
    return guard ? all.with(run, guard, handler) : all.with(run, handler);
  }, r);

const stretch = fc.tuple(tag, fc.array(fc.nat(2), { minLength: 1, maxLength: 3 }));
const input = fc
  .array(stretch, { maxLength: 12, size: 'max' })
  .map((all) => all.flatMap(([one, values]) => values.map((value) => ({ tag: one, value }))));
// Past eight rules, they are filed by label.
const someRules = fc.oneof(
  { weight: 9, arbitrary: fc.array(rule, { minLength: 1, maxLength: 4 }) },
  fc.array(rule, { minLength: 9, maxLength: 10 }),
);

const FORMS = {
  'an array': (entries) => ({
    items: Object.freeze(entries),
    run: (rules, options) => rewrite(entries, rules, options),
  }),
  'a chain'(entries) {
    const chain = Chain.from(kinds, entries);
    return {
      chain,
      items: [...chain],
      run: (rules, options) => [...chain.rewrite(rules, options)],
    };
  },
};

test.each(Object.keys(FORMS).flatMap((form) => [true, false].map((rematch) => [form, rematch])))(
  'random rules on %s, with rematch: %s, do what the model says',
  (form, rematch) => {
    const outcomes = { same: 0, changed: 0, ambiguous: 0, ...(rematch && { endless: 0 }) };
    function check(entries, rules) {
      const { chain, items, run } = FORMS[form](entries);
      const options = { rematch, maxRewrites: rematch ? 30 : 0 };
      let expected;
      try {
        expected = rematch ? untilSettled(items, rules, 30) : inOnePass(items, rules);
      } catch (error) {
        if (!(error instanceof Ambiguous || error instanceof Endless)) throw error;
        const isAmbiguous = error instanceof Ambiguous;
        expect(() => run(built(rules), options)).toThrow(
          isAmbiguous ? /accepts too/ : /still apply/,
        );
        if (chain) expect([...chain].map((node) => items.indexOf(node))).toEqual([...items.keys()]);
        return void outcomes[isAmbiguous ? 'ambiguous' : 'endless']++;
      }
      const result = run(built(rules), options);
      expect(pairs(result)).toEqual(pairs(expected));
      // In a chain, a node that is handed back twice is copied.
      const places = (all) => all.map((item) => items.indexOf(item));
      if (chain) {
        expect(places(result).filter((at, n) => at >= 0 && expected[n] !== items[at])).toEqual([]);
      } else expect(places(result)).toEqual(places(expected));
      outcomes[String(places(expected)) === String([...items.keys()]) ? 'same' : 'changed']++;
    }
    fc.assert(fc.property(input, someRules, check), { numRuns: runs(4000) });
    expect(Math.min(...Object.values(outcomes))).toBeGreaterThan(20);
  },
);
