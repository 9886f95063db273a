// What the first bytes of an input say about it.
import { fromCodes } from '../../helpers/text.js';

/** `#` is any digit. A signature that can be typed is long, as a first cell may start like it. */
const SIGNATURES = [
  [
    'PK\x03\x04',
    'a zip archive, such as an .xlsx workbook',
    'Unpack it, or export the sheet as CSV.',
  ],
  ['PK\x05\x06', 'an empty zip archive', 'Pass the file that it should hold.'],
  ['\x1f\x8b\x08', 'gzip data', 'Decompress it first, as with zlib.createGunzip().'],
  ['\x28\xb5\x2f\xfd', 'zstd data', 'Decompress it first.'],
  ['\xfd7zX', 'xz data', 'Decompress it first.'],
  ['7z\xbc\xaf', 'a 7z archive', 'Unpack it first.'],
  ['\xd0\xcf\x11', 'an Office file, such as an .xls workbook', 'Export the sheet as CSV.'],
  ['%PDF-#.#\n', 'a PDF document', 'Ask its sender for the data.'],
  ['BZh#1AY&SY', 'bzip2 data', 'Decompress it first.'],
  ['PAR1\x15', 'a Parquet file', 'Export it as CSV or JSON Lines.'],
] as const;

/** The length of the longest signature. */
export const SIGNATURE_LENGTH = 10;

/** Whether the two agree as far as both go, also in a file that was read as UTF-8 text. */
function agree(signature: string, start: string): boolean {
  return [...signature].slice(0, start.length).every((sign, at) => {
    const found = start.charAt(at);
    if (sign === '#') return /\d/.test(found);
    return found === sign || (sign === '\n' ? found === '\r' : sign > '\x7f' && found === '\ufffd');
  });
}

/** Whether more is needed to tell if an input that starts like this is a binary file. */
export function mayBeBinary(start: string): boolean {
  return SIGNATURES.some(
    ([signature]) => signature.length > start.length && agree(signature, start),
  );
}

/** A sentence that says what the input is, if it starts as a well-known binary file does. */
export function binaryComplaint(start: string): string | undefined {
  const found = SIGNATURES.find(
    ([signature]) => signature.length <= start.length && agree(signature, start),
  );
  return found && `this is not text, but ${found[1]}. ${found[2]}`;
}

/** The encoding that a byte-order mark names. */
export function markedEncoding([a, b, c, d]: Uint8Array): string | undefined {
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8';
  if (a === 0xff && b === 0xfe) return c === 0 && d === 0 ? 'utf-32' : 'utf-16le';
  if (a === 0xfe && b === 0xff) return 'utf-16be';
  return a === 0 && b === 0 && c === 0xfe && d === 0xff ? 'utf-32' : undefined;
}

/** The UTF-16 that the zeros among the first four bytes hint at. */
export function hintedEncoding([a, b, c, d]: Uint8Array): string | undefined {
  if (a && b === 0 && c && d === 0) return 'utf-16le';
  return a === 0 && b && c === 0 && d ? 'utf-16be' : undefined;
}

const WINDOW = 4096;
const ENOUGH_CHARACTERS = 16;

/**
 * Whether bytes that start like UTF-16 or UTF-32 go on that way, since the noise of a serial line
 * may start so too. The earlier sign wins: 16 characters with a zero byte, or a line of cells or JSON
 * with none. `undefined` until one comes, so that it does not matter where the bytes were cut.
 */
export function staysWide(bytes: Uint8Array, last: boolean): boolean | undefined {
  const text = fromCodes(bytes.subarray(0, WINDOW));
  let wide = 0;
  let lineStart = -1;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '\0' && at > 0 && text[at - 1] !== '\0' && ++wide === ENOUGH_CHARACTERS) {
      return true;
    }
    if (text[at] !== '\n' && text[at] !== '\r') continue;
    if (lineStart >= 0 && isNarrowLine(text.slice(lineStart, at))) return false;
    lineStart = at + 1;
  }
  if (text.length === WINDOW) return !isNarrowLine(text.slice(-WINDOW / 2), /^[ -~]*$/);
  return last ? lineStart < 0 || !isNarrowLine(text.slice(lineStart)) : undefined;
}

function isNarrowLine(line: string, sign = /[,;\t|{]/): boolean {
  return line.length >= 3 && !line.includes('\0') && sign.test(line);
}
