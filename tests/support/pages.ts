import ts from 'typescript';

/** The programs in a page of the manual. */
export const blocksOf = (text) =>
  Array.from(
    text.matchAll(/^(<!-- a server -->\n\n)?```(?:ts|typescript)\n([^]*?)^```/gm),
    ([, mark, code]) => ({ code, isServer: mark !== undefined }),
  );

export const scriptOf = (code) =>
  ts.transpile(code, { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext });
