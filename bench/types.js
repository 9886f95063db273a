// Counts the type instantiations that programs cost the compiler, beside plain ts-pattern.
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { markdown } from './table.js';

const path = fileURLToPath(new URL('virtual.ts', import.meta.url));
const options = { strict: true, skipLibCheck: true, module: ts.ModuleKind.NodeNext, types: [] };

function cost(source) {
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => (name === path ? source : ts.sys.readFile(name));
  const program = ts.createProgram([path], options, host);
  const [error] = program.getSemanticDiagnostics(program.getSourceFile(path));
  return error ? `TS${error.code}` : program.getInstantiationCount().toLocaleString('en');
}

const rows = [50, 200].flatMap((count) => {
  const tags = Array.from({ length: count }, (_, at) => `t${at}`);
  const prelude = `import { Chain, kind, matcher, type Infer, type Node } from '../dist/index.js';
    import { match, P } from 'ts-pattern';
    const kinds = { ${tags.map((tag) => `${tag}: kind.record({ ${tag}: kind.int })`)} };
    declare const node: Node<Infer<typeof kinds>>;`;
  const cases = (some, more) =>
    some.map((tag) => `.with({ tag: '${tag}', ${more} }, (n) => n.value.${tag})`).join('');
  const onNext = `${cases(tags.slice(0, 5), "next: { tag: 't9' }")}.with(P._, () => 0)`;
  const fold = `new Chain(kinds).fold(0, { ${tags.map((tag) => `${tag}: (n, r) => n + r.${tag}`)} })`;
  return [
    [`fold over ${count} tags`, fold, `match(node)${cases(tags, '')}.exhaustive()`],
    [
      `matcher over ${count} tags, 5 cases on next`,
      `matcher(kinds, (m) => m${onNext})`,
      `match(node)${onNext}.exhaustive()`,
    ],
  ].map(([title, ...programs]) => [title, ...programs.map((code) => cost(prelude + code))]);
});
console.log(markdown([`TypeScript ${ts.version}`, 'tagchain', 'ts-pattern'], rows));
