import { detached } from '../../helpers/text.js';

/** The cells of one row. */
export interface Split {
  /** Unquoted, and without the spaces around them. If there is a flaw, those before it. */
  readonly cells: string[];
  /**
   * How many cells at the end are empty and may be a spreadsheet's padding. `""` is not padding,
   * unless the row starts with a quote, as from a writer that quotes everything.
   */
  readonly padding: number;
  /** Whether the first cell was in quotes. */
  readonly startsQuoted: boolean;
  /** A quote that is still open at the end of the text, or closed in the middle of a cell. */
  readonly flaw: 'open' | 'stray' | undefined;
  /** Whether the last cell is the rest of the row, as written. */
  readonly hasRest: boolean;
}

const QUOTE = 0x22;

/**
 * Splits one row, which may hold line breaks inside quotes. A quote counts only at the start of a
 * cell, and never without `quotes`. From the cell at `restAt` on, the row is not split.
 */
export function splitRow(row: string, delimiter: string, quotes = true, restAt = -1): Split {
  const cells: string[] = [];
  let used = 0;
  let startsQuoted = false;
  for (let start = 0, end: number; start <= row.length; start = end + 1) {
    if (cells.length === restAt) {
      cells.push(detached(row.slice(start)));
      return { cells, padding: 0, startsQuoted, flaw: undefined, hasRest: true };
    }
    end = endOfCell(row, delimiter, start);
    const cell = trimmed(row, start, end);
    if (cell === '' || cell.charCodeAt(0) !== QUOTE || !quotes) {
      cells.push(detached(cell));
      if (cell !== '') used = cells.length;
      continue;
    }

    const open = row.indexOf('"', start);
    let close = row.indexOf('"', open + 1);
    const plain = row[close + 1] !== '"';
    while (close >= 0 && row[close + 1] === '"') close = row.indexOf('"', close + 2);
    if (close < 0) return { cells, padding: 0, startsQuoted, flaw: 'open', hasRest: false };
    end = endOfCell(row, delimiter, close + 1);
    if (trimmed(row, close + 1, end) !== '') {
      return { cells, padding: 0, startsQuoted, flaw: 'stray', hasRest: false };
    }

    const inner = detached(row.slice(open + 1, close));
    startsQuoted ||= start === 0;
    cells.push(plain ? inner : inner.replaceAll('""', '"'));
    if (inner !== '' || !startsQuoted) used = cells.length;
  }
  return { cells, padding: cells.length - used, startsQuoted, flaw: undefined, hasRest: false };
}

/** The index of the delimiter that ends the cell at `from`, or the row's length. */
export function endOfCell(row: string, delimiter: string, from: number): number {
  const end = row.indexOf(delimiter, from);
  return end < 0 ? row.length : end;
}

/** Most cells start and end with a visible ASCII character, and so need no call of `trim`. */
export function trimmed(row: string, start: number, end: number): string {
  if (start === end) return '';
  const cell = row.slice(start, end);
  return isVisible(row.charCodeAt(start)) && isVisible(row.charCodeAt(end - 1))
    ? cell
    : cell.trim();
}

const isVisible = (code: number): boolean => code > 0x20 && code < 0x7f;
