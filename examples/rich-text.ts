// npx tsx examples/rich-text.ts examples/rich-text.json
// Loads a nested document with a `type` in each node, normalises it, and prints it as Markdown.
import { buffer } from 'node:stream/consumers';
import { Chain, kind, type Kinds } from 'tagchain';
import { parseJson } from 'tagchain/jsonl';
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

// Normalise

/** A copy of every level, without empty text and marks. A clone would share the inner chains. */
function pruned(chain: Chain<Inline>): Chain<Inline> {
  const inside = <T extends { children: Chain<Inline> }>(value: T) => ({
    ...value,
    children: pruned(value.children),
  });
  const copy = chain.mapTo(inline, {
    text: (value) => (value.value === '' ? null : { tag: 'text', value }),
    strong: (value) => ({ tag: 'strong', value: inside(value) }),
    emphasis: (value) => ({ tag: 'emphasis', value: inside(value) }),
    link: (value) => ({ tag: 'link', value: inside(value) }),
  });
  return copy.filter((node) => node.tag === 'text' || node.value.children.size > 0);
}

/**
 * Adds the children of one node to those of another, which must be our own copy. `appendChain` empties
 * what it gets, so it gets a clone. A new chain for each pair would take quadratic time.
 */
function join<N extends { value: { children: Chain<Inline> } }>([a, b]: [N, N]): N {
  a.value.children.appendChain(b.value.children.clone());
  return a;
}

/** Joins like neighbours, from the outside in. */
function joined(chain: Chain<Inline>): Chain<Inline> {
  chain.rewrite((r) =>
    r
      .with(['text', 'text'], ([a, b]) => ({
        tag: 'text',
        value: { value: a.value.value + b.value.value },
      }))
      .with(['strong', 'strong'], (run) => join(run))
      .with(['emphasis', 'emphasis'], (run) => join(run))
      .with(
        ['link', 'link'],
        ([a, b]) => a.value.url === b.value.url,
        (run) => join(run),
      ),
  );
  for (const node of chain) if (node.tag !== 'text') joined(node.value.children);
  return chain;
}

const normaliseInlines = (chain: Chain<Inline>) => joined(pruned(chain));

function normaliseBlocks(chain: Chain<Block>): Chain<Block> {
  const mapped = chain.mapTo(block, {
    paragraph: ({ children }) => ({
      tag: 'paragraph',
      value: { children: normaliseInlines(children) },
    }),
    heading: ({ depth, children }) => ({
      tag: 'heading',
      value: { depth, children: normaliseInlines(children) },
    }),
    blockquote: ({ children }) => ({
      tag: 'blockquote',
      value: { children: normaliseBlocks(children) },
    }),
  });
  return mapped.filter(({ value }) => value.children.size > 0);
}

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
  const add = (parts: string[], part: string) => {
    parts.push(part);
    return parts;
  };
  const parts = chain.fold<string[]>([], {
    text: (out, { value }) => add(out, escaped(value)),
    strong: (out, { children }) => add(out, marked(out, '**', 'strong', printInlines(children))),
    emphasis: (out, { children }) => add(out, marked(out, '*', 'em', printInlines(children))),
    link: (out, { url, children }) => add(out, `[${printInlines(children)}](<${escaped(url)}>)`),
  });
  return parts.join('');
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
    console.log(printBlocks(normaliseBlocks(children)));
  }
} catch (error) {
  report(error);
}
