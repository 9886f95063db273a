import { defineConfig } from 'tsup';

export default defineConfig({
  entry: {
    index: 'src/index.ts',
    csv: 'src/formats/csv/index.ts',
    jsonl: 'src/formats/jsonl/index.ts',
    xml: 'src/formats/xml/index.ts',
  },
  format: ['esm', 'cjs'],
  // Below ES2022, private fields become WeakMaps.
  target: 'es2022',
  platform: 'neutral',
  // The entries must share one Chain and one set of error classes, in CommonJS too.
  splitting: true,
  // Makes Rollup write the CommonJS. The default, Sucrase, mistakes `this.#x = …` for an export `x`.
  treeshake: true,
  dts: true,
  clean: true,
});
