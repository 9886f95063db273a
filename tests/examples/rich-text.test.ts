import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { expect, test } from 'vitest';
import { compiled, runOn } from '../support/examples.js';
import { root } from '../support/helpers.js';
import { runs } from '../support/mode.js';

const program = await compiled('rich-text.ts');
const print = (input) => runOn(program, input);

test('the document beside it is tidied at every level', () => {
  expect(print(readFileSync(`${root}examples/rich-text.json`)).stdout).toBe(
    '# Release notes\n\n> **Read this** in [the manual](<https://example.org>).\n',
  );
});

test('a tree from mdast is printed as it was written', () => {
  const markdown = '## A *title*\n\n> One **two** [three](<a b>)\n> \n> > Four\n';
  expect(print(JSON.stringify(fromMarkdown(markdown))).stdout).toBe(markdown);
});

test('a long run of one mark becomes one', () => {
  const text = { type: 'text', value: 'a' };
  const inner = (n) => (n % 2 ? text : { type: 'emphasis', children: [text] });
  const marks = Array.from({ length: 50_000 }, (_, n) => ({
    type: 'strong',
    children: [inner(n)],
  }));
  const document = { type: 'root', children: [{ type: 'paragraph', children: marks }] };
  expect(print(JSON.stringify(document)).stdout).toBe(
    `<strong>${'*a*a'.repeat(25_000)}</strong>\n`,
  );
});

/** Each character, with the marks and blocks around it. */
function characters(node, around = []) {
  if (node.type === 'text') return [...node.value].map((one) => `${around} ${one}`);
  let inside = [...around, `${node.type}${node.depth ?? node.url ?? ''}`];
  return node.children.flatMap((child) => {
    if (child.type !== 'html') return characters(child, inside);
    const type = child.value === '<em>' ? 'emphasis' : 'strong';
    inside = child.value.startsWith('</') ? inside.slice(0, -1) : [...inside, type];
    return [];
  });
}

test('random text and marks read back the same from the Markdown', () => {
  const words = fc.string({ unit: fc.constantFrom(...'aab1 \n*_[]()<>&#!.-+=`\\'), maxLength: 4 });
  const node = (type, fields) => fc.record({ type: fc.constant(type), ...fields });
  const some = (...nodes) => ({ children: fc.array(fc.oneof(...nodes), { maxLength: 4 }) });
  const text = node('text', { value: words });
  const marks = (...inner) => [node('strong', some(...inner)), node('emphasis', some(...inner))];
  const link = node('link', { url: words, ...some(text, ...marks(text)) });
  const inlines = some(text, link, ...marks(text, link, ...marks(text)));
  const leaves = [
    node('paragraph', inlines),
    node('heading', { depth: fc.constant(2), ...inlines }),
  ];
  const children = fc.sample(fc.oneof(...leaves, node('blockquote', some(...leaves))), runs(1500));
  const document = { type: 'root', children };
  const { stdout, stderr } = print(JSON.stringify(document));
  expect(stderr).toBe('');
  expect(characters(fromMarkdown(stdout))).toEqual(characters(document));
});

test.each([
  [JSON.stringify(fromMarkdown('A *`b`*')), /"children.0.children.1.children.0".*"inlineCode"/],
  ['{"type":"root"}', /"children".*an array/],
  ['{"type":"root",', /cut off/],
])('%s is refused with its place', (input, message) => {
  expect(print(input)).toMatchObject({
    stdout: '',
    stderr: expect.stringMatching(message),
    status: 1,
  });
});
