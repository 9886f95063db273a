// npm start -- FILE…   reports on NEM12 files.
// npm start            reports on three simulated meters that send over TCP.
import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { liveBatches } from './live.js';
import { parseNem12 } from './nem12.js';
import { addUp, table, type Totals } from './report.js';

const files = process.argv.slice(2);
const totals: Totals = new Map();

for (const file of files) {
  try {
    // npm runs scripts in the project's folder, and notes in INIT_CWD where the user was.
    const rows = parseNem12(await readFile(resolve(process.env.INIT_CWD ?? '', file)));
    if (!rows.first('channel')) throw new Error('there is no channel (200) in this file.');
    addUp(totals, rows);
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    const missing = 'code' in error && error.code === 'ENOENT';
    console.error(`${file}: ${missing ? 'no such file.' : error.message}`);
    process.exit(1);
  }
}

if (files.length === 0) for await (const batch of liveBatches()) addUp(totals, batch);

console.log(table(totals));
