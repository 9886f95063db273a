// tagchain/sqlite on each driver that it names.
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, inject, test } from 'vitest';
import { driverFaults } from '../gateway/drivers.js';
import { gatewayFaults } from '../gateway/faults.js';
import { consumer, run, tool } from './setup.js';

const scratch = mkdtempSync(join(tmpdir(), 'tagchain-'));
const node = (version) => tool(`node-${version}/bin/node`);
let project;
let files = 0;

beforeAll(() => {
  project = consumer(join(scratch, 'drivers'), inject('tarball'));
  mkdirSync(join(project, 'node_modules/@types'));
  for (const name of ['better-sqlite3', 'bun-types', '@types/node', '@types/better-sqlite3']) {
    symlinkSync(tool(name), join(project, 'node_modules', name));
  }
  symlinkSync(tool('../../../node_modules/libsql'), join(project, 'node_modules/libsql'));
});
afterAll(() => rmSync(scratch, { recursive: true }));

test.each([
  ['libsql', 'Node 20', [node(20)]],
  [
    'libsql',
    'Node 20, the CommonJS build',
    [node(20), '--no-experimental-require-module'],
    'require',
  ],
  ['node:sqlite', 'Node 22', [node(22)]],
  ['node:sqlite', 'Node 24', [node(24)]],
  ['node:sqlite', 'Node 24, require', [node(24)], 'require'],
  ['better-sqlite3', 'Node 24', [node(24)]],
  ['bun:sqlite', 'Bun', [tool('.bin/bun')]],
  ['node:sqlite', 'Deno', [tool('.bin/deno'), 'run', '-A']],
])('%s works on %s', (driver, _, command, how = 'import') => {
  const output = run(project, ...command, 'durable.js', driver, `${files++}.db`, how);
  expect(JSON.parse(output)).toEqual({
    waits: ['waits', 'waits'],
    closed: expect.stringMatching(/not open|closed/),
    full: expect.stringMatching(/disk is full/),
    size: 5,
    ids: [1, 3, 4],
    undone: [expect.stringMatching(/no such column/)],
    saved: ['é\0😀', 'waited', 'waited'],
    aside: [0, 1, 1],
  });
});

describe.each([
  ['libsql', [node(20)]],
  ['node:sqlite', [node(24)]],
  ['better-sqlite3', [node(24)]],
  ['bun:sqlite', [tool('.bin/bun')]],
])('on %s,', (driver, command) => {
  const host = () => ({ driver, command, project });
  gatewayFaults(host, Number(process.env.KILLS ?? 200));
  driverFaults(host, 200);
});

test.each([
  ['node', "import { DatabaseSync as Database } from 'node:sqlite'"],
  ['node', "import Database from 'better-sqlite3'"],
  ['node', "import Database from 'libsql'"],
  ['bun-types', "import { Database } from 'bun:sqlite'"],
])('with the types of %s, the connection of %s needs no cast', (types, line) => {
  writeFileSync(
    join(project, 'driver.ts'),
    `${line};
    import { kind } from 'tagchain';
    import { DurableCollector } from 'tagchain/sqlite';
    new DurableCollector({ n: kind.int }, new Database('a.db'));
    // @ts-expect-error a path is no connection
    new DurableCollector({ n: kind.int }, 'a.db');`,
  );
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: 'nodenext',
    types: [types],
  };
  writeFileSync(
    join(project, 'tsconfig.json'),
    JSON.stringify({ compilerOptions, files: ['driver.ts'] }),
  );
  expect(run(project, node('current'), tool('typescript-newest/bin/tsc'))).toBe('');
});
