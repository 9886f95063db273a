// Installs and builds whatever is missing or stale, so that each npm command works on a fresh clone.
import { execSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

// Progress goes to standard error, which leaves standard output to the command that follows.
const run = (command, cwd) => execSync(command, { cwd, stdio: ['ignore', 2, 2] });

// The arguments are folders with heavy dependencies of their own, which `npm test` does without.
for (const folder of ['.', ...process.argv.slice(2)]) {
  const installedAt = changedAt(join(folder, 'node_modules/.package-lock.json'));
  if (installedAt < changedAt(join(folder, 'package-lock.json'))) {
    // At the root, the install script is the build, which follows. Elsewhere they unpack runtimes.
    run(`npm ci --include=dev ${folder === '.' ? '--ignore-scripts' : ''}`, folder);
  }
}

const sources = readdirSync('src', { recursive: true }).map((path) => join('src', path));
const inputs = [...sources, 'tsup.config.ts', 'tsconfig.json', 'package.json'];
if (changedAt('dist/index.d.ts') < Math.max(...inputs.map(changedAt))) {
  run('npm run --silent prepack');
}
