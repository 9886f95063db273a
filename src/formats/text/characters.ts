// What one character's bytes mean in a legacy encoding. The tables are the platform's. Node.js takes
// its own from ICU, so they are corrected here where they depart from the Encoding Standard.
import { textDecoder } from './codec.js';

/** Gives the text of one character's bytes, taken as one number, or `undefined` if they have none. */
export type Characters = (code: number) => string | undefined;

const CORRECTIONS: Record<string, Characters> = {
  big5: (code) => (code === 0xf9fe ? '￭' : undefined),
  'euc-kr': (code) => (code === 0xa2e6 ? '€' : code === 0xa2e7 ? '®' : extendedHangul(code)),
  'koi8-ru': (code) => (code === 0xae ? 'ў' : code === 0xbe ? 'Ў' : undefined),
  'windows-1255': (code) => (code === 0xca ? '\u05ba' : undefined),
  // The one way to spell the character that otherwise stands for bad bytes.
  gb18030: (code) => (code === 0x8431a437 ? '\ufffd' : undefined),
};

const CONTROL_OR_PRIVATE = /[\x80-\x9f\p{Co}]/u;

/** What ICU makes up for bytes that have no character, or whose character it lacks. */
const MADE_UP: Record<string, (text: string, code: number) => boolean> = {
  big5: (text) => CONTROL_OR_PRIVATE.test(text),
  'euc-kr': (text) => CONTROL_OR_PRIVATE.test(text),
  'euc-jp': (text, code) =>
    CONTROL_OR_PRIVATE.test(text) || code >> 5 === 0x8ee0 >> 5 || code >> 8 === 0x8ff3,
  'windows-874': (text) => /\p{Co}/u.test(text),
  'windows-1253': (_, code) => code === 0xaa,
};

/** The characters of an encoding, outside ASCII. */
export function charactersOf(name: string): Characters {
  const decoder = textDecoder(name);
  const known = new Map<number, string | undefined>();

  function find(code: number): string | undefined {
    const corrected = CORRECTIONS[name]?.(code);
    if (corrected !== undefined) return corrected;
    const bytes = Uint8Array.of(code >>> 24, code >>> 16, code >>> 8, code);
    const text = decoder.decode(bytes.subarray(Math.clz32(code) >> 3));
    return text.includes('\ufffd') || MADE_UP[name]?.(text, code) ? undefined : text;
  }

  return (code) => {
    let text = known.get(code);
    // Longer codes are too many to remember.
    if (text === undefined && (text = find(code)) !== undefined && code <= 0xffff) {
      known.set(code, text);
    }
    return text;
  };
}

let hangul: Map<number, string> | undefined;

/**
 * Windows-949 gives the syllables that EUC-KR lacks, in the order of Unicode, to the codes that EUC-KR
 * leaves free. So they need no table.
 */
function extendedHangul(code: number): string | undefined {
  if (hangul) return hangul.get(code);
  const basic: number[] = [];
  const free: number[] = [];
  for (let lead = 0x81; lead <= 0xc8; lead++) {
    for (let trail = 0x41; trail <= 0xfe; trail++) {
      if (lead > 0xa0 && trail > 0xa0) {
        if (lead >= 0xb0) basic.push(lead, trail);
      } else if (trail > 0x80 || /[a-z]/i.test(String.fromCharCode(trail))) {
        free.push(lead * 256 + trail);
      }
    }
  }
  const taken = new Set(textDecoder('euc-kr').decode(Uint8Array.from(basic)));
  hangul = new Map();
  for (let point = 0xac00; point <= 0xd7a3; point++) {
    const syllable = String.fromCharCode(point);
    if (!taken.has(syllable)) hangul.set(free[hangul.size] ?? 0, syllable);
  }
  return hangul.get(code);
}
