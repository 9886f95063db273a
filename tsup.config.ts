import { copyFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { defineConfig, type Options } from 'tsup';

const entries = {
  index: 'src/index.ts',
  csv: 'src/formats/csv/index.ts',
  jsonl: 'src/formats/jsonl/index.ts',
  xml: 'src/formats/xml/index.ts',
  objects: 'src/formats/objects/index.ts',
  sqlite: 'src/sqlite/index.ts',
};

/** esbuild calls a class that names itself `_Chain`. Its `keepNames` would slow every closure. */
const plainClassNames = {
  name: 'plain-class-names',
  renderChunk(code: string): { code: string } {
    const names = Array.from(code.matchAll(/\bvar (\w+) = class _\1\b/g), ([, name]) => name);
    return {
      code: names.reduce<string>(
        (text, name) => text.replace(new RegExp(`\\b_${name}\\b`, 'g'), `${name}`),
        code,
      ),
    };
  },
};

/** Leaves what only generates code in files of fixed names, which "browser" in package.json replaces. */
const generatorApart: NonNullable<Options['esbuildPlugins']>[number] = {
  name: 'generator-apart',
  setup({ onResolve, initialOptions }) {
    const extension = initialOptions.outExtension?.['.js'] ?? '.js';
    onResolve({ filter: /\/(evaluate|fast|fast-handlers)\.js$/ }, ({ path }) => ({
      path: `./${basename(path, '.js')}${extension}`,
      external: true,
    }));
  },
};

export default defineConfig({
  entry: {
    ...entries,
    // Not exported. In files of their own, a bundler can leave them out when they are not used.
    kinds: 'src/chain/kinds.ts',
    collector: 'src/collector/collector.ts',
    dictionary: 'src/dictionary/dictionary.ts',
    rewrite: 'src/rewrite/array.ts',
    sequence: 'src/sequence/sequence.ts',
    evaluate: 'src/helpers/evaluate.ts',
    fast: 'src/kind/fast.ts',
    'fast-handlers': 'src/chain/fast-handlers.ts',
    browser: 'src/helpers/browser.ts',
  },
  format: ['esm', 'cjs'],
  // Below ES2022, private fields become WeakMaps.
  target: 'es2022',
  platform: 'neutral',
  // The entries must share one Chain and one set of error classes, in CommonJS too.
  splitting: true,
  // Makes Rollup write the CommonJS. The default, Sucrase, mistakes `this.#x = …` for an export `x`.
  treeshake: true,
  dts: { entry: entries },
  plugins: [plainClassNames],
  esbuildPlugins: [generatorApart],
  clean: true,
  onSuccess: () => copyFile('src/require.cjs', 'dist/require.cjs'),
});
