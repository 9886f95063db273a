import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

/** The folders of `src`, from the top down. */
const LAYERS = [
  ['sqlite'],
  ['formats'],
  ['collector', 'dictionary', 'sequence'],
  ['chain'],
  ['rewrite'],
  ['match'],
  ['kind'],
  ['helpers'],
];

/** Other folders use the adapters only through their index. */
const PRIVATE = ['**/kind/adapter/*', '!**/kind/adapter/index.js'];

/** Forbids the files of one layer to import from the layers above it, or from Node. */
const layer = (files, ...above) => ({
  files,
  rules: {
    'no-restricted-imports': [
      'error',
      { patterns: ['node:*', ...PRIVATE, ...above.map((name) => `**/${name}/**`)] },
    ],
  },
});

export default defineConfig(
  { ignores: ['dist', 'reference', '**/.scratch'] },
  js.configs.recommended,
  ts.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: { curly: ['error', 'multi-line'], 'no-eval': 'error', 'no-new-func': 'error' },
  },
  {
    files: ['src/**/*.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-invalid-void-type': ['error', { allowAsThisParameter: true }],
    },
  },
  {
    files: ['examples/**'],
    rules: {
      '@typescript-eslint/consistent-type-assertions': ['error', { assertionStyle: 'never' }],
    },
  },
  { files: ['**/tools.test.cjs'], languageOptions: { globals: globals.jest } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  ...LAYERS.map((names, at) =>
    layer(
      names.map((name) => `src/${name}/**`),
      ...LAYERS.slice(0, at).flat(),
    ),
  ),
  { ...layer(['src/*.ts'], ...LAYERS.slice(0, -1).flat()), ignores: ['src/index.ts'] },
);
