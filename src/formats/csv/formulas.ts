// Apostrophes count too, so that text which already has one in front also comes back whole.
const FORMULA = /^'*(?:\s*[=+\-@＝＋－＠]|[\t\r])/;

/** Puts an apostrophe before text that a spreadsheet would run as a formula. */
export function guard(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

/** Undoes `guard`. */
export function unguard(cell: string): string {
  return cell[0] === "'" && FORMULA.test(cell) ? cell.slice(1) : cell;
}

/** A spreadsheet splits the rest of a row like any other part of it, so each piece is a cell. */
export function eachPiece(
  rest: string,
  delimiter: string,
  change: (piece: string) => string,
): string {
  const pieces = rest.split(delimiter).map((part) => part.replace(/[^,;\t|]+/g, change));
  return pieces.join(delimiter);
}
