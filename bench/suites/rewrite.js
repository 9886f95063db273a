// A peephole optimiser, on chains. A contender that works in place copies its input first.
import { match, P } from 'ts-pattern';
import { Chain, kind } from '../../dist/index.js';
import { randomEntries } from '../data.js';
import { RELEASE } from '../release.js';

const kinds = { push: kind.int, add: kind.null, jump: kind.string, label: kind.string };

const TAGS = Object.keys(kinds);

function program(size) {
  const push = (n) => n % 4;
  const label = (n) => `l${n % 3}`;
  const makers = { push, push2: push, push3: push, add: () => null, add2: () => null };
  const all = randomEntries(size, { ...makers, jump: label, label, label2: label });
  return all.map(({ tag, value }) => ({ tag: TAGS.find((one) => tag.startsWith(one)), value }));
}

const sum = ([a, b]) => ({ tag: 'push', value: a.value + b.value });

const byRewrite = (chain) =>
  chain.clone().rewrite((r) =>
    r
      .with(['push', 'push', 'add'], sum)
      .with([{ tag: 'push', value: 0 }, 'add'], () => [])
      .with(
        ['jump', 'label'],
        ([jump, label]) => jump.value === label.value,
        ([, label]) => label,
      )
      .with(['jump', { tag: P.not('label') }], ([jump]) => jump),
  );

/** It steps back after a rewrite as we do, and does not start again. */
function bySplice(entries) {
  const code = entries.slice();
  for (let at = 0; at < code.length;) {
    const edit = match(code.slice(at, at + 3))
      .with([{ tag: 'push' }, { tag: 'push' }, { tag: 'add' }], (run) => [3, sum(run)])
      .with([{ tag: 'push', value: 0 }, { tag: 'add' }, ...P.array()], () => [2])
      .with(
        [{ tag: 'jump' }, { tag: 'label' }, ...P.array()],
        ([jump, label]) => jump.value === label.value,
        () => [1],
      )
      .with([{ tag: 'jump' }, { tag: P.not('label') }, ...P.array()], ([jump]) => [2, jump])
      .otherwise(() => undefined);
    if (edit) code.splice(at, ...edit);
    at = edit ? Math.max(at - 2, 0) : at + 1;
  }
  return code;
}

/** Each rule ends with the newest entry, and what it leaves needs no second look. */
function byLoop(entries) {
  const code = [];
  for (const entry of entries) {
    const last = code.at(-1);
    if (last?.tag === 'jump') {
      if (entry.tag !== 'label') continue;
      if (entry.value === last.value) code.pop();
    } else if (entry.tag === 'add' && last?.tag === 'push') {
      const before = code.at(-2);
      if (before?.tag === 'push') {
        code.pop();
        code[code.length - 1] = { tag: 'push', value: before.value + last.value };
        continue;
      }
      if (last.value === 0) {
        code.pop();
        continue;
      }
    }
    code.push(entry);
  }
  return code;
}

const COUNT = 20_000;
const textOf = (programs) => JSON.stringify(programs.map((one) => [...one]));

const inPieces =
  (length, optimise, prepare = (entries) => entries) =>
  () => {
    const all = program(COUNT);
    const pieces = Array.from({ length: COUNT / length }, (_, n) =>
      all.slice(n * length, (n + 1) * length),
    );
    const inputs = pieces.map(prepare);
    const expected = textOf(pieces.map(bySplice));
    return { run: () => inputs.map(optimise), answer: textOf, expected, count: COUNT };
  };

const ARRAY = 'an array, splice and ts-pattern';
const LOOP = 'a loop with push and at(-1)';
const chainOf = (entries) => Chain.from(kinds, entries);

const work = (title, length, limit) => ({
  title,
  contenders: {
    tagchain: inPieces(length, byRewrite, chainOf),
    [LOOP]: inPieces(length, byLoop),
    [ARRAY]: inPieces(length, bySplice),
    [RELEASE]: inPieces(length, byRewrite, chainOf),
  },
  limits: { [ARRAY]: limit, [RELEASE]: 1 },
});

export default [
  work('chain.rewrite, 20,000 nodes', COUNT, 0.05),
  work('chain.rewrite, chains of 20', 20, 0.25),
];
