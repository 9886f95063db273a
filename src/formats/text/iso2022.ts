// ISO-2022-JP, in which escape sequences switch between character sets. Here a line break ends a
// Japanese set, so that a lost escape costs one line and not all that follow.
import { fromCodes } from '../../helpers/text.js';
import { charactersOf } from './characters.js';
import { DAMAGE, type Codec } from './codec.js';

const ESCAPE = 0x1b;

type CharacterSet = 'ascii' | 'roman' | 'katakana' | 'kanji';

const SETS: Record<string, CharacterSet> = {
  '(B': 'ascii',
  '(J': 'roman',
  '(I': 'katakana',
  '$@': 'kanji',
  $B: 'kanji',
  // Announces the 1990 edition.
  '&@': 'kanji',
};

const isGraphic = (byte = 0): boolean => byte > 0x20 && byte < 0x7f;

/** A codec for one input, as it remembers the set that is in force. */
export function iso2022Codec(): Codec {
  // EUC-JP has the same characters, with the high bits set.
  const characterOf = charactersOf('euc-jp');
  let set: CharacterSet = 'ascii';
  /** The first byte of a kanji whose second has not come, or 0. */
  let lead = 0;

  function read(byte: number): string {
    if (set === 'ascii' || set === 'roman') {
      if (byte >= 0x80 || byte === ESCAPE || byte === 0x0e || byte === 0x0f) return DAMAGE;
      if (set === 'roman' && (byte === 0x5c || byte === 0x7e)) return byte === 0x5c ? '¥' : '‾';
      return String.fromCharCode(byte);
    }
    const first = lead;
    lead = 0;
    if (byte === 0x0a || byte === 0x0d) {
      set = 'ascii';
      return DAMAGE + String.fromCharCode(byte);
    }
    if (!isGraphic(byte)) return DAMAGE;
    if (set === 'katakana') return characterOf(0x8e80 | byte) ?? DAMAGE;
    if (first) return characterOf(0x8080 | (first << 8) | byte) ?? DAMAGE;
    lead = byte;
    return '';
  }

  return {
    whole(bytes) {
      const { length } = bytes;
      if (bytes[length - 1] === ESCAPE) return length - 1;
      return bytes[length - 2] === ESCAPE && isGraphic(bytes[length - 1]) ? length - 2 : length;
    },
    decode(bytes, last) {
      // A line break may give two units: damage, and itself.
      const units = new Uint16Array(bytes.length * 2 + 1);
      let length = 0;
      for (let at = 0; at < bytes.length; at++) {
        const byte = bytes[at] ?? 0;
        const next = byte === ESCAPE ? SETS[fromCodes(bytes.subarray(at + 1, at + 3))] : undefined;
        const text = next ? (lead ? DAMAGE : '') : read(byte);
        for (let unit = 0; unit < text.length; unit++) units[length++] = text.charCodeAt(unit);
        if (next) [set, lead, at] = [next, 0, at + 2];
      }
      const text = fromCodes(units.subarray(0, length));
      if (!last || !lead) return text;
      lead = 0;
      return text + DAMAGE;
    },
  };
}
