// npx tsx examples/bai2/main.ts FILE
// Lists the details of a BAI2 statement, and holds each trailer against what it closes.
import { input, report } from '../command.js';
import { readAccount } from './account.js';
import { readFiles, type AccountRows, type FileRows } from './rows.js';

/** What a trailer must say. */
interface Tally {
  total: bigint;
  records: number;
  parts?: number;
}

const sum = (amounts: bigint[]) => amounts.reduce((a, b) => a + b, 0n);
const amounts: bigint[] = [];

function compare(place: string, trailer: Tally, found: Tally): Tally {
  const names: (keyof Tally)[] = ['total', 'records', 'parts'];
  for (const name of names) {
    if (trailer[name] === found[name]) continue;
    console.error(
      `${place}: the trailer gives ${name} as ${trailer[name]}, but the rows make ${found[name]}.`,
    );
    process.exitCode = 1;
  }
  // An outer total adds up the inner trailers as they are written.
  return { total: trailer.total, records: found.records };
}

function account(rows: AccountRows): Tally {
  const { number, summaries, details } = readAccount(rows);
  for (const { code, amount, text } of details) {
    console.log([number, code, amount, text].join('\t'));
    amounts.push(amount);
  }
  return compare(`account ${number}`, rows.end, {
    total: sum([...summaries, ...details].map(({ amount }) => amount)),
    records: [rows, ...rows.details].reduce((count, { more }) => count + 1 + more.length, 1),
  });
}

/** A group or file: a header and its continuations, the parts, and a trailer. */
function enclosing(
  place: string,
  { more, end }: Pick<FileRows, 'more' | 'end'>,
  parts: Tally[],
): Tally {
  return compare(place, end, {
    total: sum(parts.map(({ total }) => total)),
    records: parts.reduce((count, { records }) => count + records, 2 + more.length),
    parts: parts.length,
  });
}

try {
  for await (const file of readFiles(input())) {
    const groups = file.groups.map((group, at) =>
      enclosing(`group ${at + 1}`, group, group.accounts.map(account)),
    );
    const { total, records } = enclosing('file', file, groups);
    console.log(`${records} records; control total ${total}`);
  }
  console.log(`${amounts.length} details that total ${sum(amounts)}`);
} catch (error) {
  report(error);
}
