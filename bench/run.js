// npm run bench             measures everything and prints it. It rewrites the headline tables too.
// npm run bench -- --page   measures only the rows of those tables, and rewrites them
// npm run bench -- WORD…    measures the work whose title has one of the words, and only prints
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { publish } from './publish.js';
import { RELEASE, releasedRunner } from './release.js';
import { table } from './table.js';

/** The rows of docs/performance.md. Those marked `true` stand in the README too, with all their peers. */
const PAGE = {
  'fold, 4 tags': true,
  'fold, chains of 3 records': true,
  'matcher on fields': true,
  'checked append of records': true,
  'standing queue of 1,000': true,
  'bytes to groups, in order': true,
  'bytes to groups, 200 keys': true,
  'sequence, each': false,
  'durable put, 50 producers': true,
  'durable put, one collect': false,
  'parseObjects, records': false,
  'parseJsonLines, records': false,
  'parseJsonLines, tagField': false,
  'parseCsv, records': false,
  'parseCsv, text quoted': false,
  'streamCsv, records': true,
  'formatCsv, records': false,
};

const ROUNDS = Number(process.env.ROUNDS ?? 5);
const SIZE = Number(process.env.SIZE ?? 50_000);
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const NODES = [process.execPath, here('node_modules/node-24/bin/node')];

/** Each contender's amount in each round. They take turns, so that a busy moment hits them alike. */
function measure(node, { file, title, contenders }) {
  const amounts = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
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
console.log(table(results, versions, true));
if (rewrites) {
  await publish(
    'docs/performance.md',
    table(
      results.filter(({ title }) => title in PAGE),
      versions,
      true,
    ),
  );
  await publish(
    'README.md',
    table(
      results.filter(({ title }) => PAGE[title]),
      versions,
      false,
    ),
  );
}
