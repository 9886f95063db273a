import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { format, resolveConfig } from 'prettier';

/** Replaces a page's table of work, and the machine if the page names one. */
export async function publish(path, table) {
  const page = new URL(`../${path}`, import.meta.url);
  const next = readFileSync(page, 'utf8')
    .replace(/^\| Work.*(\n\|.*)*/m, () => table)
    .replace(
      /^Measured on .*/m,
      `Measured on ${availableParallelism()} cores of ${cpus()[0].model}.`,
    );
  writeFileSync(page, await format(next, { ...(await resolveConfig(page)), parser: 'markdown' }));
}
