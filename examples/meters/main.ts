// npm start -- FILE…   reports on NEM12 files, of any size.
// npm start            reports on three simulated meters, whose gateway is killed halfway.
import { resolve } from 'node:path';
import { channelsIn, explain } from './files.js';
import { chart, table } from './report.js';
import { addUp, type Totals } from './totals.js';

const files = process.argv.slice(2);
const totals: Totals = new Map();

for (const file of files) {
  // npm runs scripts in the project's folder, and notes in INIT_CWD where the user was.
  const path = resolve(process.env.INIT_CWD ?? '', file);
  try {
    for await (const channel of channelsIn(path)) addUp(totals, channel);
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    console.error(`${file}: ${await explain(error, path)}`);
    process.exit(1);
  }
}

if (files.length === 0) {
  const { liveDays } = await import('./live.js');
  for (const days of await liveDays()) addUp(totals, days);
}

console.log(table(totals));
if (process.stdout.isTTY) console.log(`\n${chart(totals)}`);
