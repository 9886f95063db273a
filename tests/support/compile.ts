import { join } from 'node:path';
import ts from 'typescript';
import { root } from './helpers.js';

/** Type-checks modules that import the built package. Gives each one's errors and declarations. */
export function compile(sources) {
  const options = {
    strict: true,
    declaration: true,
    emitDeclarationOnly: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
    types: ['node'],
  };
  const paths = sources.map((_, index) =>
    join(root, `tests/virtual-${index}.ts`).replaceAll('\\', '/'),
  );
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (path) => sources[paths.indexOf(path)] ?? readFile(path);
  const program = ts.createProgram(paths, options, host);
  return paths.map((path) => {
    const file = program.getSourceFile(path);
    const errors = ts
      .getPreEmitDiagnostics(program, file)
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
    function declarations() {
      let text = '';
      program.emit(file, (_, written) => (text += written));
      return text;
    }
    return { errors, declarations };
  });
}
