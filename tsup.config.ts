import { defineConfig } from 'tsup';

const entries = {
  index: 'src/index.ts',
  csv: 'src/formats/csv/index.ts',
  jsonl: 'src/formats/jsonl/index.ts',
  xml: 'src/formats/xml/index.ts',
};

export default defineConfig({
  entry: {
    ...entries,
    // Not exported. In files of their own, a bundler can leave them out when they are not used.
    collector: 'src/collector/collector.ts',
    dictionary: 'src/dictionary/dictionary.ts',
    sequence: 'src/sequence/sequence.ts',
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
  clean: true,
});
