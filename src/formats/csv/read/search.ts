import { show } from '../../../helpers/show.js';
import { customIssue, Issue } from '../../../kind/issue.js';
import { DELIMITERS } from '../delimiter.js';
import { TAG, type Header } from '../header.js';
import { splitRow } from '../split.js';
import type { RowReader } from './reader.js';
import { failedRow, hasFailed, type Row } from './row.js';

/** How many rows are searched for a header that has all the columns of some tag. */
const MOST_TITLES = 100;

const NO_NAMES =
  'no row names a field, so there is no header. Map its names to fields with columns.';
const ALL_DATA =
  "this row has a tag, and no header has come before it. If there is none, leave out header. If this is the header, name the tag's column as tagColumn.";

/** A row to read, or the header's row, whose bytes are still to be checked. */
export type SearchResult = Row | { readonly header: Row };

interface Rating {
  readonly hits: number;
  readonly width: number;
}

interface Candidate extends Rating {
  readonly row: Row;
  /** Whether it is a row of data, and so can be no header. */
  readonly isData: boolean;
}

const beats = (a: Rating, b: Rating): boolean =>
  a.hits > b.hits || (a.hits === b.hits && a.width > b.width);

/**
 * For `header: true`: finds the header among the first rows. It is offered each row, and gives back
 * those that are to be read, in order. Once it has chosen a header, `reader` uses that.
 */
export class HeaderSearch<V> {
  readonly #held: Candidate[] = [];
  /** The header in use. Until a row of data comes, it may turn out to have been a title. */
  #chosen: Candidate | undefined;
  #over = false;
  #guessed = false;
  /** Another way to split the header, which may be the right one. */
  #rival: { delimiter: string; length: number } | undefined;

  constructor(
    private readonly reader: RowReader<V>,
    private readonly decimal: string | undefined,
  ) {}

  /** Whether all further rows may go past it. */
  get isDone(): boolean {
    return this.#over && !this.#rival;
  }

  /** The delimiter of all further rows, once that is settled. */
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
      const { cells, flaw } = splitRow(text, delimiter, this.reader.quotes);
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

  offer(row: Row): SearchResult[] {
    if (this.#over || hasFailed(row)) return [this.#checked(row)];
    const width = row.cells.filter(Boolean).length;
    if (width === 0 && !row.issue) return this.#chosen ? [this.#checked(row)] : [];
    const header = this.reader.headerOf(row.issue ? [] : row.cells);
    const { hits, complete } = header.rate();
    const candidate = { row, hits, width, isData: this.#isData(header, width) };

    if (complete && !candidate.isData && (!this.#chosen || beats(candidate, this.#chosen))) {
      // No title names both the tag's column and a field.
      this.#over = header.namesTag && hits > 1;
      return this.#choose(candidate, true);
    }
    if (this.#chosen) {
      this.#over = true;
      return [this.#checked(row)];
    }
    return this.#held.push(candidate) === MOST_TITLES ? this.#settle() : [];
  }

  /** The rows that were still held when the input ended. */
  end(): SearchResult[] {
    return this.#held.length > 0 ? this.#settle() : [];
  }

  /**
   * A header may call its tag's column by a tag, as in `Event,Time`. But then it names a field in
   * another column, and is not the continuation of rows that are as wide.
   */
  #isData(header: Header<V>, width: number): boolean {
    if (!this.#holdsTag(header)) return false;
    const others = header.cells.map((cell, at) => (at === header.tagAt ? '' : cell));
    return (
      this.reader.headerOf(others).rate().hits === 0 ||
      this.#held.some((above) => above.width >= width)
    );
  }

  /** Whether a row has a known tag where, as a header, it would name the tag's column. */
  #holdsTag({ cells, tagAt, namesTag }: Header<V>): boolean {
    if (typeof tagAt !== 'number' || namesTag) return false;
    const { tags } = this.reader;
    const slot = tags.read(cells[tagAt] ?? TAG, cells);
    // A function may give one tag for whatever it does not know, so that says nothing.
    return slot !== null && !(slot instanceof Issue) && slot !== tags.read(TAG, cells);
  }

  /** The row, or a failed one if it could be split at the rival delimiter too. */
  #checked(row: Row): Row {
    const rival = this.#rival;
    if (
      !rival ||
      hasFailed(row) ||
      splitRow(row.text, rival.delimiter, this.reader.quotes).cells.length !== rival.length
    ) {
      return row;
    }
    return failed(
      row,
      `this row and the header can both be split at "," or at ${show(rival.delimiter)}. Pass delimiter.`,
    );
  }

  #choose(header: Candidate, complete: boolean): SearchResult[] {
    const found: SearchResult[] = [];
    this.#chosen = header;
    this.#rival = this.#guessed ? rivalOf(header) : undefined;
    this.reader.use(this.reader.headerOf(header.row.cells));
    for (const { row, width, isData } of this.#held.splice(0)) {
      // What would be a good row below the header is not dropped as a title.
      const sameShape =
        row.delimiter === header.row.delimiter && row.cells.length === header.row.cells.length;
      const fits = sameShape && width > 1 && width * 2 > header.width;
      const outcome = fits && this.reader.read(row);
      // A title may start with a tag, as in `Account,123`. A doubtful header cannot vouch for that.
      const isUncertain = !complete || (fits && header.hits < 2);
      if ((outcome && !(outcome instanceof Issue)) || (isData && isUncertain)) {
        const sentence = `this row is above the header, on line ${header.row.line}. To skip it, pass skipLines.`;
        found.push(failed(row, sentence));
      }
    }
    return [...found, { header: header.row }];
  }

  /** No row has all that is needed. The best will do to tell each row what it lacks. */
  #settle(): SearchResult[] {
    const best = this.#held
      .filter(({ isData }) => !isData)
      .reduce<Candidate | undefined>((a, b) => (!a || beats(b, a) ? b : a), undefined);
    if (!best) return this.#held.splice(0).map(({ row }) => failed(row, ALL_DATA));
    const rest = this.#held.splice(this.#held.indexOf(best)).slice(1);
    this.#over = true;
    const found = this.#choose(best, false);
    // A row that repeats the header is skipped, and so would tell nothing.
    const header = this.reader.headerOf(best.row.cells);
    const repeats = ({ row }: Candidate): boolean =>
      header.isRepeatedIn(this.reader.headerOf(row.cells).cells);
    if (best.hits === 0 && rest.every(repeats)) found.push(failed(best.row, NO_NAMES));
    return [...found, ...rest.map(({ row }) => row)];
  }
}

const failed = ({ text, line }: Row, sentence: string): Row =>
  failedRow(text, line, customIssue(sentence));

/** In `Temp, C;Pressure`, a comma sets one field's name apart by chance. */
function rivalOf({ row, hits }: Candidate): { delimiter: string; length: number } | undefined {
  if (hits > 1 || row.delimiter !== ',') return undefined;
  const bare = row.text.replace(/"[^"]*"|\([^()]*\)/g, '');
  return DELIMITERS.filter((delimiter) => delimiter !== ',')
    .map((delimiter) => ({ delimiter, length: bare.split(delimiter).length }))
    .find(({ length }) => length > 1);
}
