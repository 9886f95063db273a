// Random shapes, held against a regular expression over the tags.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Chain, kind, sequence, SequenceError } from '../../src/index.js';
import { cutAt, gather } from '../support/helpers.js';
import { cases, defined, entriesOf, kinds, TAGS, valuesIn } from '../support/shapes.js';
import { runs } from '../support/mode.js';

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
    { numRuns: runs(2000) },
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
    { numRuns: runs(1000) },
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
