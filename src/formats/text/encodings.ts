import { fromCodes } from '../../helpers/text.js';
import { usageError } from '../../helpers/usage.js';
import { DAMAGE, textDecoder, type Codec } from './codec.js';
import { fromLatin1 } from './codepages.js';
import { iso2022Codec } from './iso2022.js';
import { legacyCodec } from './legacy.js';

let utf8Decoder: TextDecoder | undefined;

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
    utf8Decoder ??= textDecoder('utf-8');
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

const windows1252: Codec = {
  whole: (bytes) => bytes.length,
  decode: (bytes) => fromLatin1(fromCodes(bytes)),
};

/** The codec of a name that `encodingName` returned. */
export function codecFor(name: string): Codec {
  if (name === 'utf-8') return utf8;
  if (name === 'windows-1252') return windows1252;
  if (name.startsWith('utf-16')) return utf16(name !== 'utf-16be');
  if (name === 'iso-2022-jp') return iso2022Codec();
  // The standard reads GBK as its superset. Node.js gives private-use characters for some of it.
  return legacyCodec(name === 'gbk' ? 'gb18030' : name);
}

/** The standard name for an encoding's label, if the platform knows it. */
export function encodingName(label: string): string | undefined {
  // The standard takes ASCII for Windows-1252, in which no byte is wrong.
  if (/^\s*((us-)?ascii|ansi_x3\.4-1968)\s*$/i.test(label)) return 'ascii';
  // It has two letters where KOI8-U, as Node.js knows it, draws boxes.
  if (/^\s*koi8-ru\s*$/i.test(label)) return 'koi8-ru';
  // Without a decoder only strings can be read, and they have no encoding.
  if (typeof TextDecoder !== 'function') return label;
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

/** The standard name for the `encoding` option. */
export function chosenEncoding(label: string | undefined): string | undefined {
  if (label === undefined) return undefined;
  if (/^utf-16$/i.test(label)) return 'utf-16';
  const name = encodingName(label);
  if (!name) throw usageError('encoding', "a name such as 'utf-8' or 'windows-1252'", label);
  return name;
}
