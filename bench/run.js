// npm run bench              measures everything, and rewrites the tables and chart in docs/
// npm run bench -- --records does so for one section: --records or --scalars
// npm run bench -- WORD…     measures the work whose title has one of the words, and only prints
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { chart } from './chart.js';
import { publish } from './publish.js';
import { table } from './table.js';

const SECTIONS = {
  records: { suites: ['records', 'record-files', 'sequence'], sizes: [50_000] },
  scalars: {
    suites: ['fold', 'lists', 'matcher', 'formats', 'collector'],
    sizes: [50_000, 1_000_000],
  },
};
const ROUNDS = Number(process.env.ROUNDS ?? 5);

const words = process.argv.slice(2);
const one = fileURLToPath(new URL('one.js', import.meta.url));

/**
 * The contenders take turns, and each keeps its fastest process: a busy neighbour on a shared
 * machine can only add time, and adds more to some code than to other.
 */
function measure(file, { title, contenders }, size) {
  const names = Object.keys(contenders);
  const length = size > 100_000 ? Math.min(ROUNDS, 2) : ROUNDS;
  const rounds = Array.from({ length }, () =>
    names.map((name) =>
      Number(execFileSync(process.execPath, ['--expose-gc', one, file, title, name, size])),
    ),
  );
  return Object.fromEntries(
    names.map((name, at) => [name, Math.min(...rounds.map((round) => round[at]))]),
  );
}

for (const [section, { suites, sizes }] of Object.entries(SECTIONS)) {
  const whole = words.length === 0 || words.includes(`--${section}`);
  const results = [];
  for (const file of suites) {
    for (const work of (await import(`./suites/${file}.js`)).default) {
      if (!whole && !words.some((word) => work.title.includes(word))) continue;
      console.error(`${work.title}…`);
      results.push({ ...work, amounts: sizes.map((size) => measure(file, work, size)) });
    }
  }
  if (results.length > 0) console.log(table(results, sizes));
  if (whole) {
    await publish(section, table(results, sizes), section === 'records' && chart(results, sizes));
  }
}
