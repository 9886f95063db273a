// Random shapes whose records carry their group's number, with records damaged on the way.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseCsv, streamCsv } from '../../src/formats/csv/index.js';
import { parseJsonLines, streamJsonLines } from '../../src/formats/jsonl/index.js';
import { SequenceError } from '../../src/index.js';
import { runs } from '../support/mode.js';
import { defined } from '../support/shapes.js';
import { dice, isTrueTo, kinds, leavesOf, numberOf, senderOf } from './senders.js';

const quiet = { onError() {} };
const csv = (records) => records.map(({ tag, value }) => `${tag},${value}\n`).join('');
const json = (records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');
const bad = ({ tag }) => ({ tag, value: 'bad' });
const valuesOf = (records) => records.map(({ value }) => value);
const sorted = (values) => values.sort((a, b) => a - b);

const READERS = {
  parseCsv: (records) => parseCsv(kinds, csv(records), quiet),
  parseJsonLines: (records) => parseJsonLines(kinds, json(records), quiet),
  streamCsv: (records) => streamCsv(kinds, csv(records), quiet),
  async *'chains of streamJsonLines'(records) {
    yield* streamJsonLines(kinds, json(records), quiet);
  },
};

/** A sequence and its records, if it reads them as the groups that were sent. */
function sent(roll, count, mayShareTags = false, shuffles = false) {
  const { shape, records } = senderOf(roll, count, mayShareTags, shuffles);
  const own = defined({ shape }, kinds);
  fc.pre(own !== undefined);
  const clean = [...own.each(records, quiet)];
  const isOwn = (group, at) => leavesOf(group).every(([value]) => numberOf(value) === at);
  fc.pre(clean.length === count && clean.every(isOwn) && leavesOf(clean).length === records.length);
  return { own, records, clean };
}

async function read(own, input, onSkip, resends) {
  const [groups, lost] = [[], []];
  const options = { onSkip, resends, onError: ({ entries }) => lost.push(valuesOf(entries)) };
  const all = Symbol.asyncIterator in input ? own.stream(input, options) : own.each(input, options);
  for await (const group of all) groups.push(group);
  return { groups, lost };
}

const numbersOf = (groups) => groups.map((group) => numberOf(leavesOf(group)[0][0]));

/** Whether the next record has this one's tag, so that it would pass for its resend. */
const looksResent = (records, at) => records[at].tag === records[at + 1]?.tag;

describe.each(Object.entries(READERS))('through %s', (name, reader) => {
  const check = (property) =>
    fc.assert(fc.asyncProperty(dice, property), { numRuns: runs(500), maxSkipsPerRun: 1000 });

  // With no resends, the sender shuffles each anyOrder, and any record may follow the damaged one.
  test.each([true, false])(
    'with resends: %s, one damaged record costs at most its own group, and mixes nothing',
    (resends) =>
      check(async (roll) => {
        const { own, records, clean } = sent(roll, 4, roll(4) === 0, !resends);
        // A wrapped reader tells of a skipped record only with the next good one.
        const at = roll(records.length - (name.startsWith('chains') ? 1 : 0));
        const { value } = records[at];
        const given = records.with(at, bad(records[at]));
        fc.pre(!resends || !looksResent(records, at));
        for (const onSkip of ['pass', 'break']) {
          const { groups, lost } = await read(own, reader(given), onSkip, resends);
          for (const group of groups) expect(isTrueTo(clean, group, new Set([value]))).toBe(true);
          const others = [0, 1, 2, 3].filter((number) => number !== numberOf(value));
          expect(
            numbersOf(groups).filter((n) => onSkip === 'break' || n !== numberOf(value)),
          ).toEqual(others);
          expect(lost.length).toBeLessThan(2);
          expect(sorted([...leavesOf(groups).map(([one]) => one), ...lost.flat()])).toEqual(
            valuesOf(records).filter((one) => one !== value),
          );
        }
      }),
  );

  test('with resends: false, any number of damaged records mix nothing, and cost no other group', () =>
    check(async (roll) => {
      const { own, records, clean } = sent(roll, 5, roll(4) === 0, true);
      const damaged = new Set(valuesOf(records.slice(0, -1).filter(() => roll(4) === 0)));
      const given = records.map((record) => (damaged.has(record.value) ? bad(record) : record));
      const whole = [0, 1, 2, 3, 4].filter((n) => !Array.from(damaged, numberOf).includes(n));
      for (const onSkip of ['pass', 'break']) {
        const { groups } = await read(own, reader(given), onSkip, false);
        for (const group of groups) expect(isTrueTo(clean, group, damaged)).toBe(true);
        expect(numbersOf(groups).filter((n) => onSkip === 'break' || whole.includes(n))).toEqual(
          whole,
        );
      }
    }));

  test('records that are resent at once give the clean result, and mix nothing with a break', () =>
    check(async (roll) => {
      const { own, records, clean } = sent(roll, 4);
      const tries = (record) => Array(roll(4) === 0 ? 1 + roll(2) : 0).fill(bad(record));
      const given = records.flatMap((record) => [...tries(record), record]);
      expect(await read(own, reader(given), 'pass')).toEqual({ groups: clean, lost: [] });
      if (records.some((_, at) => looksResent(records, at))) return;
      const { groups } = await read(own, reader(given), 'break');
      for (const group of groups) expect(isTrueTo(clean, group, new Set())).toBe(true);
    }));

  test('a run of damaged records mixes nothing', () =>
    check(async (roll) => {
      const { own, records, clean } = sent(roll, 5);
      const [from, length] = [roll(records.length), 2 + roll(6)];
      const run = records.slice(from, from + length);
      fc.pre(
        from + length < records.length && !run.some((_, at) => looksResent(records, from + at)),
      );
      const given = records.toSpliced(from, length, ...run.map(bad));
      for (const onSkip of ['pass', 'break']) {
        const { groups } = await read(own, reader(given), onSkip);
        for (const group of groups) {
          expect(isTrueTo(clean, group, new Set(valuesOf(run)))).toBe(true);
        }
      }
    }));
});

test('parse gives a damaged group with its parts as they were, or throws', () => {
  fc.assert(
    fc.property(dice, (roll) => {
      const { own, records, clean } = sent(roll, 1);
      const at = roll(records.length);
      const resent = records.toSpliced(at, 0, bad(records[at]));
      expect(own.parse(READERS.parseCsv(resent))).toEqual(clean[0]);
      if (records.length === 1 || looksResent(records, at)) return;
      let group;
      try {
        group = own.parse(READERS.parseCsv(records.with(at, bad(records[at]))));
      } catch (error) {
        return void expect(error).toBeInstanceOf(SequenceError);
      }
      expect(isTrueTo(clean, group, new Set([records[at].value]))).toBe(true);
    }),
    { numRuns: runs(1000) },
  );
});
