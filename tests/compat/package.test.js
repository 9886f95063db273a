// The package as users get it: installed outside the checkout, on every runtime and compiler.
import { buildSync } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { inBrowser } from './browser.js';
import { compile, consumer, gitUrl, RIGHT, run, tool } from './setup.js';

const scratch = mkdtempSync(join(tmpdir(), 'tagchain-'));
const [node20, nodeCurrent] = [tool('node-20/bin/node'), tool('node-current/bin/node')];
const packed = inject('tarball');
let project;

beforeAll(() => {
  project = consumer(join(scratch, 'from-tarball'), packed, 'ts-pattern@5');
});
afterAll(() => rmSync(scratch, { recursive: true }));

const job = (folder, ...command) => JSON.parse(run(folder, ...command));

test.each([
  ['Node 20, import', node20, 'import.js'],
  ['Node 20, require', node20, 'require.cjs'],
  ['Node 20, the CommonJS build', node20, '--no-experimental-require-module', 'require.cjs'],
  ['Node 20, import and require mixed', node20, 'require.cjs', 'mixed'],
  ['the current Node, import', nodeCurrent, '--disallow-code-generation-from-strings', 'import.js'],
  ['the current Node, require', nodeCurrent, 'require.cjs'],
  ['Bun', tool('.bin/bun'), 'import.js'],
  ['Deno', tool('.bin/deno'), 'run', 'import.js'],
])('the job runs on %s', (_, ...command) => expect(job(project, ...command)).toEqual(RIGHT));

test('the job runs when installed from a git URL', () => {
  const folder = consumer(
    join(scratch, 'from-git'),
    gitUrl(join(scratch, 'repository')),
    'ts-pattern@5',
  );
  expect([job(folder, node20, 'import.js'), job(folder, node20, 'require.cjs')]).toEqual([
    RIGHT,
    RIGHT,
  ]);
});

function bundle(contents, options) {
  const stdin = { contents, resolveDir: project };
  return buildSync({
    stdin,
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    metafile: true,
    ...options,
  });
}

test.each([
  ['Node 20', node20],
  ['the current Node', nodeCurrent],
  ['Bun', tool('.bin/bun')],
  ['Deno', tool('.bin/deno'), 'run'],
])('code is generated on %s', (_, ...command) => {
  expect(job(project, ...command, 'generates.js')).toBe(1);
});

// A bundle for Node holds the call, and must find out for itself that it is in a page.
test.each(['browser', 'node'])(
  'bundled for the platform %s, the job runs in Chromium with no violation of its policy',
  async (platform) => {
    const { text } = bundle("import './import.js'", { platform }).outputFiles[0];
    expect(/\bFunction\(/.test(text)).toBe(platform === 'node');
    const [output, violations] = await inBrowser(text);
    expect([JSON.parse(output), violations]).toEqual([RIGHT, '0']);
  },
);

test('a bundle of the CommonJS build for browsers holds no Function( either', () => {
  const { text } = bundle("console.log(require('./node_modules/tagchain/dist/index.cjs'))")
    .outputFiles[0];
  expect(text).not.toMatch(/\bFunction\(/);
});

test('an attempt that is caught counts as a violation', async () => {
  const code = "try { new Function(''); } catch { console.log('caught'); }";
  expect(await inBrowser(code)).toEqual(['caught', '1']);
});

test.each([
  ['Chain, kind', 25_000],
  ['rewrite', 8000],
])('{ %s } bundles to at most %d bytes for browsers, ts-pattern included', (names, most) => {
  const { outputFiles, warnings } = bundle(`export { ${names} } from 'tagchain'`);
  const { length } = gzipSync(outputFiles[0].contents);
  console.log(`${names}: ${length} bytes, minified and gzipped`);
  expect(warnings).toEqual([]);
  expect(length).toBeLessThanOrEqual(most);
});

test.each(['Kind', 'Chain Iterator'])('a bundle of rewrite has no %s', (name) => {
  expect(bundle("export { Chain, kind } from 'tagchain'").outputFiles[0].text).toContain(
    `"${name}"`,
  );
  expect(bundle("export { rewrite } from 'tagchain'").outputFiles[0].text).not.toContain(
    `"${name}"`,
  );
});

test.each(['Dictionary', 'Collector', 'Sequence'])(
  'a bundle of Chain and kind has no %s',
  (name) => {
    expect(bundle("export * from 'tagchain'").outputFiles[0].text).toContain(`"${name}"`);
    const { text } = bundle("export { Chain, kind } from 'tagchain'").outputFiles[0];
    expect(text).not.toContain(`"${name}"`);
  },
);

test('the root entry loads ts-pattern and nothing else', () => {
  const { inputs } = bundle("export * from 'tagchain'", { ignoreAnnotations: true }).metafile;
  const packages = Object.keys(inputs).flatMap(
    (path) => /.*node_modules\/([^/]+)/.exec(path)?.[1] ?? [],
  );
  expect(new Set(packages)).toEqual(new Set(['tagchain', 'ts-pattern']));
});

test('tagchain/objects loads no text decoding', () => {
  expect(bundle("export * from 'tagchain/objects'").outputFiles[0].text).not.toContain(
    'TextDecoder',
  );
  expect(bundle("export * from 'tagchain/jsonl'").outputFiles[0].text).toContain('TextDecoder');
});

test('installing the tarball warns of no script', () => {
  const folder = consumer(join(scratch, 'quiet'), 'ts-pattern@5');
  const { stderr, status } = spawnSync('npm', ['install', packed], {
    cwd: folder,
    encoding: 'utf8',
  });
  expect([status, stderr]).toEqual([0, expect.not.stringMatching(/script|prepare/)]);
});

test.each([[node20], [node20, '--no-experimental-require-module'], [nodeCurrent]])(
  "under require, a matcher throws the user's NonExhaustiveError (way %#)",
  (...command) => {
    const script = `const { kind, matcher } = require('tagchain');
      const describe = matcher({ a: kind.int }, (m) => m.with({ value: 1 }, () => 'one'));
      try { console.log(describe({ tag: 'a', value: 1 })); describe({ tag: 'a', value: 2 }); }
      catch (error) { console.log(error instanceof require('ts-pattern').NonExhaustiveError); }`;
    expect(run(project, ...command, '--input-type=commonjs', '-e', script)).toBe('one\ntrue\n');
  },
);

test("where the runtime has iterator helpers, a chain's iterator has them", () => {
  const script = `import { Chain } from 'tagchain';
    console.log(Chain.of(1, 2, 3)[Symbol.iterator]().map(({ value }) => value * 2).take(2).toArray().join());`;
  expect(run(project, nodeCurrent, '--input-type=module', '-e', script)).toBe('2,4\n');
});

test('nothing outside the exports map can be loaded', () => {
  expect(() => run(project, node20, '-e', "require('tagchain/dist/dictionary.cjs')")).toThrow(
    /NOT_EXPORTED/,
  );
});

test.each([
  ['oldest', 'nodenext'],
  ['oldest', 'bundler'],
  ['newest', 'nodenext'],
  ['newest', 'bundler'],
])('a strict consumer compiles on the %s TypeScript under %s', (age, moduleResolution) => {
  expect(compile(project, age, moduleResolution)).not.toMatch(/\bany\b|node_modules/);
});

test('publint and Are The Types Wrong are clean', () => {
  // It prefers an import condition to the "browser" field, which older bundlers know too.
  const findings = run(scratch, tool('.bin/publint'), 'run', '--strict', packed).match(
    /^\d+\. \S+/gm,
  );
  expect(findings).toEqual(['1. pkg.browser']);
  expect(run(scratch, tool('.bin/attw'), packed)).toContain('No problems found');
});
