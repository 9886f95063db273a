// Random shapes, held against a regular expression over the tags.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Chain, kind, sequence, SequenceError } from '../../src/index.js';
import { cutAt, gather } from '../support/helpers.js';

const TAGS = [...'abcdefg'];
const kinds = Object.fromEntries(TAGS.map((tag) => [tag, kind.int]));
const entriesOf = (tags) => Array.from(tags, (tag, value) => ({ tag, value }));
const numbered = (parts) => Object.fromEntries(parts.map((part, at) => [`n${at}`, part]));

/** Each plan has its shape, its pattern, and a way to make up a string that fits. */
const { plan } = fc.letrec((tie) => ({
  plan: fc.oneof(
    { maxDepth: 3, depthSize: 'large' },
    fc.constantFrom(...TAGS).map((tag) => ({ shape: () => tag, source: tag, make: () => tag })),
    fc.array(tie('plan'), { minLength: 1, maxLength: 3 }).map((parts) => ({
      shape: (s) => numbered(parts.map((part) => part.shape(s))),
      source: parts.map(({ source }) => source).join(''),
      make: (roll) => parts.map((part) => part.make(roll)).join(''),
    })),
    fc.array(tie('plan'), { minLength: 2, maxLength: 2 }).map((parts) => ({
      shape: (s) => s.oneOf(numbered(parts.map((part) => part.shape(s)))),
      source: `(?:${parts.map(({ source }) => source).join('|')})`,
      make: (roll) => parts[roll(2)].make(roll),
    })),
    tie('plan').map((body) => ({
      shape: (s) => s.optional(body.shape(s)),
      source: `(?:${body.source})?`,
      make: (roll) => (roll(2) ? body.make(roll) : ''),
    })),
    fc.tuple(tie('plan'), fc.nat(2), fc.constantFrom(0, 1, Infinity)).map(([body, min, more]) => {
      const max = Math.max(min + more, 1);
      return {
        shape: (s) => s.many(body.shape(s), { min, max }),
        source: `(?:${body.source}){${min},${max === Infinity ? '' : max}}`,
        make: (roll) =>
          Array.from({ length: Math.min(min + roll(3), max) }, () => body.make(roll)).join(''),
      };
    }),
  ),
}));

function defined({ shape }, over = kinds) {
  try {
    return sequence(over, shape);
  } catch (error) {
    if (error.code !== 'USAGE') throw error;
  }
}

const edits = fc.array(fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom('', ...TAGS)), {
  maxLength: 2,
});

/** A sequence, its pattern, and `count` groups for it that are perhaps damaged. */
const cases = (count) =>
  fc
    .tuple(
      plan.filter((one) => defined(one)),
      fc.infiniteStream(fc.nat()),
      edits,
    )
    .map(([chosen, dice, changes]) => {
      const roll = (sides) => dice.next().value % sides;
      const tags = [...Array.from({ length: count }, () => chosen.make(roll)).join('')];
      for (const [at, cut, tag] of changes) tags.splice(at % (tags.length + 1), cut, ...tag);
      return { own: defined(chosen), source: chosen.source, tags: tags.join('') };
    });

const valuesIn = (value) =>
  typeof value === 'number'
    ? [value]
    : typeof value === 'object'
      ? Object.values(value ?? {}).flatMap(valuesIn)
      : [];

test('parse accepts just what the regular expression does, and toChain is its inverse', () => {
  fc.assert(
    fc.property(cases(1), ({ own, source, tags }) => {
      const entries = entriesOf(tags);
      if (!new RegExp(`^${source}$`).test(tags)) {
        return void expect(() => own.parse(Chain.from(kinds, entries))).toThrow(SequenceError);
      }
      const value = own.parse(Chain.from(kinds, entries));
      expect(own.parse(entries)).toStrictEqual(value);
      expect(valuesIn(value)).toEqual([...entries.keys()]);
      expect(own.toChain(value).toArray()).toEqual(entries);
      expect(own.parse(own.toChain(value))).toEqual(value);
    }),
    { numRuns: 2000 },
  );
});

test('onError accounts for every node in order, and where a stream is cut changes nothing', async () => {
  await fc.assert(
    fc.asyncProperty(cases(3), fc.array(fc.nat()), async ({ own, source, tags }, cuts) => {
      const entries = entriesOf(tags);
      async function log(run) {
        const events = [];
        const onError = ({ message, entries }) =>
          events.push({ message, lost: entries.map(({ value }) => value) });
        for await (const group of run({ onError })) events.push({ group });
        return events;
      }
      const whole = await log((options) => own.each(entries, options));
      expect(whole.flatMap(({ group, lost }) => lost ?? valuesIn(group))).toEqual([
        ...entries.keys(),
      ]);
      for (const { group } of whole.filter(({ lost }) => !lost)) {
        expect(
          valuesIn(group)
            .map((at) => tags[at])
            .join(''),
        ).toMatch(new RegExp(`^${source}$`));
      }
      expect(await log((options) => own.each(Chain.from(kinds, entries), options))).toEqual(whole);
      const chains = cutAt(entries, cuts).map((some) => Chain.from(kinds, some));
      expect(await log((options) => own.stream(chains, options))).toEqual(whole);
    }),
    { numRuns: 1000 },
  );
});

test('within accepts just what the regular expression does, and finds its way back in any input', async () => {
  const more = { ...kinds, h: kind.int, z: kind.int };
  const frames = fc.array(fc.constantFrom('hXz', 'Xz', 'Xz', 'hX', 'X', 'z'), { maxLength: 2 });
  await fc.assert(
    fc.asyncProperty(cases(2), frames, async ({ own, source, tags }, files) => {
      const item = sequence(more, () => ({ own }));
      const file = defined(
        { shape: (s) => ({ h: s.optional('h'), items: s.many(item, { min: 1 }), z: 'z' }) },
        more,
      );
      fc.pre(file !== undefined);
      const text = files.join('').replaceAll('X', tags);
      const errors = [];
      const groups = await gather(
        item.stream([entriesOf(text)], { within: file, onError: (e) => errors.push(e) }),
      );
      expect(errors.length === 0).toBe(new RegExp(`^(?:h?(?:${source})+z)+$`).test(text));
      const seen = [
        ...valuesIn(groups),
        ...errors.flatMap(({ entries }) => entries.map(({ value }) => value)),
      ];
      const inner = [...text].flatMap((tag, at) => (TAGS.includes(tag) ? [at] : []));
      expect(seen.filter((at) => TAGS.includes(text[at])).sort((a, b) => a - b)).toEqual(inner);
    }),
  );
});
