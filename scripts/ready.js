// Installs and builds whatever is missing or stale, so that each npm command works on a fresh clone.
import { execSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

// Progress goes to standard error, which leaves standard output to the command that follows.
const run = (command) => execSync(command, { stdio: ['ignore', 2, 2] });

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  run('npm ci --include=dev --ignore-scripts');
}

const sources = readdirSync('src', { recursive: true }).map((path) => join('src', path));
const inputs = [...sources, 'tsup.config.ts', 'tsconfig.json', 'package.json'];
if (changedAt('dist/index.d.ts') < Math.max(...inputs.map(changedAt))) {
  run('npm run --silent prepare');
}
