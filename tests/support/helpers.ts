import { execFile, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

const samples = fileURLToPath(new URL('../../../shared/samples/', import.meta.url));

/** The path of a public sample file. Where those are absent, the test is skipped and says so. */
export function sample(context, name) {
  if (!existsSync(samples)) context.skip('the sample files are not in ../shared/samples');
  return samples + name;
}

/** What a function throws. */
export function thrownBy(run) {
  try {
    run();
  } catch (error) {
    return error;
  }
  throw new Error('nothing was thrown');
}

export const pairs = (nodes) => Array.from(nodes, ({ tag, value }) => [tag, value]);

export async function gather(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

/** Cuts a string or bytes at the given offsets, which wrap around. */
export function cutAt(whole, offsets) {
  const ends = offsets.map((offset) => offset % (whole.length + 1)).sort((a, b) => a - b);
  return [0, ...ends].map((start, index) => whole.slice(start, ends[index]));
}

/** Lets everything that is ready run. */
export const settle = () => new Promise((resolve) => setImmediate(resolve));

/** In the project's folder, `tagchain` is the built package. */
const inProject = {
  cwd: root,
  env: { ...process.env, FORCE_COLOR: '0' },
  encoding: 'utf8',
  timeout: 100_000,
};
const AS_MODULE = ['--expose-gc', '--input-type=module', '-e'];

export const runNode = (...parameters) => spawnSync(process.execPath, parameters, inProject);

export const runScript = (code) => runNode(...AS_MODULE, code);

/** The same, while other tests go on. */
export const startScript = (code) =>
  new Promise((resolve) => {
    const child = execFile(process.execPath, [...AS_MODULE, code], inProject, (_, stdout, stderr) =>
      resolve({ stdout, stderr, status: child.exitCode }),
    );
  });

export const runExample = (name, ...rest) =>
  runNode('--import', 'tsx', `examples/${name}`, ...rest);
