// JSON that is not flat.
import { z } from 'zod';
import { kind } from '../../dist/index.js';
import { parseJson, parseJsonLines } from '../../dist/jsonl.js';
import { entries, flat, kinds, total } from '../records.js';
import { RELEASE } from '../release.js';

const TAG_FIELD = { tagField: 'type' };

/** A document of about `size` nodes, in the form of ProseMirror. */
function documentOf(size) {
  const text = (n) => ({ type: 'text', text: `some words ${n}` });
  const parent = (type, ...content) => ({ type, content });
  const paragraph = (n) => parent('paragraph', text(n), parent('strong', text(n)), text(n));
  const section = (n) => [
    { ...parent('heading', text(n)), level: 1 + (n % 3) },
    paragraph(n),
    parent('list', parent('item', paragraph(n)), parent('item', paragraph(n))),
  ];
  const content = Array.from({ length: size / 20 }, (_, n) => section(n)).flat();
  return { type: 'doc', content };
}

const PARENTS = ['doc', 'paragraph', 'strong', 'list', 'item'];

function byChains() {
  const content = kind.chain(() => nodes, TAG_FIELD);
  const nodes = {
    ...Object.fromEntries(PARENTS.map((tag) => [tag, kind.record({ content })])),
    heading: kind.record({ level: kind.int, content }),
    text: kind.record({ text: kind.string }),
  };
  return (text) => parseJson(nodes, text, TAG_FIELD).head;
}

function byZod() {
  const content = z.array(z.lazy(() => Node));
  const Node = z.discriminatedUnion('type', [
    ...PARENTS.map((tag) => z.object({ type: z.literal(tag), content })),
    z.object({ type: z.literal('heading'), level: z.int(), content }),
    z.object({ type: z.literal('text'), text: z.string() }),
  ]);
  return (text) => Node.parse(JSON.parse(text));
}

const countOf = (node) =>
  [...((node.value ?? node).content ?? [])].reduce((sum, child) => sum + countOf(child), 1);

const reading = (make) => (size) => {
  const document = documentOf(size);
  const [text, read] = [JSON.stringify(document), make()];
  return { run: () => read(text), answer: countOf, expected: countOf(document) };
};

/** One line in a hundred is flat, so that there are layouts to try in vain. */
const unfit = (change) => (size) => {
  const all = flat(entries(size));
  const text = all.map((one, at) => `${JSON.stringify(at % 100 ? change(one) : one)}\n`).join('');
  return { run: () => parseJsonLines(kinds, text, TAG_FIELD), answer: total, expected: total(all) };
};

const besideRelease = (title, job) => ({
  title,
  contenders: { tagchain: job, [RELEASE]: job },
  limits: { [RELEASE]: 1.1 },
});

const ZOD = 'JSON.parse and a recursive Zod union';

export default [
  {
    title: 'parseJson, a nested document',
    contenders: { tagchain: reading(byChains), [ZOD]: reading(byZod) },
    limits: { [ZOD]: 1 },
    generates: true,
  },
  besideRelease(
    'parseJsonLines, no layout: nested',
    unfit((one) => ({ ...one, more: [{ a: 1 }] })),
  ),
  besideRelease(
    'parseJsonLines, no layout: escapes',
    unfit((one) => ({ ...one, sensor: `${one.sensor}\n` })),
  ),
];
