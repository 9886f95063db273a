import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['tests/**/*.test.ts'],
    exclude: ['tests/compat/**'],
    setupFiles: ['tests/support/setup.ts'],
    // Only a guard against hangs: no test asserts a speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    typecheck: {
      enabled: true,
      include: ['tests/**/*.test-d.ts'],
      exclude: ['tests/compat/**'],
      tsconfig: 'tests/tsconfig.json',
    },
  },
});
