// The encodings that extend ASCII. Their bytes are cut into characters here, because what a platform's
// decoder does after a bad byte depends on where its chunk ends: it may drop a line break, or throw.
import { fromCodes } from '../../helpers/text.js';
import { charactersOf } from './characters.js';
import { DAMAGE, type Codec } from './codec.js';

/** How many bytes a character has that starts with these two, the first of them outside ASCII. */
type Width = (lead: number, second: number) => number;

const double: Width = (lead) => (lead > 0x80 && lead < 0xff ? 2 : 1);

const WIDTHS: Record<string, Width> = {
  big5: double,
  'euc-kr': double,
  'euc-jp': (lead) => (lead === 0x8f ? 3 : lead === 0x8e || (lead > 0xa0 && lead < 0xff) ? 2 : 1),
  gb18030: (lead, second) => (double(lead, second) === 1 ? 1 : second < 0x3a ? 4 : 2),
  shift_jis: (lead) => ((lead > 0x80 && lead < 0xa0) || (lead >= 0xe0 && lead < 0xfd) ? 2 : 1),
};

/** No byte below this one is part of a longer character. Line breaks and quotes are below it. */
const LEAST_TRAIL = 0x30;

/** The codec of an encoding in which a byte of ASCII, between characters, stands for itself. */
export function legacyCodec(name: string): Codec {
  const width = WIDTHS[name];
  const characterOf = name === 'ascii' ? () => undefined : charactersOf(name);

  /** Where the character that starts at `start` ends, which may be past the last byte. */
  function endOf(bytes: Uint8Array, start: number): number {
    const lead = bytes[start] ?? 0;
    if (lead < 0x80 || !width) return start + 1;
    const end = start + width(lead, bytes[start + 1] ?? 0);
    for (let at = start + 1; at < end; at++) if ((bytes[at] ?? 0xff) < LEAST_TRAIL) return at;
    return end;
  }

  return {
    whole(bytes) {
      let start = bytes.length;
      while (width && (bytes[start - 1] ?? 0) >= LEAST_TRAIL) start--;
      for (let end; (end = endOf(bytes, start)) <= bytes.length;) start = end;
      return start;
    },
    decode(bytes) {
      // No character has more code units than bytes.
      const units = new Uint16Array(bytes.length);
      let length = 0;
      for (let at = 0; at < bytes.length;) {
        let code = bytes[at] ?? 0;
        if (code < 0x80) {
          units[length++] = code;
          at++;
          continue;
        }
        const start = at;
        const end = Math.min(endOf(bytes, at), bytes.length);
        while (++at < end) code = code * 256 + (bytes[at] ?? 0);
        // A byte of ASCII among bad bytes is kept, as it may be a delimiter.
        const text =
          characterOf(code) ??
          fromCodes(bytes.subarray(start, end)).replace(/[\x80-\xff]/g, DAMAGE);
        for (let unit = 0; unit < text.length; unit++) units[length++] = text.charCodeAt(unit);
      }
      return fromCodes(units.subarray(0, length));
    },
  };
}
