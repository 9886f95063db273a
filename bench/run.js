// npm run bench              measures everything, and rewrites the table and chart in docs/
// npm run bench -- WORD…     measures the work whose title has one of the words, and only prints
// ROUNDS=1 and NODES=50000 give a quicker, rougher answer.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { chart } from './chart.js';
import { publish } from './publish.js';
import { table } from './table.js';

const SUITES = [
  'records',
  'record-files',
  'sequence',
  'fold',
  'lists',
  'matcher',
  'formats',
  'collector',
];
const SIZES = process.env.NODES ? [Number(process.env.NODES)] : [50_000, 1_000_000];
const ROUNDS = Number(process.env.ROUNDS ?? 3);

const words = process.argv.slice(2);
const one = fileURLToPath(new URL('one.js', import.meta.url));
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The contenders take turns, so that a busy moment on the machine does not fall on one alone. */
function measure(file, { title, contenders }, size) {
  const names = Object.keys(contenders);
  const rounds = Array.from({ length: ROUNDS }, () =>
    names.map((name) =>
      Number(execFileSync(process.execPath, ['--expose-gc', one, file, title, name, size])),
    ),
  );
  return Object.fromEntries(
    names.map((name, at) => [name, median(rounds.map((round) => round[at]))]),
  );
}

const results = [];
for (const file of SUITES) {
  for (const work of (await import(`./suites/${file}.js`)).default) {
    if (words.length > 0 && !words.some((word) => work.title.includes(word))) continue;
    console.error(`${work.title}…`);
    results.push({ ...work, amounts: SIZES.map((size) => measure(file, work, size)) });
  }
}

console.log(table(results, SIZES));
if (words.length === 0 && SIZES.length > 1)
  await publish('ratios', table(results, SIZES), chart(results, SIZES));
