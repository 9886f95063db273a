import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['tests/**/*.test.ts'],
    exclude: ['tests/compat/**'],
    setupFiles: ['tests/support/setup.ts'],
    // By default one core stays free, which is half of a small machine.
    maxWorkers: '100%',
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
