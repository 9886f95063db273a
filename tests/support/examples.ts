import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { build } from 'tsup';
import { root } from './helpers.js';

/** Compiles an example once, and gives its path. tsx would do so at every start. */
export async function compiled(name) {
  const [entry, outDir] = [join(root, 'examples', name), join(root, '.scratch/examples', name)];
  const options = { format: 'esm', target: 'es2022', config: false, silent: true };
  await build({ ...options, entry: { main: entry }, outDir, external: [/^tagchain/] });
  return join(outDir, 'main.js');
}

/** Runs a compiled example on this standard input. */
export const runOn = (program, input) =>
  spawnSync(process.execPath, [program], { cwd: root, input, encoding: 'utf8' });
