// npm run bench             measures everything and prints it. It rewrites the headline tables too.
// npm run bench -- --page   measures only the rows of those tables, and rewrites them
// npm run bench -- WORD…    measures the work whose title has one of the words, and only prints
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { publish } from './publish.js';
import { RELEASE, releasedRunner } from './release.js';
import { headlines, OFF, page, table } from './table.js';

/** The rows of docs/performance.md. Those marked `true` stand in the README too. */
const PAGE = {
  'rewrite, an array of 20,000': true,
  'rewrite, arrays of 10': false,
  'rewrite, one many': false,
  'chain.rewrite, 20,000 nodes': true,
  'chain.rewrite, chains of 20': false,
  'fold, 4 tags': true,
  'fold, 32 tags': false,
  'fold, after 20 other tables': false,
  'fold, chains of 3 records': false,
  'matcher on fields': false,
  'checked append of records': true,
  'standing queue of 1,000': true,
  'parseObjects, records': false,
  'parseObjects, in turns': false,
  'parseObjects, batches of 10': false,
  'parseObjects, nested': false,
  'parseJson, a nested document': false,
  'parseJsonLines, records': false,
  'parseJsonLines, tagField': false,
  'bytes to groups, in order': false,
  'bytes to groups, 200 keys': true,
  'sequence, each': true,
  'sequence, each of orders': false,
  'store, a backlog with keys': false,
  'durable put, 50 producers': false,
  'parseCsv, records': false,
  'parseCsv, text quoted': false,
  'streamCsv, records': false,
  'formatCsv, records': false,
};

const ROUNDS = Number(process.env.ROUNDS ?? 5);
const SIZE = Number(process.env.SIZE ?? 50_000);
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const NODES = [process.execPath, here('node_modules/node-24/bin/node')];

/** Each contender's amount in each round. They take turns, so that a busy moment hits them alike. */
function measure(node, { file, title, contenders, generates }) {
  const names = [...Object.keys(contenders), ...(generates ? [OFF] : [])];
  const amounts = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, all] of Object.entries(amounts)) {
      const runner = name === RELEASE ? releasedRunner() : here('one.js');
      all.push(Number(execFileSync(node, ['--expose-gc', runner, file, title, name, SIZE])));
    }
  }
  return amounts;
}

const works = [];
for (const file of readdirSync(here('suites'))) {
  works.push(...(await import(`./suites/${file}`)).default.map((work) => ({ ...work, file })));
}

const words = process.argv.slice(2);
const rewrites = words.length === 0 || words.includes('--page');
const isChosen = ({ title }) => words.length === 0 || words.some((word) => title.includes(word));
const onPage = Object.keys(PAGE).map((title) => works.find((work) => work.title === title));
const results = [
  ...onPage.filter((work) => rewrites || isChosen(work)),
  ...works.filter((work) => !onPage.includes(work) && isChosen(work)),
].map((work) => {
  console.error(`${work.title}…`);
  return { ...work, runs: NODES.map((node) => measure(node, work)) };
});

const versions = NODES.map((node) =>
  execFileSync(node, ['-p', 'process.versions.node']).toString().trim(),
);
console.log(table(results, versions));
if (rewrites) {
  // Users have no use for a comparison with an old commit.
  const withoutRelease = (run) =>
    Object.fromEntries(Object.entries(run).filter(([name]) => name !== RELEASE));
  const shown = results
    .filter(({ title }) => title in PAGE)
    .map((result) => ({ ...result, runs: result.runs.map(withoutRelease) }));
  const titles = Object.keys(PAGE).filter((title) => PAGE[title]);
  await publish('docs/performance.md', page(shown, versions));
  await publish('README.md', headlines(shown, titles, versions));
}
