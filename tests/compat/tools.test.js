// The installed package under the user's own test runner, ts-pattern and node_modules.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { compile, consumer, RIGHT, run, tool } from './setup.js';

const scratch = mkdtempSync(join(tmpdir(), 'tagchain-'));
const node = tool('node-20/bin/node');
let project;

beforeAll(() => {
  project = consumer(join(scratch, 'alone'), inject('tarball'));
});
afterAll(() => rmSync(scratch, { recursive: true }));

test('installed alone, it brings ts-pattern', () => {
  expect(JSON.parse(run(project, node, 'import.js'))).toEqual(RIGHT);
});

test("with the oldest ts-pattern that it names, there is one copy, and the user's code compiles", () => {
  const { peerDependencies } = JSON.parse(
    readFileSync(new URL('../../package.json', import.meta.url)),
  );
  const oldest = `ts-pattern@${peerDependencies['ts-pattern'].slice(1)}`;
  for (const version of new Set([oldest, 'ts-pattern@5.8.0'])) {
    const folder = consumer(join(scratch, version), inject('tarball'), version);
    expect(
      run(folder, 'npm', 'ls', '--parseable', '--all', 'ts-pattern').trim().split('\n'),
    ).toHaveLength(1);
    expect(JSON.parse(run(folder, node, 'import.js'))).toEqual(RIGHT);
    expect(compile(folder, 'oldest', 'nodenext')).toContain('describe');
  }
});

const jest = (environment) => [
  tool('jest/bin/jest.js'),
  '--env',
  environment,
  '--testRegex',
  'tools.test.cjs',
];
const vitest = (folder) => [join(folder, 'vitest.mjs'), 'run', '--globals'];

test.each([
  ['Jest', jest('node')],
  ['Jest with jsdom', jest(tool('jest-environment-jsdom/build/index.js'))],
  ['vitest 3', vitest(tool('vitest-3'))],
  ['vitest 4', vitest(tool('../../../node_modules/vitest'))],
])('under %s, strings are read, and a failed toEqual shows the nodes that differ', (_, command) => {
  const env = { PATH: process.env.PATH, NO_COLOR: '1', CI: 'true' };
  const { stdout, stderr } = spawnSync(node, command, { cwd: project, env, encoding: 'utf8' });
  const report = stdout + stderr;
  expect(report).toMatch(/Tests:? +2 failed(,| \|) 2 passed/);
  for (const line of [/- +"value": 33/, /\+ +"value": 22/, /- +"value": 55/, /\+ +"value": 44/]) {
    expect(report).toMatch(line);
  }
});

test('the classes have their own names, and what a second copy has made is told so', () => {
  cpSync(join(project, 'node_modules/tagchain'), join(project, 'node_modules/second'), {
    recursive: true,
  });
  writeFileSync(
    join(project, 'copies.js'),
    `import { Chain, Collector, Dictionary } from 'tagchain';
    import { formatCsv } from 'tagchain/csv';
    import * as second from 'second';
    const theirs = second.Chain.of(1);
    const tries = [
      () => Chain.of(1).appendChain(theirs),
      () => formatCsv(theirs),
      () => new Collector(Chain.of(1).kinds).put(theirs),
      () => new Chain({ int: second.kind.int }),
    ];
    const outcomes = await Promise.allSettled(tries.map(async (one) => one()));
    console.log(JSON.stringify([[Chain, Collector, Dictionary].map(({ name }) => name), outcomes.map(({ reason }) => reason.message)]));`,
  );
  expect(JSON.parse(run(project, node, 'copies.js'))).toEqual([
    ['Chain', 'Collector', 'Dictionary'],
    Array(4).fill(expect.stringContaining('a second copy of tagchain')),
  ]);
  expect(
    run(project, node, '--no-experimental-require-module', '-p', "require('tagchain').Chain.name"),
  ).toBe('Chain\n');
});
