import { misuse } from '../../helpers/usage.js';
import { parseError, Problem } from '../problem.js';
import {
  codecFor,
  DAMAGE,
  markedEncoding,
  MISREAD_CODE_PAGE,
  MISREAD_UTF8,
  type Codec,
} from './encodings.js';

/** Text, or bytes that hold text. */
export type Input = string | Uint8Array | ArrayBuffer;

/** An input as a string or a `Uint8Array`. Throws for anything else. */
export function toChunk(input: unknown): string | Uint8Array {
  if (typeof input === 'string') return input;
  if (input instanceof ArrayBuffer) return new Uint8Array(input);
  if (!ArrayBuffer.isView(input)) throw misuse('input', 'a string or bytes', input);
  return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
}

/** Matches a surrogate that has no partner. */
export const LONE_SURROGATE = /\p{Cs}/u;

/** Drops a byte-order mark. Files that were joined have one at the start of each part. */
export function withoutMark(text: string): string {
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}

/**
 * The one way from bytes to text. Where the chunks are cut never changes the text. Bad bytes do not
 * throw: they leave a mark, so that `problemIn` can fail the one record that holds them.
 */
export class Decoder {
  #name: string;
  #codec: Codec | undefined;
  #guessing: boolean;
  #guessed1252 = false;
  /** Whether there may be damage. Until then, records need not be searched for it. */
  #damaged = false;
  #carry = new Uint8Array();

  /**
   * A byte-order mark overrides `encoding`. With neither, the bytes are UTF-8, or, if `mayGuess`,
   * Windows-1252 where the first character outside ASCII is not valid UTF-8.
   */
  constructor(encoding: string | undefined, mayGuess = false) {
    this.#name = encoding ?? 'utf-8';
    this.#guessing = mayGuess && encoding === undefined;
  }

  /** The text of a chunk, less a last character that is not whole yet. */
  push(chunk: string | Uint8Array): string {
    return typeof chunk === 'string' ? this.end() + chunk : this.#decode(chunk, false);
  }

  /** The text of the bytes held back. */
  end(): string {
    if (!this.#codec && this.#carry.length === 0) return '';
    return this.#decode(new Uint8Array(), true);
  }

  /** What is wrong with the bytes that `text` came from, if anything. */
  problemIn(text: string): Problem | undefined {
    const mend = "Pass the file's encoding, such as encoding: 'windows-1252'.";
    if (this.#damaged && LONE_SURROGATE.test(text)) {
      return new Problem(`the bytes are not valid ${this.#name}. ${mend}`);
    }
    if (this.#guessed1252 && MISREAD_UTF8.test(text)) {
      return new Problem(`this looks like utf-8, but other bytes in the file are not. ${mend}`);
    }
    if (this.#guessed1252 && MISREAD_CODE_PAGE.test(text)) {
      return new Problem(`the bytes are not utf-8, and their code page is unclear. ${mend}`);
    }
    return undefined;
  }

  #decode(chunk: Uint8Array, last: boolean): string {
    let bytes = chunk;
    if (this.#carry.length > 0) {
      bytes = new Uint8Array(this.#carry.length + chunk.length);
      bytes.set(this.#carry);
      bytes.set(chunk, this.#carry.length);
    }
    if (last || bytes.length >= 4) this.#codec ??= this.#open(bytes);
    const length = last ? bytes.length : (this.#codec?.whole(bytes) ?? 0);
    // A copy, as the source may fill its buffer again.
    this.#carry = bytes.slice(length);
    bytes = bytes.subarray(0, length);

    let text = this.#codec?.decode(bytes, last) ?? '';
    const first = this.#guessing && /[\x80-\uffff]/.exec(text);
    if (first) this.#guessing = false;
    if (first && first[0] === DAMAGE) {
      this.#guessed1252 = true;
      this.#codec = codecFor((this.#name = 'windows-1252'));
      text = this.#codec.decode(bytes, last);
    }
    this.#damaged ||= text.includes(DAMAGE);
    return text;
  }

  #open(start: Uint8Array): Codec {
    const marked = markedEncoding(start);
    if (marked === 'utf-32') {
      throw parseError(new Problem('UTF-32 cannot be read. Save the file as UTF-8.'), 1, '');
    }
    if (marked) this.#guessing = false;
    this.#name = marked ?? this.#name;
    // In UTF-16, damage shows as any lone surrogate, so every record must be looked at.
    this.#damaged = this.#name.startsWith('utf-16');
    return codecFor(this.#name);
  }
}
