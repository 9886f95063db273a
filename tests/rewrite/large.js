// Inputs on which a search that goes back, or keeps what it has replaced, is quadratic. Each takes a
// size, and gives the tags, the rules, and how many items must be left. `npm run bench:scale` times them.
import { P } from 'ts-pattern';

const repeat = (count, ...tags) => Array.from({ length: count }, () => tags).flat();
const entry = (tag, value = 0) => ({ tag, value });

const brackets = (r) =>
  r.with([{ tag: 'open' }, r.many({ tag: 'item' }, { min: 0 }), { tag: 'close' }], () =>
    entry('item'),
  );
const withoutJunk = (r) => r.with([{ tag: 'junk' }], () => []);
const refusing = (r) =>
  r.with(
    [r.many({ tag: 'item' }, { min: 1 })],
    () => false,
    () => [],
  );

export const TAGS = ['open', 'close', 'item', 'junk'];

export const entriesOf = (tags) => tags.map((tag, n) => entry(tag, n));

export const CASES = {
  'a stretch with no close': [
    200_000,
    (n) => ({
      tags: repeat(n, 'item'),
      rules: (r) => r.with([r.many({ tag: 'item' }, { min: 1 }), { tag: 'close' }], () => []),
      left: n,
    }),
  ],
  'opens with no close': [
    200_000,
    (n) => ({
      tags: repeat(n, 'open'),
      rules: (r) =>
        r.with(
          [{ tag: 'open' }, r.many({ tag: P.not('close') }, { min: 0 }), { tag: 'close' }],
          () => [],
        ),
      left: n,
    }),
  ],
  'rewrites inside an open run': [
    100_000,
    (n) => ({
      tags: ['open', ...repeat(n, 'item', 'junk'), 'close'],
      rules: (r) => withoutJunk(brackets(r)),
      left: 1,
    }),
  ],
  'rewrites below a large min': [
    100_000,
    (n) => ({
      tags: repeat(n, 'item', 'junk'),
      rules: (r) => withoutJunk(r.with([r.many({ tag: 'item' }, { min: n })], () => [])),
      left: 0,
    }),
  ],
  'deep brackets': [
    100_000,
    (n) => ({
      tags: [...repeat(n, 'open'), ...repeat(n, 'close')],
      rules: brackets,
      left: 1,
    }),
  ],
  'brackets side by side': [
    100_000,
    (n) => ({
      tags: ['open', ...repeat(n, 'open', 'close'), 'close'],
      rules: brackets,
      left: 1,
    }),
  ],
  'a guard that refuses a stretch': [
    200_000,
    (n) => ({ tags: repeat(n, 'item'), rules: refusing, left: n }),
  ],
  'rewrites after a refused stretch': [
    100_000,
    (n) => ({
      tags: [...repeat(n, 'item'), ...repeat(n, 'junk')],
      rules: (r) => withoutJunk(refusing(r)),
      left: n,
    }),
  ],
  'short groups under while': [
    300_000,
    (n) => ({
      tags: repeat(n, 'item'),
      rules: (r) =>
        r.with([r.many({ tag: 'item' }, { min: 1, while: (_, next) => next.value % 3 > 0 })], () =>
          entry('close'),
        ),
      left: Math.ceil(n / 3),
    }),
  ],
  'a stretch that is handed back': [
    200_000,
    (n) => ({
      tags: [...repeat(n, 'item'), 'junk'],
      rules: (r) =>
        r.with([r.many({ tag: 'item' }, { min: 1 }), { tag: 'junk' }], ([all]) => all.reverse()),
      left: n,
    }),
  ],
};
