import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseCsv, streamCsv } from '../../src/formats/csv/index.js';
import { Chain, kind, sequence } from '../../src/index.js';
import { gather, runScript, thrownBy } from '../support/helpers.js';
import { cases, kinds as letters, valuesIn } from '../support/shapes.js';
import { longTest } from '../support/mode.js';

const kinds = { start: kind.string, step: kind.string, end: kind.string };
const job = sequence(kinds, (s) => ({ start: 'start', steps: s.many('step'), end: 'end' }));
const open = sequence(kinds, (s) => ({ start: 'start', steps: s.many('step') }));

/** `<A` starts the job A, `A` is a step of it, and `A>` ends it. `?` is a bad row. */
const rows = (text) =>
  text
    .split(' ')
    .map((word) =>
      word === '?'
        ? '?'
        : `${word[0] === '<' ? 'start' : word[1] ? 'end' : 'step'},${word.replace(/[<>]/, '')}`,
    )
    .join('\n');
const by = ({ value }) => value;
const spell = ({ tag, value }) => ({ start: `<${value}`, step: value, end: `${value}>` })[tag];

/** What comes of an input, in order. It must be the same for `each` and for every sort of stream. */
async function events(own, text, options) {
  const skip = { onError() {} };
  async function* wrapped() {
    yield* streamCsv(kinds, [rows(text)], skip);
  }
  const ways = [
    (all) => own.each(parseCsv(kinds, rows(text), skip), all),
    (all) => own.stream(streamCsv(kinds, [rows(text)], skip), all),
    ...(text.endsWith('?') ? [] : [(all) => own.stream(wrapped(), all)]),
  ];
  const logs = [];
  for (const run of ways) {
    const log = [];
    const onError = ({ entries }) => log.push(`lost ${entries.map(spell).join(' ')}`);
    for await (const group of run({ ...options, onError })) {
      log.push(Array.from(own.toChain(group), spell).join(' '));
    }
    logs.push(log);
  }
  expect(logs).toEqual(ways.map(() => logs[0]));
  return logs[0];
}

test.each([
  ['halves are not crossed', job, '<A <B A> B>', {}, ['<A A>', '<B B>']],
  ['a stray is reported at once', job, '<A B B A>', {}, ['lost B', 'lost B', '<A A>']],
  [
    'a new start breaks only its own key',
    job,
    '<A <B A <A B> A>',
    {},
    ['lost <A A', '<B B>', '<A A>'],
  ],
  [
    'groups end in the order in which they began',
    open,
    '<A <B <C <A B',
    {},
    ['<A', '<B B', '<C', '<A'],
  ],
  ['a group that is cut short is an error', job, '<A <B A', {}, ['lost <A A', 'lost <B']],
  ['the key idle longest goes', open, '<A <B A <C', { maxKeys: 2 }, ['lost <B', '<A A', '<C']],
  ['a key that has ended does not count', job, '<A A> <B B>', { maxKeys: 1 }, ['<A A>', '<B B>']],
  ['all groups share maxNodes', job, '<A <B A A B>', { maxNodes: 3 }, ['lost <A A A', '<B B>']],
  [
    'a stale group cannot keep new ones out',
    job,
    '<A A A <B B>',
    { maxNodes: 3 },
    ['lost <A A A', '<B B>'],
  ],
  ['a skipped row passes by default', job, '<A ? A>', {}, ['<A A>']],
  [
    'a skipped row can break all',
    job,
    '<A <B ? A> <C C>',
    { onSkip: 'break' },
    ['lost <A', 'lost <B', 'lost A>', '<C C>'],
  ],
])('with by, %s', async (_, own, text, options, expected) => {
  expect(await events(own, text, { by, ...options })).toEqual(expected);
});

test.each([
  [job, '<A ? ? B> <C C>', ['lost <A B>', '<C C>']],
  [job, '? <A A> ? <B B>', ['<A A>', '<B B>']],
  [open, '<A A ?', ['lost <A A']],
])("without by, onSkip: 'break' never joins two halves (row %#)", async (own, text, expected) => {
  expect(await events(own, text, { onSkip: 'break' })).toEqual(expected);
});

test("an error has its key, and the line of that key's last node", () => {
  expect(thrownBy(() => [...job.each(parseCsv(kinds, rows('<A A <B B>')), { by })])).toMatchObject({
    message:
      'line 2, key "A", steps.1: expected "step" or "end", but the input ended. Was it cut short?',
    key: 'A',
    line: 2,
  });
  expect(() => [...job.each(parseCsv(kinds, rows('<A <B')), { by, maxKeys: 1 })]).toThrow(
    /key "A".*raise maxKeys/,
  );
});

test('by is asked only about good nodes that count, and a node with no key costs only itself', () => {
  const entries = [
    ['start', 'A'],
    ['step', 'A'],
    ['end', 7],
    ['other', 'A'],
    ['start', ''],
    ['end', 'A'],
  ].map(([tag, value]) => ({ tag, value }));
  const [asked, errors] = [[], []];
  const options = {
    by: ({ value }) => (asked.push(value), value || null),
    ignore: ['step'],
    onError: (e) => errors.push(e.message),
  };
  expect([...job.each(entries, options)]).toEqual([{ start: 'A', steps: [], end: 'A' }]);
  expect(asked).toEqual(['A', '', 'A']);
  expect(errors).toEqual(
    [/a string, got 7/, /got "other"/, /by must give .* but gave null/].map((part) =>
      expect.stringMatching(part),
    ),
  );
});

test.each([
  { by: 'job' },
  { by: async () => 1 },
  { by, within: job },
  { maxKeys: 0 },
  { idleMs: 0 },
  { idleMs: '5' },
  { idleMs: 2 ** 31 },
  { onSkip: 'stop' },
])('the options %o are refused', (options) =>
  expect(thrownBy(() => job.stream([], options)).code).toBe('USAGE'),
);

describe.each([
  [undefined, ['<A A']],
  [by, ['<A A']],
])('when the source fails (row %#)', (key, expected) => {
  const failure = new Error('lost');
  function* failing(items) {
    yield* items;
    throw failure;
  }
  const chain = parseCsv(kinds, rows('<A A'));

  test.each([
    (options) => open.each(failing(chain), options),
    (options) => open.stream(failing([chain]), options),
    (options) => open.stream(streamCsv(kinds, failing([`${rows('<A A')}\n`])), options),
  ])('onError gets the open group first (way %#)', async (run) => {
    const lost = [];
    await expect(
      gather(run({ by: key, onError: ({ entries }) => lost.push(entries.map(spell).join(' ')) })),
    ).rejects.toBe(failure);
    expect(lost).toEqual(expected);
    await expect(gather(run({ by: key }))).rejects.toBe(failure);
  });
});

test('any interleaving gives each key the groups that it would get alone', () => {
  fc.assert(
    fc.property(cases(6), fc.infiniteStream(fc.nat(2)), ({ own, tags }, dice) => {
      // Three keys each get a rotation of the tags. A node's value is its key and its number.
      const inputs = [0, 1, 2].map((key) =>
        Array.from(tags.slice(key) + tags.slice(0, key), (tag, at) => ({
          tag,
          value: at * 3 + key,
        })),
      );
      const queues = inputs.map((input) => [...input]);
      const mixed = [];
      while (mixed.length < tags.length * 3) {
        mixed.push(
          ...(queues[dice.next().value].length
            ? queues[dice.next().value]
            : queues.find(({ length }) => length)
          ).splice(0, 1),
        );
      }
      function run(entries, options) {
        const lost = [];
        const onError = (error) => lost.push(...error.entries.map(({ value }) => value));
        return {
          groups: [...own.each(Chain.from(letters, entries), { ...options, onError })],
          lost,
        };
      }
      const together = run(mixed, { by: ({ value }) => value % 3 });
      for (const [key, input] of inputs.entries()) {
        expect({
          groups: together.groups.filter((group) => valuesIn(group)[0] % 3 === key),
          lost: together.lost.filter((value) => value % 3 === key),
        }).toEqual(run(input));
      }
    }),
  );
});

longTest(
  'ten million keys that come and go leave the heap flat, and those that never end stop at maxKeys',
  () => {
    const { stdout, stderr } = runScript(`
    import { Chain, kind, sequence } from 'tagchain';
    const kinds = { a: kind.int, z: kind.int };
    const pair = sequence(kinds, () => ({ a: 'a', z: 'z' }));
    const heap = () => (gc(), process.memoryUsage().heapUsed);
    async function run(thousands, tags) {
      let [before, growth, count] = [0, 0, 0];
      function* source() {
        for (let n = 0; n < thousands; n++) {
          if (n === 110) before = heap();
          const chain = new Chain(kinds);
          for (const tag of tags) for (let key = 0; key < 1000; key++) chain.append(tag, n * 1000 + key);
          yield chain;
        }
        growth = heap() - before;
        console.log(count, growth < 8e6);
      }
      const groups = pair.stream(source(), { by: ({ value }) => value, onError: () => count++ });
      for await (const group of groups) count += group.a === group.z;
    }
    Error.stackTraceLimit = 0;
    await run(10_000, 'az');
    await run(300, 'a');`);
    expect(stdout + stderr).toBe('10000000 true\n200000 true\n');
  },
);

test('a last record that was skipped breaks a group, though the reader has more kinds', async () => {
  const read = streamCsv({ ...kinds, more: kind.int }, [rows('<A A ?')], { onError() {} });
  const lost = [];
  const onError = ({ entries }) => lost.push(entries.map(spell));
  expect(await gather(open.stream(read, { onSkip: 'break', onError }))).toEqual([]);
  expect(lost).toEqual([['<A', 'A']]);
});
