import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { root } from '../support/helpers.js';

const dist = join(root, 'dist');
const names = readdirSync(dist).filter((name) => name.endsWith('.d.ts'));
const unhashed = (text) => text.replace(/-[\w-]{8}(?=\.(d\.ts|js))/g, '');

// After a change that is meant, and breaks no released program: npm test -- -u
test('the public API is as the committed report says', async () => {
  const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
  const report = names.map((name) => {
    const file = ts.createSourceFile(
      name,
      readFileSync(join(dist, name), 'utf8'),
      ts.ScriptTarget.Latest,
    );
    return unhashed(`=== ${name}\n${printer.printFile(file)}`);
  });
  await expect(report.sort().join('\n')).toMatchFileSnapshot('api-report.txt');
});

test('every export has a doc comment, and a place in the manual', () => {
  const entries = ['index', 'csv', 'jsonl', 'xml', 'objects', 'sqlite'].map((name) =>
    join(dist, `${name}.d.ts`),
  );
  const program = ts.createProgram(entries, { module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const exported = entries.flatMap((entry) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry))),
  );
  const bare = exported.filter(
    (one) => checker.getAliasedSymbol(one).getDocumentationComment(checker).length === 0,
  );
  expect(exported.map(({ name }) => name)).toContain('parseXml');
  expect(bare.map(({ name }) => name)).toEqual([]);
  const page = readFileSync(join(root, 'docs/api.md'), 'utf8');
  expect(exported.map(({ name }) => name).filter((name) => !page.includes(`\`${name}\``))).toEqual(
    [],
  );
});
