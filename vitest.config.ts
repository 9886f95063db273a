import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';

// These start a process for each of many inputs.
const LONG_ONLY = ['tests/examples/{mqtt,nmea,bai2}.test.ts', 'tests/package/programs.test.ts'];

// These test the built package in other processes, where a project's setting does not reach.
const OTHER_PROCESSES = ['tests/{examples,gateway,package}/**'];

// Each test runs in one or both of two projects. `generated` generates code at its first use.
// `general` forbids that, as browsers do, and as is the case in every small program.
function project(
  mode: string,
  name: 'generated' | 'general',
  folders: string,
  exclude: string[],
): TestProjectInlineConfiguration {
  return {
    test: {
      name,
      env: { TEST_MODE: mode, TEST_PROJECT: name },
      include: [`tests/${folders}/*.test.ts`],
      exclude: ['tests/compat/**', ...exclude],
      setupFiles: ['tests/support/setup.ts'],
      // Loading the library anew for each file would take longer than most of the files do.
      isolate: false,
      // Only a guard against hangs: no test asserts a speed.
      testTimeout: 120_000,
      hookTimeout: 120_000,
      typecheck: {
        enabled: mode === 'test' && name === 'generated',
        include: ['tests/**/*.test-d.ts'],
        exclude: ['tests/compat/**'],
        tsconfig: 'tests/tsconfig.json',
      },
    },
  };
}

function projectsOf(mode: string): TestProjectInlineConfiguration[] {
  if (mode === 'long') return [project(mode, 'generated', '**', [])];
  if (mode === 'general') return [project(mode, 'general', '**', OTHER_PROCESSES)];
  return [
    project(mode, 'generated', '**', LONG_ONLY),
    project(mode, 'general', '{chain,match,kind,sequence}', []),
  ];
}

export default defineConfig(({ mode }) => ({
  test: {
    projects: projectsOf(mode),
    // By default one core stays free, which is half of a small machine.
    maxWorkers: '100%',
  },
}));
