import type { Node } from '../../node.js';
import {
  usageError,
  assertChoice,
  assertCount,
  assertSyncFunction,
  assertOptions,
} from '../../helpers/usage.js';
import type { DateOrder } from '../dates.js';
import type { ReadOptions } from '../options.js';
import type { Tags } from '../tags.js';

/** How the rows of one tag differ from a cell for each field, in order. */
export interface LayoutOptions {
  /** The tag's cell is a field too. */
  keepTag?: boolean | undefined;
  /** The earlier field that says how many items the list has. */
  length?: string | undefined;
  /** The last field is the rest of the row, as written. */
  rest?: boolean | undefined;
  /** Empty cells at the end of the row are items of the list, and not padding. */
  keepEmpty?: boolean | undefined;
}

/** How a CSV file is laid out. The same options serve to write a file and to read it back. */
export interface CsvOptions<V> extends ReadOptions {
  /** `true` if a row names the columns, or a function that says which rows do. */
  header?: boolean | ((cells: readonly string[]) => boolean) | undefined;
  /** `false` makes `formatCsv` leave out the header row, for a later batch. Readers ignore it. */
  headerRow?: boolean | undefined;
  /** With a header, maps column names to fields. By default a field has the column of its name. */
  columns?: Readonly<Record<string, string>> | undefined;
  /** The column, from 0, that says what each row is. Default 0. For a name, use `FullCsvOptions`. */
  tagColumn?: number | undefined;
  /** Maps that cell to a tag. To skip rows, or to see the whole row, use `FullCsvOptions`. */
  tags?: Readonly<Record<string, keyof V>> | ((cell: string) => string | undefined) | undefined;
  /** Rewrites a row before it is split. `null` skips it, and a throw fails it. */
  prepare?: ((text: string) => string | null) | undefined;
  /** For some tags, how their rows differ from a cell for each field. */
  layouts?: { readonly [T in keyof V]?: LayoutOptions | undefined } | undefined;
  /** Rows that start with this text are skipped. */
  comment?: string | undefined;
  /** How many lines at the top, such as a title, are skipped. */
  skipLines?: number | undefined;
  /** The character between cells. By default a comma, semicolon, tab or pipe is detected. */
  delimiter?: string | undefined;
  /** `false` makes `"` a character like any other, and each line one row. Default `true`. */
  quotes?: boolean | undefined;
  /** `true` makes an error of a last row with no line break after it, as it was cut off. */
  finalBreak?: boolean | undefined;
  /** The decimal sign. The other one may then group thousands. */
  decimal?: '.' | ',' | undefined;
  /** `'plain'` refuses a currency, grouping, brackets and a trailing minus, which from a device are damage. */
  numbers?: 'plain' | undefined;
  /** Whether the day or the month comes first in a date such as `03/04/2026`. */
  dateOrder?: DateOrder | undefined;
  /** Sees each row's node in order. A sentence that it returns fails the row, with its line. */
  check?: ((node: Node<V>) => string | undefined) | undefined;
  /** The size, in UTF-8 bytes, past which a row is refused. Default 1 MiB. */
  maxRowBytes?: number | undefined;
  /** Whether an apostrophe guards text that a spreadsheet would run as a formula. Default `true`. */
  escapeFormulas?: boolean | undefined;
}

// A type of its own, since programs read `tagColumn` and `tags` from a `CsvOptions` as they are above.
/** All that the CSV functions take: `CsvOptions`, with more forms of `tagColumn` and `tags`. */
export interface FullCsvOptions<V> extends Omit<CsvOptions<V>, 'tagColumn' | 'tags'> {
  /** The column that says what each row is: from 0 or, with a header, by name. Default 0. */
  tagColumn?: number | string | undefined;
  /** Maps that cell to a tag, or to `null` to skip the row. By default the cell is the tag. */
  tags?: Tags<V, readonly string[]> | undefined;
}

export const MAX_ROW_BYTES = 1024 * 1024;

/** Whether a file starts with one of the user's values, rather than with a tag or a header. */
export const startsWithValue = <V>({ header, tagColumn = 0 }: FullCsvOptions<V>): boolean =>
  !header && tagColumn !== 0;

// prettier-ignore
const NAMES = [
  'header', 'headerRow', 'columns', 'prepare', 'layouts', 'tagColumn', 'tags',
  'comment', 'skipLines', 'delimiter', 'quotes', 'finalBreak', 'decimal', 'numbers', 'dateOrder',
  'check', 'maxRowBytes', 'escapeFormulas', 'encoding', 'onError',
];

/** Throws for an option that is unknown or out of range. */
export function assertCsvOptions<V>(options: FullCsvOptions<V>): void {
  assertOptions(options, NAMES);
  const { tagColumn = 0, skipLines = 0, maxRowBytes = 1, comment = '#', delimiter = ',' } = options;
  const { header } = options;
  if (typeof header === 'function') assertSyncFunction('header', header);
  else assertChoice('header', header, [true, false]);
  if (typeof tagColumn !== 'string') assertCount('tagColumn', tagColumn, 0);
  else if (!header) {
    throw usageError('tagColumn', 'a number', tagColumn, 'For a name, pass header: true.');
  }
  for (const name of ['columns', 'headerRow'] as const) {
    if (options[name] !== undefined && !header) {
      throw usageError(name, 'a header to go with it', options[name], 'Pass header: true.');
    }
  }
  if (options.prepare !== undefined) assertSyncFunction('prepare', options.prepare);
  assertCount('skipLines', skipLines, 0);
  assertCount('maxRowBytes', maxRowBytes, 1);
  assertChoice('decimal', options.decimal, ['.', ',']);
  assertChoice('numbers', options.numbers, ['plain']);
  for (const name of ['headerRow', 'quotes', 'finalBreak', 'escapeFormulas'] as const) {
    assertChoice(name, options[name], [true, false]);
  }
  if (options.check !== undefined) assertSyncFunction('check', options.check);
  if (typeof comment !== 'string' || comment === '') {
    throw usageError('comment', 'some text', comment);
  }
  if (typeof delimiter !== 'string' || !/^[^"\r\n\ufeff]$/.test(delimiter)) {
    throw usageError('delimiter', 'one character other than a quote or a line break', delimiter);
  }
}
