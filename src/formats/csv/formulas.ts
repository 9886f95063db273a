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
