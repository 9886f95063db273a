import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as csv from '../../src/formats/csv/index.js';
import * as jsonl from '../../src/formats/jsonl/index.js';
import * as objects from '../../src/formats/objects/index.js';
import * as xml from '../../src/formats/xml/index.js';
import * as root from '../../src/index.js';
import * as sqlite from '../../src/sqlite/index.js';
import { compile } from '../support/compile.js';

const source = readFileSync(new URL('results.ts', import.meta.url), 'utf8');

test('a module that exports the result of every public call can declare their types', () => {
  const [{ errors, declarations }] = compile([source]);
  expect(errors).toEqual([]);
  expect(declarations()).toContain('AsidePacket');
  // In a user's project, a type that only an inner file exports is an error.
  expect(declarations().match(/.*dist\/.*/g)).toBeNull();
});

test('that module leaves out no function or method', () => {
  const methodsOf = (holder) =>
    Object.entries(Object.getOwnPropertyDescriptors(holder ?? {}))
      .filter(([name, { value }]) => typeof value === 'function' && name !== 'constructor')
      .map(([name]) => name);
  const all = Object.entries({ ...root, ...csv, ...jsonl, ...objects, ...xml, ...sqlite });
  const names = all
    .filter(([name]) => !name.endsWith('Error'))
    .flatMap(([name, one]) => [name, ...methodsOf(one), ...methodsOf(one.prototype)]);
  expect(names).toContain('asidePackets');
  expect(names.filter((name) => !new RegExp(`\\b${name}[(.]`).test(source))).toEqual([]);
});
