// npx tsx examples/bai2/main.ts FILE
// Lists the details of a BAI2 statement, and holds each trailer against what it closes.
// It keeps no ledger, so a deletion or a correction does not undo what an earlier group reported.
import { input, report } from '../command.js';
import { readAccount, readGroup, readTrailer, type Tally } from './records.js';
import {
  readFiles,
  SEVERAL_RECORDS,
  type AccountRows,
  type GroupRows,
  type RecordRows,
} from './rows.js';
import { Totals } from './totals.js';

/** A slash, and then how some record starts. Free text may look like that by chance. */
const ANOTHER_RECORD = /\/\s*(16,\d{3},|49,[+-]?\d+,\d+\/|88,)/;

const sum = (amounts: bigint[]) => amounts.reduce((a, b) => a + b, 0n);
const rowsOf = (records: RecordRows[]) => records.flatMap(({ first, more }) => [first, ...more]);
const totals = new Totals();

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

function account(rows: AccountRows, groupCurrency: string, counts: boolean): Tally {
  const { number, currency, summaries, details } = readAccount(rows);
  const place = `account ${number}`;
  const trailer = readTrailer(place, rows.trailer, false);
  const texts = rowsOf([rows.header, ...rows.details, rows.trailer]);
  const total = sum([...summaries, ...details].map(({ amount }) => amount));
  const agrees = trailer.total === total && trailer.records === texts.length;
  if (!agrees && texts.some((text) => ANOTHER_RECORD.test(text))) {
    throw new Error(`${place}: ${SEVERAL_RECORDS}`);
  }

  for (const { code, amount, text } of counts ? details : []) {
    console.log([number, code, amount, text].join('\t'));
    totals.add(currency || groupCurrency, code, amount);
  }
  return compare(place, trailer, { total, records: texts.length });
}

/** A group or file: a header, the parts, and a trailer. */
function enclosing(
  place: string,
  { header, trailer }: Pick<GroupRows, 'header' | 'trailer'>,
  parts: Tally[],
): Tally {
  return compare(place, readTrailer(place, trailer, true), {
    total: sum(parts.map(({ total }) => total)),
    records: parts.reduce(
      (count, { records }) => count + records,
      rowsOf([header, trailer]).length,
    ),
    parts: parts.length,
  });
}

function group(rows: GroupRows, index: number): Tally {
  const place = `group ${index + 1}`;
  const { status, currency } = readGroup(place, rows.header);
  // No money has moved in the other two, but their trailers must add up all the same.
  const counts = status === 'update' || status === 'correction';
  if (!counts) console.log(`${place} is a ${status}, so its details are left out`);
  return enclosing(
    place,
    rows,
    rows.accounts.map((one) => account(one, currency, counts)),
  );
}

try {
  for await (const file of readFiles(input())) {
    const { total, records } = enclosing('file', file, file.groups.map(group));
    console.log(`${records} records; control total ${total}`);
  }
  console.log(String(totals));
} catch (error) {
  report(error);
}
