import Papa from 'papaparse';

/** The cells of one row. */
export interface Split {
  /** Unquoted, and without the spaces around them. If there is a flaw, those before it. */
  readonly cells: string[];
  /** How many cells at the end are empty and may be a spreadsheet's padding. */
  readonly padding: number;
  /** A quote that is still open at the end of the text, or closed in the middle of a cell. */
  readonly flaw?: 'open' | 'stray';
}

/** Splits one row, which may hold line breaks inside quotes. */
export type Splitter = (row: string) => Split;

export function splitter(delimiter: string): Splitter {
  const separator = `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const space = `[^\\S${separator}]`;
  // Papa Parse keeps spaces, sees no quote that follows one, and does not tell which cells were
  // quoted. So the spaces around cells go first; a quoted cell is matched in order to be skipped.
  const spaces = new RegExp(
    `(?<=^|${separator})${space}*("[^"]*(?:""[^"]*)*"?)?|(?<!${space})${space}+(?=${separator}|$)`,
    'g',
  );
  const hasSpaces = new RegExp(`(?:^|${separator})${space}|${space}(?:${separator}|$)`);
  const tokenize = (text: string): Papa.ParseResult<string[]> =>
    Papa.parse<string[]>(text, { delimiter, newline: '\n' });

  return (row) => {
    if (!row.includes('"')) {
      // All that Papa Parse would do with such a row, without its set-up.
      const cells = row.split(delimiter);
      for (let at = 0; at < cells.length; at++) cells[at] = cells[at]?.trim() ?? '';
      return { cells, padding: emptyAtEnd(cells) };
    }
    const text = hasSpaces.test(row) ? row.replace(spaces, '$1') : row;
    const { data, errors } = tokenize(text);
    const [error] = errors;
    if (error) {
      const before = tokenize(text.slice(0, (error.index ?? 1) - 1)).data[0] ?? [];
      const flaw = error.code === 'MissingQuotes' ? 'open' : 'stray';
      return { cells: before.slice(0, -1), padding: 0, flaw };
    }
    const cells = data[0] ?? [];
    // `""` is a value, not padding, unless the row comes from a writer that quotes everything.
    if (text.startsWith('"')) return { cells, padding: emptyAtEnd(cells) };
    let padding = 0;
    while (text[text.length - 1 - padding] === delimiter) padding++;
    return { cells, padding };
  };
}

function emptyAtEnd(cells: readonly string[]): number {
  let count = 0;
  while (count < cells.length && cells[cells.length - 1 - count] === '') count++;
  return count;
}
