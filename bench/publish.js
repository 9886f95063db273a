import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { format, resolveConfig } from 'prettier';

const [START, END] = ['<!-- figures -->', '<!-- /figures -->'];

/** Replaces the marked table of a page. */
export async function publish(path, table, namesMachine) {
  const page = new URL(`../${path}`, import.meta.url);
  const machine = namesMachine ? `Measured on ${availableParallelism()} cores of ${cpus()[0].model}.\n\n` : '';
  const old = readFileSync(page, 'utf8');
  const next = `${old.split(START)[0]}${START}\n\n${table}\n\n${machine}${END}${old.split(END)[1]}`;
  writeFileSync(page, await format(next, { ...(await resolveConfig(page)), parser: 'markdown' }));
}
