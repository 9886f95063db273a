// Pins the rules in the tables of src/sequence/recovery. Each row is a short input on which one of their
// conditions decides. The results without the option resends are those of release 1.0.0.
import { expect, test } from 'vitest';
import { parseObjects } from '../../src/formats/objects/index.js';
import { kind, sequence } from '../../src/index.js';

const kinds = { O: kind.int, L: kind.int, E: kind.int, N: kind.int };

const SHAPES = {
  span: () => ({ from: 'O', to: 'O' }),
  four: () => ({ o: 'O', l: 'L', e: 'E', n: 'N' }),
  eitherHead: (s) => ({ head: s.oneOf('O', 'E'), lines: s.many('L'), end: 'O' }),
  sections: (s) => ({ id: 'O', more: s.optional({ note: 'N', l: s.optional('L') }) }),
  loose: (s) => s.anyOrder({ n: s.optional('N'), o: 'O', l: 'L' }),
  latest: (s) => s.anyOrder({ o: 'O', l: 'L', e: 'E' }, { repeats: 'replace' }),
  twoLines: (s) => s.anyOrder({ l: s.many('L', { min: 2, max: 2 }), e: 'E' }),
  anyLines: (s) => ({ all: s.anyOrder({ l: s.many('L'), o: 'O' }), end: 'E' }),
  choice: (s) => ({ id: 'N', all: s.anyOrder({ o: s.oneOf('O', 'E'), l: 'L' }) }),
  part: (s) => s.anyOrder({ o: 'O', part: { n: s.optional('N'), l: 'L' }, e: 'E' }),
  nested: (s) => s.anyOrder({ inner: s.anyOrder({ o: 'O', l: 'L' }), e: 'E' }),
  deep: (s) => s.anyOrder({ p: s.anyOrder({ l: 'L', q: { e: 'E', o: 'O' } }), o: 'O' }),
  echo: (s) => ({ head: { l: 'L', e: 'E' }, all: s.anyOrder({ e: 'E', l: 'L' }) }),
  pairs: (s) => s.many(s.anyOrder({ e: 'E', l: 'L' }), { max: 2 }),
  items: (s) => s.many({ o: 'O', l: s.optional('L') }),
  lines: (s) => ({ l: s.many('L', { min: 1 }), e: 'E' }),
  scattered: (s) => s.anyOrder({ o: s.many('O'), l: 'L' }),
};

// A record is a tag and a value, of which x is bad. A result lists each group, or after ! each error.
test.each([
  ['anyLines', 'Ox L1 O2', { onSkip: 'break' }, '!12'],
  ['choice', 'N1 Ox L2 O3 L4', { maxNodes: 3 }, '132 !4'],
  ['deep', 'Ex O1 E2', { onSkip: 'break' }, '!1 !2'],
  ['echo', 'L0 E1 Ex L3 E4 L5 E6', { onSkip: 'break' }, '!0134 !56'],
  ['eitherHead', 'Ex E1 Xx O2', { onSkip: 'break' }, '!12'],
  ['four', 'Lx O1', {}, '!1'],
  ['items', 'Ox Ox Lx O3 Xx Ox', { resends: false }, '3'],
  ['latest', 'E1 Ex Ox Ox E2 Ox Ox E3', { maxNodes: 3 }, '!2 !3'],
  ['latest', 'Ex L1 E2 Ex', { resends: false }, '!1 !'],
  ['latest', 'Ox Xx O1 E2 O3', { onSkip: 'break' }, '!23'],
  ['lines', 'L0 Lx E2', {}, '02'],
  ['loose', 'N1 Lx L2', { onSkip: 'break' }, '!12'],
  ['loose', 'Nx Lx O1 L2 Ox N3', { onSkip: 'break' }, '!1 !23'],
  ['loose', 'Nx Ox O1 N2', {}, '!1 !2'],
  ['nested', 'E1 E2 Ox Lx O3', { onSkip: 'break' }, '!1 !23'],
  ['nested', 'Lx O1 L2 L3', { onSkip: 'break' }, '!12 !3'],
  ['nested', 'Ox Lx Ox Ex Lx Lx L1', { onSkip: 'break' }, '!1'],
  ['part', 'Ex Ox Lx O1 L2 Xx', { onSkip: 'break' }, '!12'],
  ['part', 'L1 Nx Lx Ox Ex O2 N3', { maxNodes: 3 }, '!1 ! !23'],
  ['part', 'O1 Lx N2', { maxNodes: 3 }, '!1 !2'],
  ['scattered', 'L0 Lx Ox L3', { resends: false }, '0 3'],
  ['sections', 'O1 Nx', { resends: false }, '1'],
  ['span', 'O1 O2 Ox Ox Ox O3 O4 Ox', { onSkip: 'break' }, '12 34'],
  ['span', 'O1 Ox O2', {}, '12'],
  ['span', 'Ox O1 O2', { onSkip: 'break' }, '!12'],
  ['span', 'Ox Ox O1 O2', { maxNodes: 3 }, '12'],
  ['span', 'Ox Ox Ox O1 O2 Ox', { onSkip: 'break' }, '12'],
  ['span', 'Xx O1 O2', { onSkip: 'break' }, '12'],
  ['twoLines', 'L1 E2 Lx L3', { onSkip: 'break' }, '!12 !3'],
  ['twoLines', 'L1 Xx Lx L2 E3', { onSkip: 'break' }, '!123'],
  ['twoLines', 'Xx Lx E1 L2', { onSkip: 'break' }, '!12'],
])('%s on %s with %j gives %s', (name, rows, options, expected) => {
  const shape = sequence(kinds, SHAPES[name]);
  const items = rows.split(' ').map(([t, v]) => ({ t, v }));
  const chain = parseObjects(kinds, items, { tagField: 't', valueField: 'v', onError() {} });
  const found = [];
  const values = (nodes) => Array.from(nodes, ({ value }) => value).join('');
  const onError = ({ entries }) => found.push(`!${values(entries)}`);
  for (const group of shape.each(chain, { ...options, onError })) {
    found.push(values(shape.toChain(group)));
  }
  expect(found.join(' ')).toBe(expected);
});

test('an anyOrder that starts again awaits the gaps of the last no more', () => {
  const items = 'E0 E1 Lx Ex L4 E5'.split(' ').map(([t, v]) => ({ t, v }));
  const chain = parseObjects(kinds, items, { tagField: 't', valueField: 'v', onError() {} });
  const lines = [];
  const groups = sequence(kinds, SHAPES.pairs).each(chain, {
    onError: ({ line }) => lines.push(line),
  });
  expect([[...groups], lines]).toEqual([[], [2, 5, 6]]);
});
