import { customIssue, Issue } from '../../../kind/issue.js';
import { withoutMark } from '../../text/decoder.js';
import { utf8Length, type LineReader } from '../../text/lines.js';
import { declaredDelimiter, guessDelimiter } from '../delimiter.js';
import { MAX_ROW_BYTES, type FullCsvOptions } from '../options.js';
import { splitRow, type Split } from '../split.js';
import { RowReader } from './reader.js';
import { failedRow, prepared, rowOf, splitBy, type Row } from './row.js';
import { HeaderSearch, type SearchResult } from './search.js';

/** Takes the rows of an input, in order. */
export interface RowSink {
  /** Takes a row without its being split, if it can. Returns whether it did. */
  plain(text: string, line: number, delimiter: string): boolean;
  row(row: Row): void;
  /** Takes the row that has been chosen as the header. */
  header(row: Row): void;
  /** Calls `read` for each of the `count` lines that an open quote had held back. */
  reread(count: number, read: (index: number) => void): void;
}

/** A row whose quote has not closed yet. */
interface OpenRow {
  readonly text: string;
  readonly line: number;
  /** For each further line, the break before it and its text. Flat, as there may be a million. */
  readonly rest: string[];
  bytes: number;
}

const AS_TEXT = 'If a quote is an ordinary character here, pass quotes: false.';
const UNCLOSED = `a quote opens here and is never closed. Close it, or double it inside quotes. ${AS_TEXT}`;
const STRAY = `a quote is left unclosed, or closes before its cell ends. Inside quotes, write "". ${AS_TEXT}`;
const CUT_OFF =
  'the last row has no line break after it, so it may be cut off. If it is whole, leave out finalBreak.';

/** Gathers lines into rows, and settles the delimiter. Leaves out comments and skipped lines. */
export class Rows<V> implements LineReader {
  #delimiter: string | undefined;
  #open: OpenRow | undefined;
  #started = false;
  /** The number of the line that `finalBreak` refuses, or 0. */
  #cutLine = 0;
  readonly #maxBytes: number;
  /** With it, the header gives the delimiter. Else the first known tag does. */
  readonly #search: HeaderSearch<V> | undefined;

  constructor(
    private readonly options: FullCsvOptions<V>,
    private readonly reader: RowReader<V>,
    private readonly sink: RowSink,
  ) {
    this.#search = options.header === true ? new HeaderSearch(reader, options.decimal) : undefined;
    this.#delimiter = options.delimiter;
    this.#maxBytes = options.maxRowBytes ?? MAX_ROW_BYTES;
  }

  /** The delimiter of all further rows, once that is settled. */
  get delimiter(): string | undefined {
    return this.#delimiter;
  }

  line(raw: string, number: number, lineBreak: string, unended = false): void {
    if (unended && this.options.finalBreak) this.#cutLine = number;
    if (this.#open) return this.#extend(this.#open, raw, number, lineBreak);
    const text = withoutMark(raw);
    const { skipLines = 0, comment, prepare } = this.options;
    const declared = !this.#started && declaredDelimiter(text);
    if (declared) this.#delimiter ??= declared;
    if (declared || text === '' || number <= skipLines) return;
    if (comment !== undefined && text.startsWith(comment)) return;
    this.#started = true;
    if (number === this.#cutLine) {
      return text.trim() === '' ? undefined : this.#fail(text, number, CUT_OFF);
    }
    if (prepare && !(this.reader.quotes && text.includes('"'))) {
      return this.#finish(text, number, STRAY);
    }

    const mayBePlain = !prepare && (this.#search?.isDone ?? true);
    if (mayBePlain && this.#delimiter && this.sink.plain(text, number, this.#delimiter)) return;
    const delimiter = this.#delimiterFor(text);
    const split = splitBy(this.reader, text, delimiter);
    if (split.flaw === 'open') {
      // A quote in a rest opens nothing, but the row's tag may only show once it is prepared.
      const mayBeRest = this.reader.hasRest && !this.reader.recognizes(split.cells);
      if (mayBeRest && this.#finishIf(text, number, ({ hasRest }) => hasRest)) return;
      this.#open = { text, line: number, rest: [], bytes: utf8Length(text) };
    } else if (prepare) this.#finish(text, number, STRAY);
    else this.#emit(text, number, delimiter, split, STRAY);
  }

  tooLong(start: string, line: number): void {
    this.#abandonAll(this.#openTooLong());
    this.#fail(start, line, this.#limitPassed());
  }

  end(): void {
    this.#abandonAll(UNCLOSED);
    this.#search?.end().forEach(this.#deliver);
  }

  #extend(open: OpenRow, text: string, number: number, lineBreak: string): void {
    open.rest.push(lineBreak, text);
    open.bytes += lineBreak.length + utf8Length(text);
    if (open.bytes > this.#maxBytes) return this.#abandon(open, this.#openTooLong());
    if (!text.includes('"')) return;
    // Looking at the new line alone keeps a cell of many lines linear.
    const { flaw } = splitRow(`"${text}`, this.#delimiterFor(`"${text}`), true);
    if (flaw === 'open') return;
    const whole = open.text + open.rest.join('');
    // What follows the closing quote may be just what `prepare` is there to cut.
    const isFixable = this.options.prepare && text.split('"').length % 2 === 0;
    if (flaw === 'stray' && (!isFixable || number === this.#cutLine)) {
      return this.#abandon(open, STRAY);
    }
    this.#open = undefined;
    if (number === this.#cutLine) return this.#fail(whole, open.line, CUT_OFF);
    if (flaw === undefined) return this.#finish(whole, open.line, STRAY);
    if (!this.#finishIf(whole, open.line, (split) => !split.flaw)) this.#abandon(open, STRAY);
  }

  /** Emits a row only if `prepare` makes it one that `fits`. Returns whether it did. */
  #finishIf(text: string, line: number, fits: (split: Split) => boolean): boolean {
    const { prepare } = this.options;
    const ready = prepare && prepared(prepare, text);
    if (typeof ready !== 'string') return false;
    const delimiter = this.#delimiterFor(ready);
    const split = splitBy(this.reader, ready, delimiter);
    if (!fits(split)) return false;
    this.#emit(text, line, delimiter, split, STRAY);
    return true;
  }

  #delimiterFor(text: string): string {
    return (
      this.#delimiter ??
      this.#search?.delimiterFor(text) ??
      guessDelimiter(text, this.reader.quotes, this.reader.recognizes)
    );
  }

  /** Prepares, splits and emits a whole row. `why` explains a flaw, if it has one. */
  #finish(text: string, line: number, why: string): void {
    const ready = this.options.prepare ? prepared(this.options.prepare, text) : text;
    if (ready === null) return;
    if (ready instanceof Issue) return this.#give(failedRow(text, line, ready));
    const delimiter = this.#delimiterFor(ready);
    this.#emit(text, line, delimiter, splitBy(this.reader, ready, delimiter), why);
  }

  #emit(text: string, line: number, delimiter: string, split: Split, why: string): void {
    const { cells, padding, flaw } = split;
    // A title, or a row that is only a tag, says nothing about the delimiter.
    if (
      this.#delimiter === undefined &&
      !this.#search &&
      cells.length - padding > 1 &&
      this.reader.recognizes(cells)
    ) {
      this.#delimiter = delimiter;
    }
    this.#give(rowOf(text, line, delimiter, split, flaw && customIssue(why)));
    this.#delimiter ??= this.#search?.delimiter;
  }

  #give(row: Row): void {
    if (this.#search?.isDone === false) this.#search.offer(row).forEach(this.#deliver);
    else this.sink.row(row);
  }

  readonly #deliver = (found: SearchResult): void =>
    'header' in found ? this.sink.header(found.header) : this.sink.row(found);

  #fail(text: string, line: number, sentence: string): void {
    this.#give(failedRow(text, line, customIssue(sentence)));
  }

  /** Fails the line that opened a quote, and reads the lines that it swallowed as rows. */
  #abandon(open: OpenRow, why: string): void {
    const fail = ({ text, line }: OpenRow, reason: string): void => {
      this.#open = undefined;
      this.#finish(text, line, reason);
    };
    fail(open, why);
    this.sink.reread(open.rest.length / 2, (index) => {
      // Only the last may open a quote again, or hostile lines could be read over and over.
      if (this.#open) fail(this.#open, UNCLOSED);
      this.line(open.rest[index * 2 + 1] ?? '', open.line + index + 1, '');
    });
  }

  #abandonAll(why: string): void {
    while (this.#open) this.#abandon(this.#open, why);
  }

  #openTooLong(): string {
    return `a quote opens here, and ${this.#limitPassed()} ${AS_TEXT}`;
  }

  #limitPassed(): string {
    return `the row is longer than ${this.#maxBytes} bytes. If it is meant to be, raise maxRowBytes.`;
  }
}
