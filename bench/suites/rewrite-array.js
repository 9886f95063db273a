// Two normalisers of rich text, on arrays of plain objects.
import { rewrite } from '../../dist/index.js';
import { randomEntries } from '../data.js';

const COUNT = 20_000;

const text = (n) => ({ type: 'text', value: `word ${n}` });
const inlines = () =>
  randomEntries(COUNT, {
    text,
    text2: text,
    text3: text,
    code: (n) => ({ type: 'code', value: `f(${n})` }),
    break: (n) => ({ type: 'break', count: 1 + (n % 2) }),
    link: (n) => ({ type: 'link', url: `/${n}` }),
  }).map(({ value }) => value);

const merged = (nodes) =>
  rewrite(nodes, (r) =>
    r
      .with([{ type: 'text' }, { type: 'text' }], ([a, b]) => ({
        type: 'text',
        value: a.value + b.value,
      }))
      .with([{ type: 'code' }, { type: 'code' }], ([a, b]) => ({
        type: 'code',
        value: a.value + b.value,
      }))
      .with([{ type: 'break' }, { type: 'break' }], ([a, b]) => ({
        type: 'break',
        count: a.count + b.count,
      })),
  );

function mergedByLoop(nodes) {
  const out = [];
  for (const node of nodes) {
    const last = out.at(-1);
    if (last?.type !== node.type || node.type === 'link') out.push(node);
    else if (node.type === 'break') {
      out[out.length - 1] = { type: 'break', count: last.count + node.count };
    } else out[out.length - 1] = { type: node.type, value: last.value + node.value };
  }
  return out;
}

const grouped = (nodes) =>
  rewrite(nodes, (r) =>
    r.with([r.many({ type: 'text' }, { min: 1 })], ([children]) => ({
      type: 'paragraph',
      children,
    })),
  );

function groupedByLoop(nodes) {
  const out = [];
  for (const node of nodes) {
    const last = out.at(-1);
    if (node.type !== 'text') out.push(node);
    else if (last?.type === 'paragraph') last.children.push(node);
    else out.push({ type: 'paragraph', children: [node] });
  }
  return out;
}

const LOOP = 'a loop with push and at(-1)';

function work(title, length, ours, theirs, limit) {
  const contender = (normalise) => () => {
    const all = inlines();
    const arrays = Array.from({ length: COUNT / length }, (_, n) =>
      all.slice(n * length, (n + 1) * length),
    );
    // The other contender runs only after the measurement.
    const expected = () => JSON.stringify(arrays.map(normalise === ours ? theirs : ours));
    return { run: () => arrays.map(normalise), answer: JSON.stringify, expected, count: COUNT };
  };
  return {
    title,
    contenders: { tagchain: contender(ours), [LOOP]: contender(theirs) },
    limits: { [LOOP]: limit },
  };
}

export default [
  work('rewrite, an array of 20,000', COUNT, merged, mergedByLoop, 5),
  work('rewrite, arrays of 10', 10, merged, mergedByLoop, 7),
  work('rewrite, one many', COUNT, grouped, groupedByLoop, 8),
];
