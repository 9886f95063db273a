import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { root } from '../support/helpers.js';

const importsOf = (path) =>
  ts
    .preProcessFile(readFileSync(join(root, path), 'utf8'))
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName }) => join(dirname(path), fileName.replace(/\.js$/, '.ts')));

test('no file of the source leads back to itself, not even through types', () => {
  const [seen, cycles] = [new Set(), []];
  function visit(path, trail) {
    if (trail.includes(path)) cycles.push([...trail, path].join(' → '));
    if (seen.has(path)) return;
    seen.add(path);
    for (const next of importsOf(path)) visit(next, [...trail, path]);
  }
  const names = readdirSync(join(root, 'src'), { recursive: true });
  for (const name of names.filter((one) => one.endsWith('.ts'))) visit(join('src', name), []);
  expect(seen.size).toBeGreaterThan(100);
  expect(cycles).toEqual([]);
});
