import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { beforeAll, expect, test } from 'vitest';
import { compile } from '../support/compile.js';
import { root, runScript } from '../support/helpers.js';

const pages = ['README.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)];
const examples = pages
  .filter((page) => page.endsWith('.md'))
  .flatMap((page) => {
    const blocks = readFileSync(join(root, page), 'utf8').matchAll(
      /^```(?:ts|typescript)\n([^]*?)^```/gm,
    );
    return Array.from(blocks, ([, code], index) => ({
      name: `${page}, example ${index + 1}`,
      code,
    }));
  });

let compiled;
beforeAll(() => {
  compiled = compile(examples.map(({ code }) => code));
});

// In an example, each line of output stands in a comment that starts with an arrow.
test.each(examples)('$name compiles, and prints what it says', (example) => {
  const { code } = example;
  expect(compiled[examples.indexOf(example)].errors).toEqual([]);
  const script = ts.transpile(code, {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
  });
  const stdout = Array.from(code.matchAll(/\/\/ → (.*\n)/g), ([, line]) => line).join('');
  expect(runScript(script)).toMatchObject({ stdout, stderr: '', status: 0 });
});
