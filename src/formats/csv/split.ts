import Papa from 'papaparse';

/** The cells of one row. */
export interface Split {
  /** Unquoted, and without the spaces around them. If there is a flaw, those before it. */
  readonly cells: string[];
  /**
   * How many cells at the end are empty and may be a spreadsheet's padding. `""` is not padding,
   * unless the row starts with a quote, as from a writer that quotes everything.
   */
  readonly padding: number;
  /** A quote that is still open at the end of the text, or closed in the middle of a cell. */
  readonly flaw?: 'open' | 'stray';
}

/** Splits one row, which may hold line breaks inside quotes. */
export type Splitter = (row: string) => Split;

export function splitter(delimiter: string): Splitter {
  const trimCells = trimmer(delimiter);
  // `Papa.parse` builds one of these for each call, which takes longer than a row does. It is
  // exported but not documented, so package.json holds Papa Parse to one minor version.
  const parser = new Papa.Parser({ delimiter, newline: '\n' });
  const tokenize = (text: string): Papa.ParseResult<string[]> =>
    parser.parse(text, 0, false) as Papa.ParseResult<string[]>;

  return (row) => {
    const simple = splitSimple(row, delimiter);
    if (simple) return simple;
    const text = trimCells(row);
    const { data, errors } = tokenize(text);
    const [error] = errors;
    if (error) {
      const before = tokenize(text.slice(0, (error.index ?? 1) - 1)).data[0] ?? [];
      const flaw = error.code === 'MissingQuotes' ? 'open' : 'stray';
      return { cells: before.slice(0, -1), padding: 0, flaw };
    }
    const cells = data[0] ?? [];
    let padding = 0;
    while (text[text.length - 1 - padding] === delimiter) padding++;
    return { cells, padding: text.startsWith('"') ? emptyAtEnd(cells) : padding };
  };
}

/**
 * Removes the spaces around the cells of a row. Papa Parse keeps them, sees no quote that follows
 * one, and does not tell which cells were quoted.
 */
function trimmer(delimiter: string): (row: string) => string {
  const separator = `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const space = `[^\\S${separator}]`;
  // One pattern for a whole quoted cell would overflow the stack on a large one.
  const tokens = new RegExp(
    `(?<=^|${separator})(${space}*"|${space}+)|"|(?<!${space})${space}+(?=${separator}|$)`,
    'g',
  );
  return (row) => {
    let inside = false;
    let closedAt = -1;
    return row.replace(tokens, (token, startsCell: string | undefined, at: number) => {
      const kept = inside ? token : token.trim();
      if (token.endsWith('"')) {
        if (inside) closedAt = at + token.length;
        // A doubled quote closes and opens again.
        inside = !inside && (startsCell !== undefined || at === closedAt);
      }
      return kept;
    });
  };
}

/** Splits a row in which quotes, if there are any, enclose whole cells that have no need of them. */
function splitSimple(row: string, delimiter: string): Split | undefined {
  const cells: string[] = [];
  const hasQuotes = row.includes('"');
  let used = 0;
  for (let start = 0, end = 0; end < row.length || start === 0; start = end + 1) {
    end = row.indexOf(delimiter, start);
    if (end < 0) end = row.length;
    const cell = row.slice(start, end).trim();
    const quoted = hasQuotes && cell.startsWith('"');
    if (quoted && (cell.length < 2 || cell.indexOf('"', 1) !== cell.length - 1)) return undefined;
    cells.push(quoted ? cell.slice(1, -1) : cell);
    if (cell !== '') used = cells.length;
  }
  const quotesAll = hasQuotes && row.trimStart().startsWith('"');
  return { cells, padding: quotesAll ? emptyAtEnd(cells) : cells.length - used };
}

function emptyAtEnd(cells: readonly string[]): number {
  let count = 0;
  while (count < cells.length && cells[cells.length - 1 - count] === '') count++;
  return count;
}
