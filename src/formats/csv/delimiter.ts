import { splitRow } from './split.js';

/** The delimiters that need no option. */
export const DELIMITERS = [',', ';', '\t', '|'];

/** The delimiter that Excel's `sep=;` line names, if this is such a line. */
export function declaredDelimiter(line: string): string | undefined {
  return /^"?sep=([^"\ufeff])"?[\s,;|]*$/i.exec(line)?.[1];
}

/**
 * The earliest delimiter in the line that sets a known tag or a header apart. Counting characters
 * would not do, as rows differ in length and decimal commas can outnumber the semicolons.
 */
export function guessDelimiter(
  line: string,
  quotes: boolean,
  recognizes: (cells: string[]) => boolean,
): string {
  const present = DELIMITERS.filter((delimiter) => line.includes(delimiter));
  present.sort((a, b) => line.indexOf(a) - line.indexOf(b));
  const tried = present.map((delimiter) => ({ delimiter, ...splitRow(line, delimiter, quotes) }));
  const best =
    tried.find(({ cells }) => recognizes(cells)) ??
    // The tag may lie beyond a cell of several lines.
    tried.find(({ flaw }) => flaw === 'open') ??
    tried.find(({ flaw }) => flaw === undefined);
  return best?.delimiter ?? present[0] ?? ',';
}
