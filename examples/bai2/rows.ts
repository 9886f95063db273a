// BAI2, the format of bank statements: its rows, and the order in which they come.
import { kind, sequence, type InferSequence } from 'tagchain';
import { streamCsv } from 'tagchain/csv';

const more = kind.list(kind.string);
const trailer = kind.record({ total: kind.bigint, parts: kind.int, records: kind.int });

const kinds = {
  file: kind.record({ sender: kind.string, receiver: kind.string, more }),
  group: kind.record({ receiver: kind.string, bank: kind.string, more }),
  // An 88 row may take over at any field of these two, so they stay text until they are joined.
  account: kind.string,
  detail: kind.string,
  continuation: kind.string,
  accountEnd: kind.record({ total: kind.bigint, records: kind.int }),
  groupEnd: trailer,
  fileEnd: trailer,
};

const account = sequence(kinds, (s) => ({
  first: 'account',
  more: s.many('continuation'),
  details: s.many({ first: 'detail', more: s.many('continuation') }),
  end: 'accountEnd',
}));

const file = sequence(kinds, (s) => ({
  header: 'file',
  more: s.many('continuation'),
  groups: s.many({
    header: 'group',
    more: s.many('continuation'),
    accounts: s.many(account),
    end: 'groupEnd',
  }),
  end: 'fileEnd',
}));

export type AccountRows = InferSequence<typeof account>;
export type FileRows = InferSequence<typeof file>;

/** A slash, and then how some record starts. Slashes alone are common in free text. */
const ANOTHER_RECORD = /\/\s*(16,\d{3},|(49|98|99),[+-]?\d+,\d+[,/]|0[123],\w*,\w*,)|\/\s+88,/;

function withoutSlash(row: string): string {
  if (ANOTHER_RECORD.test(row)) {
    throw new Error('several records are on this line. Put each on its own.');
  }
  return row.replace(/\/\s*$/, '');
}

export function readFiles(bytes: AsyncIterable<Uint8Array>): AsyncIterable<FileRows> {
  const rest = { rest: true };
  const rows = streamCsv(kinds, bytes, {
    delimiter: ',',
    escapeFormulas: false,
    prepare: withoutSlash,
    layouts: { account: rest, detail: rest, continuation: rest },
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
  return file.stream(rows, { within: file });
}
