import ts from 'typescript';

/** The programs in a page of the manual. */
export const blocksOf = (text) =>
  Array.from(text.matchAll(/^```(?:ts|typescript)\n([^]*?)^```/gm), ([, code]) => ({ code }));

export const scriptOf = (code) =>
  ts.transpile(code, { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext });
