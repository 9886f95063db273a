// BAI2, the format of bank statements: its rows, and the order in which they come.
import { kind, sequence, type InferSequence } from 'tagchain';
import { streamCsv } from 'tagchain/csv';

// An 88 row may take over at any field of any record, so rows stay text until they are joined.
const kinds = {
  file: kind.string,
  group: kind.string,
  account: kind.string,
  detail: kind.string,
  continuation: kind.string,
  accountEnd: kind.string,
  groupEnd: kind.string,
  fileEnd: kind.string,
};

/** A record: a row of this tag, and the 88 rows that continue it. */
const record = (tag: keyof typeof kinds) =>
  sequence(kinds, (s) => ({ first: tag, more: s.many('continuation') }));

const account = sequence(kinds, (s) => ({
  header: record('account'),
  details: s.many(record('detail')),
  trailer: record('accountEnd'),
}));

const group = sequence(kinds, (s) => ({
  header: record('group'),
  accounts: s.many(account),
  trailer: record('groupEnd'),
}));

const file = sequence(kinds, (s) => ({
  header: record('file'),
  groups: s.many(group),
  trailer: record('fileEnd'),
}));

export type RecordRows = InferSequence<ReturnType<typeof record>>;
export type GroupRows = InferSequence<typeof group>;
export type AccountRows = InferSequence<typeof account>;
export type FileRows = InferSequence<typeof file>;

export const SEVERAL_RECORDS = 'several records are on one line. Put each on its own.';

function withoutSlash(row: string): string {
  // The free text of a 16 or 88 row may hold anything, so there only the trailers can tell.
  if (!/^\s*(16|88)\s*,/.test(row) && /\/\s*\d\d,/.test(row)) throw new Error(SEVERAL_RECORDS);
  return row.replace(/\/\s*$/, '');
}

export function readFiles(bytes: AsyncIterable<Uint8Array>): AsyncIterable<FileRows> {
  const rows = streamCsv(kinds, bytes, {
    delimiter: ',',
    quotes: false,
    escapeFormulas: false,
    prepare: withoutSlash,
    layouts: Object.fromEntries(Object.keys(kinds).map((tag) => [tag, { rest: true }])),
    tags: {
      '01': 'file',
      '02': 'group',
      '03': 'account',
      16: 'detail',
      88: 'continuation',
      49: 'accountEnd',
      98: 'groupEnd',
      99: 'fileEnd',
    },
  });
  return file.stream(rows, { within: file, resends: false });
}
