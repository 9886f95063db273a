import { splitter, type Splitter } from './split.js';

/** The delimiters that need no option. */
export const DELIMITERS = [',', ';', '\t', '|'];

/** A delimiter, ready for use. */
export interface Dialect {
  readonly delimiter: string;
  readonly split: Splitter;
}

export const dialectOf = (delimiter: string): Dialect => ({
  delimiter,
  split: splitter(delimiter),
});

const COMMA = dialectOf(',');
const USUAL = DELIMITERS.map(dialectOf);

/** The delimiter that Excel's `sep=;` line names, if this is such a line. */
export function declaredDelimiter(line: string): string | undefined {
  return /^"?sep=([^"\ufeff])"?[\s,;|]*$/i.exec(line)?.[1];
}

/**
 * The earliest delimiter in the line that sets a known tag apart. Counting characters would not do,
 * as rows differ in length and decimal commas can outnumber the semicolons.
 */
export function guessDialect(line: string, hasTag: (cells: string[]) => boolean): Dialect {
  const present = USUAL.filter(({ delimiter }) => line.includes(delimiter));
  present.sort((a, b) => line.indexOf(a.delimiter) - line.indexOf(b.delimiter));
  const tried = present.map((dialect) => ({ dialect, ...dialect.split(line) }));
  const best =
    tried.find(({ cells }) => hasTag(cells)) ??
    // The tag may lie beyond a cell of several lines.
    tried.find(({ flaw }) => flaw === 'open') ??
    tried.find(({ flaw }) => flaw === undefined);
  return best?.dialect ?? present[0] ?? COMMA;
}
