import { spawnSync } from 'node:child_process';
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

/** Runs Node in the project's folder, where `tagchain` is the built package. */
export function runNode(...parameters) {
  return spawnSync(process.execPath, parameters, {
    cwd: root,
    env: { ...process.env, FORCE_COLOR: '0' },
    encoding: 'utf8',
    timeout: 100_000,
  });
}

export const runScript = (code) => runNode('--expose-gc', '--input-type=module', '-e', code);

export const runExample = (name, ...rest) =>
  runNode('--import', 'tsx', `examples/${name}`, ...rest);
