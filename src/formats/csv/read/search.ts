import { show } from '../../../helpers/show.js';
import { Fault } from '../../../kind/fault.js';
import { Problem } from '../../problem.js';
import { DELIMITERS } from '../delimiter.js';
import { splitRow } from '../split.js';
import type { RowReader } from './reader.js';
import { failedRow, hasFailed, type Row } from './row.js';
import type { HeaderDelimiter, RowSink } from './rows.js';

/** How many rows are searched for a header that has all the columns of some tag. */
const MOST_TITLES = 100;

interface Rating {
  readonly hits: number;
  readonly width: number;
}

interface Candidate extends Rating {
  readonly row: Row;
}

const beats = (a: Rating, b: Rating): boolean =>
  a.hits > b.hits || (a.hits === b.hits && a.width > b.width);

/** For `header: true`: finds the header among the first rows, and passes on the rows below it. */
export class HeaderSearch<V> implements RowSink, HeaderDelimiter {
  readonly #held: Candidate[] = [];
  /** The header in use. Until a row of data comes, it may turn out to have been a title. */
  #chosen: Candidate | undefined;
  #over = false;
  #guessed = false;
  /** Another way to split the header, which may be the right one. */
  #rival: { delimiter: string; length: number } | undefined;

  /** `accept` gets the header's row, whose bytes are still to be judged. */
  constructor(
    private readonly reader: RowReader<V>,
    private readonly below: RowSink,
    private readonly accept: (header: Row) => void,
    private readonly decimal: string | undefined,
  ) {}

  get delimiter(): string | undefined {
    return this.#over ? this.#chosen?.row.delimiter : undefined;
  }

  /** The delimiter that makes the best header of this row; else that of the header so far. */
  delimiterFor(text: string): string | undefined {
    this.#guessed = true;
    // In a tie the comma loses, as it is the one that stands inside names and numbers.
    const present = DELIMITERS.filter((sign) => sign !== ',' && text.includes(sign));
    const others = text.includes(',') || this.decimal === ',' ? [';', ','] : [','];
    let best: (Rating & { delimiter: string; complete: boolean }) | undefined;
    for (const delimiter of [...present, ...others]) {
      const { cells, flaw } = splitRow(text, delimiter);
      const { hits, complete } = this.reader.headerOf(flaw ? [] : cells).rate();
      if (hits > (best?.hits ?? 0)) {
        best = { delimiter, hits, complete, width: cells.filter(Boolean).length };
      }
    }
    const chosen = this.#chosen;
    return !chosen || (best?.complete && beats(best, chosen))
      ? best?.delimiter
      : chosen.row.delimiter;
  }

  plain(text: string, line: number, delimiter: string): boolean {
    return this.#over && !this.#rival && this.below.plain(text, line, delimiter);
  }

  row(row: Row): void {
    if (this.#over || hasFailed(row)) return this.#pass(row);
    const width = row.cells.filter(Boolean).length;
    if (width === 0 && !row.problem) return;
    const { hits, complete } = this.reader.headerOf(row.problem ? [] : row.cells).rate();
    const candidate = { row, hits, width };

    if (complete && (!this.#chosen || beats(candidate, this.#chosen))) this.#choose(candidate);
    else if (this.#chosen) {
      this.#over = true;
      this.#pass(row);
    } else if (this.#held.push(candidate) === MOST_TITLES) this.#settle();
  }

  end(): void {
    if (this.#held.length > 0) this.#settle();
    this.below.end();
  }

  #pass(row: Row): void {
    const rival = this.#rival;
    if (
      !rival ||
      hasFailed(row) ||
      splitRow(row.text, rival.delimiter).cells.length !== rival.length
    ) {
      return this.below.row(row);
    }
    this.#fail(
      row,
      `this row and the header can both be split at "," or at ${show(rival.delimiter)}. Pass delimiter.`,
    );
  }

  #choose(header: Candidate): void {
    this.#chosen = header;
    this.#rival = this.#guessed ? rivalOf(header) : undefined;
    this.reader.use(this.reader.headerOf(header.row.cells));
    for (const { row, width } of this.#held.splice(0)) {
      // What would be a good row below the header is not dropped as a title.
      const sameShape =
        row.delimiter === header.row.delimiter && row.cells.length === header.row.cells.length;
      const outcome = sameShape && width > 1 && width * 2 > header.width && this.reader.read(row);
      const isData = outcome && !(outcome instanceof Fault);
      if (isData) {
        this.#fail(
          row,
          `this row is above the header, on line ${header.row.line}. To pass over it, pass skipLines.`,
        );
      }
    }
    this.accept(header.row);
  }

  /** No row has all that is needed. The best will do to tell each row what it lacks. */
  #settle(): void {
    const best = this.#held.reduce((a, b) => (beats(b, a) ? b : a));
    const rest = this.#held.splice(this.#held.indexOf(best)).slice(1);
    this.#over = true;
    this.#choose(best);
    if (best.hits === 0 && rest.length === 0) {
      this.#fail(
        best.row,
        'no row names a field, so there is no header. Map its names to fields with columns.',
      );
    }
    for (const { row } of rest) this.below.row(row);
  }

  #fail({ text, line }: Row, sentence: string): void {
    this.below.row(failedRow(text, line, new Problem(sentence)));
  }
}

/** In `Temp, C;Pressure`, a comma sets one field's name apart by chance. */
function rivalOf({ row, hits }: Candidate): { delimiter: string; length: number } | undefined {
  if (hits > 1 || row.delimiter !== ',') return undefined;
  const bare = row.text.replace(/"[^"]*"|\([^()]*\)/g, '');
  return DELIMITERS.filter((delimiter) => delimiter !== ',')
    .map((delimiter) => ({ delimiter, length: bare.split(delimiter).length }))
    .find(({ length }) => length > 1);
}
