import { fromCodes } from '../../helpers/text.js';
import { misuse } from '../../helpers/usage.js';

/** Stands for bytes that are not text. Valid bytes never decode to a lone surrogate. */
export const DAMAGE = '\udc00';

/** Decodes one encoding, piece by piece. */
export interface Codec {
  /** How many of these bytes end on a whole character. */
  whole(bytes: Uint8Array): number;
  decode(bytes: Uint8Array, last: boolean): string;
}

const utf8Decoder = new TextDecoder('utf-8', { ignoreBOM: true });

const utf8: Codec = {
  whole(bytes) {
    for (let back = 1; back <= 3; back++) {
      const byte = bytes[bytes.length - back] ?? 0;
      if (byte < 0x80) break;
      const needs = byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2;
      if (byte >= 0xc0) return needs > back ? bytes.length - back : bytes.length;
    }
    return bytes.length;
  },
  decode(bytes) {
    const text = utf8Decoder.decode(bytes);
    if (!text.includes('\ufffd')) return text;
    // U+FFFD is damage, except where the bytes themselves spell it.
    const pieces: string[] = [];
    let start = 0;
    for (let at = 0; at <= bytes.length; at++) {
      const spelt = bytes[at] === 0xef && bytes[at + 1] === 0xbf && bytes[at + 2] === 0xbd;
      if (!spelt && at < bytes.length) continue;
      pieces.push(utf8Decoder.decode(bytes.subarray(start, at)).replaceAll('\ufffd', DAMAGE));
      start = at + 3;
    }
    return pieces.join('\ufffd');
  },
};

const utf16 = (littleEndian: boolean): Codec => ({
  whole: (bytes) => bytes.length - (bytes.length % 2),
  decode(bytes) {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const units = new Uint16Array(bytes.length >> 1);
    for (let at = 0; at < units.length; at++) units[at] = view.getUint16(at * 2, littleEndian);
    return fromCodes(units) + (bytes.length % 2 === 1 ? DAMAGE : '');
  },
});

// The characters of the bytes 0x80 to 0x9F, which Node 20's TextDecoder reads as Latin-1.
const HIGH_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

const windows1252: Codec = {
  whole: (bytes) => bytes.length,
  decode: (bytes) =>
    fromCodes(bytes).replace(/[\x80-\x9f]/g, (low) => HIGH_1252.charAt(low.charCodeAt(0) - 0x80)),
};

const FOLLOWER = `[\xa0-\xbf${HIGH_1252}]`;

/** What UTF-8 looks like when it is read as Windows-1252, and ordinary text does not. */
export const MISREAD_UTF8 = new RegExp(
  `[ÂÃ][\xa1-\xaa\xac-\xba\xbc-\xbf]|[â-ï](?!\xa0|…)${FOLLOWER}{2}|(?:[Ä-Û]${FOLLOWER}){2}`,
);

const ODD = '[^\\p{ASCII}\xa0«»“”„‘’…–—•€°]';

/**
 * What another script looks like when it is read as Windows-1252: an unassigned byte, or four
 * characters in a row from outside ASCII that are not all everyday accented letters.
 */
export const MISREAD_CODE_PAGE = new RegExp(
  `[\x81\x8d\x8f\x90\x9d]|(?![àáâäåæçèéêëíñóôöøùúûüßœ]{4})${ODD}{4}`,
  'iu',
);

/** The codec of a name that `encodingName` returned. */
export function codecFor(name: string): Codec {
  if (name === 'utf-8') return utf8;
  if (name === 'windows-1252') return windows1252;
  if (name.startsWith('utf-16')) return utf16(name === 'utf-16le');
  const decoder = new TextDecoder(name);
  return {
    whole: (bytes) => bytes.length,
    decode: (bytes, last) => decoder.decode(bytes, { stream: !last }).replaceAll('\ufffd', DAMAGE),
  };
}

/** The standard name for an encoding's label, if the platform knows it. */
export function encodingName(label: string): string | undefined {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

/** The standard name for the `encoding` option. */
export function chosenEncoding(label: string | undefined): string | undefined {
  if (label === undefined) return undefined;
  const name = encodingName(label);
  if (!name) throw misuse('encoding', "a name such as 'utf-8' or 'windows-1252'", label);
  return name;
}

/** The encoding that the first four bytes show: by a byte-order mark, or by their zeros. */
export function markedEncoding([a, b, c, d]: Uint8Array): string | undefined {
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8';
  if ((a === 0xff && b === 0xfe && c === 0 && d === 0) || (a === 0 && b === 0 && c === 0xfe)) {
    return 'utf-32';
  }
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return 'utf-16be';
  return undefined;
}
