import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { compile } from '../support/compile.js';
import { blocksOf, scriptOf } from '../support/pages.js';
import { root, startScript } from '../support/helpers.js';

const pages = [
  'README.md',
  'CHANGELOG.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`),
];
const examples = pages
  .filter((page) => page.endsWith('.md'))
  .flatMap((page) => {
    const text = readFileSync(join(root, page), 'utf8');
    const blocks = blocksOf(text);
    const whole = [{ code: blocks.map(({ code }) => code).join('') }];
    const programs = text.includes('<!-- one program -->') ? whole : blocks;
    return programs.map((one, index) => ({ name: `${page}, example ${index + 1}`, ...one }));
  });

let compiled;
beforeAll(() => {
  compiled = compile(examples.map(({ code }) => code));
});

// In an example, each line of output stands in a comment that starts with an arrow.
test.concurrent.each(examples)('$name compiles, and prints what it says', async (example) => {
  const { code } = example;
  expect(compiled[examples.indexOf(example)].errors).toEqual([]);
  const stdout = Array.from(code.matchAll(/\/\/ → (.*\n)/g), ([, line]) => line).join('');
  expect(await startScript(scriptOf(code))).toMatchObject({ stdout, stderr: '', status: 0 });
});

test.each(pages.filter((page) => page.endsWith('.md')))(
  'the links in %s lead somewhere',
  (page) => {
    const links = readFileSync(join(root, page), 'utf8').matchAll(
      /\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g,
    );
    const broken = [...links].filter(([, file, anchor]) => {
      const path = join(root, file ? join(dirname(page), file) : page);
      if (!existsSync(path) || !anchor) return !existsSync(path);
      const headings = readFileSync(path, 'utf8').matchAll(/^#+ (.*)/gm);
      return ![...headings].some(
        ([, title]) =>
          title
            .toLowerCase()
            .replace(/[^\w -]/g, '')
            .replaceAll(' ', '-') === anchor,
      );
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  },
);
