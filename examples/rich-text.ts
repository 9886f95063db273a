// npx tsx examples/rich-text.ts examples/rich-text.json
// Loads a nested document with a `type` in each node, normalises it, and prints it as Markdown.
import { buffer } from 'node:stream/consumers';
import { Chain, kind, type Entry, type Kinds } from 'tagchain';
import { parseJson } from 'tagchain/jsonl';
import { P } from 'ts-pattern';
import { input, report } from './command.js';

interface Inline {
  text: { value: string };
  strong: { children: Chain<Inline> };
  emphasis: { children: Chain<Inline> };
  link: { url: string; children: Chain<Inline> };
}

interface Block {
  paragraph: { children: Chain<Inline> };
  heading: { depth: 1 | 2 | 3 | 4 | 5 | 6; children: Chain<Inline> };
  blockquote: { children: Chain<Block> };
}

const inlines = kind.chain(() => inline, { tagField: 'type' });
const inline: Kinds<Inline> = {
  text: kind.record({ value: kind.string }),
  strong: kind.record({ children: inlines }),
  emphasis: kind.record({ children: inlines }),
  link: kind.record({ url: kind.string, children: inlines }),
};

const blocks = kind.chain(() => block, { tagField: 'type' });
const block: Kinds<Block> = {
  paragraph: kind.record({ children: inlines }),
  heading: kind.record({ depth: kind.oneOf(1, 2, 3, 4, 5, 6), children: inlines }),
  blockquote: kind.record({ children: blocks }),
};

// Normalise. Each function gives a new chain, and changes nothing that it gets.

type Mark = Exclude<Entry<Inline>, { tag: 'text' }>;

const isAlike = (a: Mark, b: Mark) =>
  a.tag === 'link' && b.tag === 'link' ? a.value.url === b.value.url : a.tag === b.tag;

const hasText = (node: Entry<Inline>): boolean =>
  node.tag === 'text' ? node.value.value !== '' : node.value.children.find(hasText) !== undefined;

/** One mark with the children of them all. */
function joined<M extends Mark>(marks: [M, ...M[]]): M {
  const children = Chain.from(
    inline,
    marks.flatMap(({ value }) => [...value.children]),
  );
  return { ...marks[0], value: { ...marks[0].value, children: tidy(children) } };
}

const tidy = (chain: Chain<Inline>): Chain<Inline> =>
  chain.filter(hasText).rewrite(
    (r) =>
      r
        .with([r.many('text', { min: 2 })], ([texts]) => ({
          tag: 'text',
          value: { value: texts.map(({ value }) => value.value).join('') },
        }))
        .with([r.many({ tag: P.not('text') }, { min: 1, while: isAlike })], ([marks]) =>
          joined(marks),
        ),
    { rematch: false },
  );

const tidyBlocks = (chain: Chain<Block>): Chain<Block> =>
  chain
    .clone()
    .update({
      paragraph: ({ children }) => ({ children: tidy(children) }),
      heading: ({ depth, children }) => ({ depth, children: tidy(children) }),
      blockquote: ({ children }) => ({ children: tidyBlocks(children) }),
    })
    .filter(({ value }) => value.children.size > 0);

// Print

const reference = (character: string) => `&#${character.codePointAt(0)};`;

/** Text stays text. */
const escaped = (text: string) =>
  text.replace(/[\\`*_[\]<>&#!()~]|(?<=^\d+)\.|^[-+=]/g, '\\$&').replace(/[\r\n]/g, reference);

/** Markdown would drop a space at either end of a line. */
const line = (chain: Chain<Inline>) => printInlines(chain).replace(/^\s|\s$/g, reference);

/** Asterisks mark only what starts and ends with a letter or digit. HTML marks anything. */
function marked(parts: string[], stars: string, element: string, text: string): string {
  const isSimple = /^[\p{L}\p{N}]([^*]*[\p{L}\p{N}])?$/u.test(text) && !parts.at(-1)?.endsWith('*');
  return isSimple ? stars + text + stars : `<${element}>${text}</${element}>`;
}

function printInlines(chain: Chain<Inline>): string {
  const out: string[] = [];
  chain.visit({
    text: ({ value }) => out.push(escaped(value)),
    strong: ({ children }) => out.push(marked(out, '**', 'strong', printInlines(children))),
    emphasis: ({ children }) => out.push(marked(out, '*', 'em', printInlines(children))),
    link: ({ url, children }) => out.push(`[${printInlines(children)}](<${escaped(url)}>)`),
  });
  return out.join('');
}

function printBlocks(chain: Chain<Block>): string {
  const printed = chain.map({
    paragraph: ({ children }) => line(children),
    heading: ({ depth, children }) => `${'#'.repeat(depth)} ${line(children)}`,
    blockquote: ({ children }) => `> ${printBlocks(children).replaceAll('\n', '\n> ')}`,
  });
  return printed.join('\n\n');
}

try {
  const root = { root: kind.record({ children: blocks }) };
  const documents = parseJson(root, await buffer(input()), { tagField: 'type' });
  for (const { children } of documents.values('root')) {
    console.log(printBlocks(tidyBlocks(children)));
  }
} catch (error) {
  report(error);
}
