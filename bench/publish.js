import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { format } from 'prettier';

const page = new URL('../docs/performance.md', import.meta.url);

/** Replaces one marked section of the performance page, and its chart if there is a new one. */
export async function publish(section, text, chart) {
  const machine = `Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0].model}.`;
  const [start, end] = [`<!-- ${section} -->`, `<!-- /${section} -->`];
  const old = readFileSync(page, 'utf8');
  const next = `${old.split(start)[0]}${start}\n\n${machine}\n\n${text}\n\n${end}${old.split(end)[1]}`;
  writeFileSync(page, await format(next, { parser: 'markdown' }));
  if (chart) writeFileSync(new URL('performance.svg', page), chart);
}
