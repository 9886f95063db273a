import type { Node } from '../../node.js';
import {
  misuse,
  needChoice,
  needCount,
  needSyncFunction,
  needOptions,
} from '../../helpers/usage.js';
import type { DateOrder } from '../dates.js';
import type { ReadOptions } from '../options.js';

/** How a CSV file is laid out. The same options serve to write a file and to read it back. */
export interface CsvOptions<V> extends ReadOptions {
  /** The column, from 0, that says what each row is. Default 0. */
  tagColumn?: number | undefined;
  /** Maps that cell to a tag. By default the cell is the tag. */
  tags?: Readonly<Record<string, keyof V>> | ((cell: string) => string | undefined) | undefined;
  /** Rows that start with this text are passed over. */
  comment?: string | undefined;
  /** How many lines at the top, such as a title or a header, are passed over. */
  skipLines?: number | undefined;
  /** The character between cells. By default a comma, semicolon, tab or pipe is detected. */
  delimiter?: string | undefined;
  /** The decimal sign. The other one may then group thousands. */
  decimal?: '.' | ',' | undefined;
  /** Whether the day or the month comes first in a date such as `03/04/2026`. */
  dateOrder?: DateOrder | undefined;
  /** Sees each row's node in order. A sentence that it returns fails the row, with its line. */
  check?: ((node: Node<V>) => string | undefined) | undefined;
  /** The size, in UTF-8 bytes, past which a row is refused. Default 1 MiB. */
  maxRowBytes?: number | undefined;
  /** Whether an apostrophe guards text that a spreadsheet would run as a formula. Default `true`. */
  escapeFormulas?: boolean | undefined;
}

export const MAX_ROW_BYTES = 1024 * 1024;

// prettier-ignore
const NAMES = [
  'tagColumn', 'tags', 'comment', 'skipLines', 'delimiter', 'decimal', 'dateOrder',
  'check', 'maxRowBytes', 'escapeFormulas', 'encoding', 'onError',
];

/** Throws for an option that is unknown or out of range. */
export function needCsvOptions<V>(options: CsvOptions<V>): void {
  needOptions(options, NAMES);
  const { tagColumn = 0, skipLines = 0, maxRowBytes = 1, comment = '#', delimiter = ',' } = options;
  needCount('tagColumn', tagColumn, 0);
  needCount('skipLines', skipLines, 0);
  needCount('maxRowBytes', maxRowBytes, 1);
  needChoice('decimal', options.decimal, ['.', ',']);
  needChoice('escapeFormulas', options.escapeFormulas, [true, false]);
  if (options.check !== undefined) needSyncFunction('check', options.check);
  if (typeof comment !== 'string' || comment === '') throw misuse('comment', 'some text', comment);
  if (typeof delimiter !== 'string' || !/^[^"\r\n\ufeff]$/.test(delimiter)) {
    throw misuse('delimiter', 'one character other than a quote or a line break', delimiter);
  }
}
