import { defineConfig } from 'vitest/config';

const LEFT_OUT: Record<string, string[]> = {
  // These start a process for each of many inputs.
  test: ['tests/examples/{mqtt,nmea,bai2}.test.ts', 'tests/package/programs.test.ts'],
  // These test the built package in other processes, which the mode does not reach.
  general: ['tests/{examples,gateway,package}/**'],
};

// The mode `long` runs every test at its full size, and `general` forbids generated code.
export default defineConfig(({ mode }) => ({
  test: {
    include: ['tests/**/*.test.ts'],
    exclude: ['tests/compat/**', ...(LEFT_OUT[mode] ?? [])],
    setupFiles: ['tests/support/setup.ts'],
    // By default one core stays free, which is half of a small machine.
    maxWorkers: '100%',
    // Loading the library anew for each file would take longer than most of the files do.
    isolate: false,
    // Only a guard against hangs: no test asserts a speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    typecheck: {
      enabled: mode === 'test',
      include: ['tests/**/*.test-d.ts'],
      exclude: ['tests/compat/**'],
      tsconfig: 'tests/tsconfig.json',
    },
  },
}));
