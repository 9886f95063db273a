// Every contender copies its input first, as each changes it in place.
import { match, P } from 'ts-pattern';
import { Chain, kind } from '../../dist/index.js';
import { randomEntries } from '../data.js';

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

function byHand(entries) {
  const [passed, ahead] = [[], entries.toReversed()];
  while (ahead.length > 0) {
    const a = ahead.pop();
    const b = ahead.at(-1);
    if (a.tag === 'push' && b?.tag === 'push' && ahead.at(-2)?.tag === 'add') {
      ahead.pop();
      ahead[ahead.length - 1] = { tag: 'push', value: a.value + b.value };
    } else if (a.tag === 'push' && a.value === 0 && b?.tag === 'add') ahead.pop();
    else if (a.tag === 'jump' && b && b.tag !== 'label') ahead[ahead.length - 1] = a;
    else if (!(a.tag === 'jump' && b?.tag === 'label' && a.value === b.value)) {
      passed.push(a);
      continue;
    }
    for (let back = 0; back < 2 && passed.length > 0; back++) ahead.push(passed.pop());
  }
  return passed;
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
    const expected = textOf(pieces.map(byHand));
    return { run: () => inputs.map(optimise), answer: textOf, expected, count: COUNT };
  };

const ARRAY = 'an array, splice and ts-pattern';
const HAND = 'hand-written tests on two stacks';
const chainOf = (entries) => Chain.from(kinds, entries);

export default [
  {
    title: 'rewrite, 20,000 nodes',
    contenders: {
      tagchain: inPieces(COUNT, byRewrite, chainOf),
      [ARRAY]: inPieces(COUNT, bySplice),
      [HAND]: inPieces(COUNT, byHand),
    },
    limits: { [ARRAY]: 0.05, [HAND]: 5 },
  },
  {
    title: 'rewrite, 1,000 chains of 20',
    contenders: { tagchain: inPieces(20, byRewrite, chainOf), [ARRAY]: inPieces(20, bySplice) },
    limits: { [ARRAY]: 0.25 },
  },
];
