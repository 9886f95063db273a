import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const here = fileURLToPath(new URL('.', import.meta.url));

export const tool = (path) => join(here, 'node_modules', path);

/** Runs a command and gives its output. A failure throws with all that it printed. */
export function run(cwd, command, ...parameters) {
  const env = { ...process.env, NO_COLOR: '1', DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
  const { status, stdout, stderr, error } = spawnSync(command, parameters, {
    cwd,
    env,
    encoding: 'utf8',
  });
  if (status !== 0) {
    throw error ?? new Error(`${command} ${parameters.join(' ')}\n${stdout}${stderr}`);
  }
  return stdout;
}

/** Commits the working tree to a new repository in `folder`, and gives its URL. */
export function gitUrl(folder) {
  const root = join(here, '../..');
  const files = run(root, 'git', 'ls-files', '--cached', '--others', '--exclude-standard');
  for (const file of files.trim().split('\n')) {
    if (existsSync(join(root, file))) cpSync(join(root, file), join(folder, file));
  }
  run(folder, 'git', 'init');
  run(folder, 'git', 'add', '.');
  run(
    folder,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.org',
    'commit',
    '-m',
    'test',
  );
  return `git+${pathToFileURL(folder)}`;
}

/** Packs the project into `folder`, and gives the tarball's path. */
export function tarball(folder) {
  const name = run(join(here, '../..'), 'npm', 'pack', '--silent', '--pack-destination', folder);
  return join(folder, name.trim().split('\n').at(-1));
}

/** Makes a user's project in `folder` and installs these packages there. */
export function consumer(folder, ...packages) {
  cpSync(join(here, 'consumer'), folder, { recursive: true });
  run(folder, 'npm', 'install', ...packages);
  return folder;
}

/** What the consumer's job must give. */
export const RIGHT = {
  many: [6000, 6000],
  sum: 476.5,
  at: '2026-04-03T00:00:00.000Z',
  matched: ['€ hall', 'hot', 'blob'],
  plain: ['€ hall', 'hot', 'blob'],
  groups: [2],
  roundTrips: [true, true, true, true],
  errors: [true, true, true],
};

/** Compiles the consumer's `typed.ts` on the oldest or newest TypeScript. Gives its declarations. */
export function compile(project, age, moduleResolution) {
  const outDir = `${age}-${moduleResolution}`;
  const nodenext = moduleResolution === 'nodenext';
  // No DOM, no Node types, and no skipLibCheck.
  const compilerOptions = {
    strict: true,
    exactOptionalPropertyTypes: true,
    declaration: true,
    target: 'es2022',
    lib: ['es2022'],
    types: [],
    module: nodenext ? 'nodenext' : 'esnext',
    moduleResolution,
    outDir,
  };
  cpSync(join(project, 'typed.ts'), join(project, 'commonjs.cts'));
  const files = nodenext ? ['typed.ts', 'commonjs.cts'] : ['typed.ts'];
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
  run(project, tool('node-current/bin/node'), tool(`typescript-${age}/bin/tsc`));
  return readFileSync(join(project, outDir, 'typed.d.ts'), 'utf8');
}
