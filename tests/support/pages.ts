import ts from 'typescript';

/** The programs in a page of the manual. A server is one that runs until it gets a signal. */
export const blocksOf = (text) =>
  Array.from(text.matchAll(/^```(?:ts|typescript)\n([^]*?)^```/gm), ([, code]) => ({
    code,
    isServer: code.includes("process.once('SIGTERM'"),
  }));

export const scriptOf = (code) =>
  ts.transpile(code, { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext });
