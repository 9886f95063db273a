// Whether a byte-order mark of UTF-16 or UTF-32 is real, or the noise with which a connection starts.
import { fromCodes } from '../../helpers/text.js';

const WINDOW = 4096;
const ENOUGH_CHARACTERS = 16;

/** What separates cells, or starts JSON. */
const SYNTAX = /[,;\t|{[]/;
const JSON_KEY = /\{\s*"[^"]*"\s*:/;
const PRINTABLE = /[\t -~]/;
const LINE_BREAK = /[\r\n]/;

// Chinese or Japanese in UTF-16 may look like a line of single bytes by chance, so it takes several.
const WEIGHT = { text: 1, cells: 3, json: 9 };

/**
 * Whether the text goes on as its mark says. The earlier evidence wins: ASCII characters of two bytes
 * each, or lines of single bytes. `undefined` until either comes, so that it does not matter where the
 * bytes were cut. Neither waits for more than one line of JSON.
 */
export function isMarkReal(bytes: Uint8Array, last: boolean): boolean | undefined {
  const text = fromCodes(bytes.subarray(0, WINDOW));
  const isLittleEndian = bytes[0] === 0xff;
  let ascii = '';
  let hasWideLine = false;
  let narrow = 0;
  let lineStart = 2;
  for (let at = 2; at < text.length; at++) {
    const [low, high] = isLittleEndian ? [at - 1, at] : [at, at - 1];
    if (at % 2 === 1 && text[high] === '\0') {
      const character = text.charAt(low);
      const endsLine = LINE_BREAK.test(character);
      if (PRINTABLE.test(character)) ascii += character;
      hasWideLine ||= endsLine && at > 3;
      if (SYNTAX.test(ascii) ? ascii.length > 1 || endsLine : ascii.length > 1 && endsLine) {
        return true;
      }
      if (ascii.length === ENOUGH_CHARACTERS) return true;
    }
    if (text[at] === '\0') narrow = 0;
    if (!LINE_BREAK.test(text.charAt(at))) continue;
    const weight = weightOf(text.slice(lineStart, at));
    // The lines must follow one another. CRLF has an empty one inside it.
    if (at > lineStart) narrow = weight === 0 ? 0 : narrow + weight;
    // Each character of two bytes after the first takes another line to outweigh.
    const against = WEIGHT.cells * Math.max(ascii.length - 1, 0);
    if (weight === WEIGHT.json || narrow - against >= WEIGHT.json) return false;
    lineStart = at + 1;
  }
  if (!last && text.length < WINDOW) return undefined;
  const rest = text.slice(lineStart);
  // Less is enough for an input that ends with whole lines of single bytes, and has no other.
  // In big-endian text, though, that last byte may be the low half of a character such as 上.
  const endsLine = text.endsWith('\n') && (isLittleEndian || text.length % 2 === 1);
  const enough = endsLine && !hasWideLine ? WEIGHT.cells : WEIGHT.json;
  const isEndless = rest.length > WINDOW / 2 && !/[^\t -~]/.test(rest);
  return !isEndless && narrow + weightOf(rest) < enough;
}

/** How strongly the bytes of a line say that each is a character. */
function weightOf(line: string): number {
  if (JSON_KEY.test(line)) return WEIGHT.json;
  const others = line.replace(/[\t -~]/g, '');
  if (line.length < 2 || /[^\x80-\xff]/.test(others)) return 0;
  // Text outside ASCII is either rare, or spelt as UTF-8 does.
  const strays = others.replace(/[\xc2-\xf4][\x80-\xbf]+/g, '');
  if (strays.length * 6 > line.length) return 0;
  return line.length > 2 && SYNTAX.test(line) ? WEIGHT.cells : WEIGHT.text;
}
