import { Problem } from '../problem.js';
import { withoutMark } from '../text/decoder.js';
import { utf8Length, type LineReader } from '../text/lines.js';
import { declaredDelimiter, dialectOf, guessDialect, type Dialect } from './delimiter.js';
import { MAX_ROW_BYTES, type CsvOptions } from './options.js';
import type { Split } from './split.js';

/** One row of a file, split into cells. */
export interface Row {
  readonly text: string;
  readonly line: number;
  readonly delimiter: string;
  readonly cells: string[];
  readonly padding: number;
  /** Why the row could not be split beyond `cells`. */
  readonly problem: Problem | undefined;
}

type Line = [text: string, number: number, lineBreak: string];

/** A row whose quote has not closed yet. */
interface OpenRow {
  readonly first: Line;
  readonly rest: Line[];
  readonly dialect: Dialect;
  readonly split: Split;
  bytes: number;
}

const UNCLOSED = 'a quote opens here and is never closed. Close it, or double it inside quotes.';
const STRAY = 'a quote is left unclosed, or closes before its cell ends. Inside quotes, write "".';

/** Gathers lines into rows, and settles the delimiter. Passes over comments and skipped lines. */
export class Rows<V> implements LineReader {
  #dialect: Dialect | undefined;
  #open: OpenRow | undefined;
  #started = false;
  readonly #maxBytes: number;

  constructor(
    private readonly options: CsvOptions<V>,
    private readonly hasTag: (cells: string[]) => boolean,
    private readonly emit: (row: Row) => void,
  ) {
    this.#dialect = options.delimiter === undefined ? undefined : dialectOf(options.delimiter);
    this.#maxBytes = options.maxRowBytes ?? MAX_ROW_BYTES;
  }

  line(raw: string, number: number, lineBreak: string): void {
    if (this.#open) return this.#extend(this.#open, [raw, number, lineBreak]);
    const text = withoutMark(raw);
    const { skipLines = 0, comment } = this.options;
    const declared = !this.#started && declaredDelimiter(text);
    if (declared) this.#dialect ??= dialectOf(declared);
    if (declared || text === '' || number <= skipLines) return;
    if (comment !== undefined && text.startsWith(comment)) return;
    this.#started = true;

    const dialect = this.#dialectFor(text);
    const split = dialect.split(text);
    if (split.flaw !== 'open') return this.#finish(text, number, dialect, split);
    const first: Line = [text, number, lineBreak];
    this.#open = { first, rest: [], dialect, split, bytes: utf8Length(text) };
  }

  tooLong(start: string, line: number): void {
    this.#abandonAll(`a quote opens here, and ${this.#limitPassed()}`);
    const problem = new Problem(this.#limitPassed());
    this.emit({ text: start, line, delimiter: '', cells: [], padding: 0, problem });
  }

  end(): void {
    this.#abandonAll(UNCLOSED);
  }

  #extend(open: OpenRow, line: Line): void {
    const [text, , lineBreak] = line;
    open.rest.push(line);
    open.bytes += lineBreak.length + utf8Length(text);
    if (open.bytes > this.#maxBytes) {
      return this.#abandon(open, `a quote opens here, and ${this.#limitPassed()}`);
    }
    // Looking at the new line alone keeps a cell of many lines linear.
    const flaw = text.includes('"') ? this.#dialectFor(`"${text}`).split(`"${text}`).flaw : 'open';
    if (flaw === 'open') return;
    if (flaw === 'stray') return this.#abandon(open, STRAY);
    this.#open = undefined;
    const whole = open.first[0] + open.rest.map(([part, , before]) => before + part).join('');
    const dialect = this.#dialectFor(whole);
    this.#finish(whole, open.first[1], dialect, dialect.split(whole));
  }

  #dialectFor(text: string): Dialect {
    return this.#dialect ?? guessDialect(text, this.hasTag);
  }

  #finish(text: string, line: number, dialect: Dialect, split: Split, why = STRAY): void {
    const { cells, padding, flaw } = split;
    // A title, or a row that is only a tag, says nothing about the delimiter.
    if (!this.#dialect && cells.length - padding > 1 && this.hasTag(cells)) this.#dialect = dialect;
    const problem = flaw && new Problem(why);
    this.emit({ text, line, delimiter: dialect.delimiter, cells, padding, problem });
  }

  /** Fails the line that opened a quote, and reads the lines that it swallowed as rows. */
  #abandon(open: OpenRow, why: string): void {
    const fail = (row: OpenRow, reason: string): void => {
      this.#open = undefined;
      this.#finish(row.first[0], row.first[1], row.dialect, row.split, reason);
    };
    fail(open, why);
    for (const line of open.rest) {
      // Only the last may open a quote again, or hostile lines could be read over and over.
      if (this.#open) fail(this.#open, UNCLOSED);
      this.line(...line);
    }
  }

  #abandonAll(why: string): void {
    while (this.#open) this.#abandon(this.#open, why);
  }

  #limitPassed(): string {
    return `the row is longer than ${this.#maxBytes} bytes. If it is meant to be, raise maxRowBytes.`;
  }
}
