// A contender of this name runs in a copy of the benchmarks, beside a build of the latest release.
import { execSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const RELEASE = 'the release';

const COMMIT = '1e0e2f4';
const bench = fileURLToPath(new URL('.', import.meta.url));
const folder = join(bench, '.scratch', COMMIT);

/** The path of `one.js` in that copy. */
export function releasedRunner() {
  if (!existsSync(join(folder, 'dist/require.cjs'))) {
    mkdirSync(folder, { recursive: true });
    const input = execSync(`git archive ${COMMIT}`, { cwd: join(bench, '..'), maxBuffer: 1e9 });
    execSync('tar -x src package.json tsconfig.json tsup.config.ts', { cwd: folder, input });
    execSync('npx --no tsup -- --silent --no-dts', { cwd: folder });
  }
  for (const name of readdirSync(bench).filter((one) => /\.js$|^suites$/.test(one))) {
    cpSync(join(bench, name), join(folder, 'bench', name), { recursive: true });
  }
  return join(folder, 'bench/one.js');
}
