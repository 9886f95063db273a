import { bytesOf } from '../../helpers/builtins.js';
import { fromCodes } from '../../helpers/text.js';
import { usageError } from '../../helpers/usage.js';
import { customIssue, Issue } from '../../kind/issue.js';
import { parseError } from '../parse-error.js';
import { DAMAGE, type Codec } from './codec.js';
import { MISREAD_CODE_PAGE, MISREAD_UTF8, toBytes } from './codepages.js';
import { codecFor } from './encodings.js';
import { isMarkReal } from './mark.js';
import {
  binaryComplaint,
  hintedEncoding,
  markedEncoding,
  mayBeBinary,
  SIGNATURE_LENGTH,
  staysWide,
} from './signatures.js';

/** Text, or bytes that hold text. */
export type Input = string | Uint8Array | ArrayBuffer;

/** An input as a string or a `Uint8Array`. Throws for anything else. */
export function toChunk(input: unknown): string | Uint8Array {
  const chunk = typeof input === 'string' ? input : bytesOf(input);
  if (chunk === undefined) throw usageError('input', 'a string or bytes', input);
  return chunk;
}

/** Matches a surrogate that has no partner. */
export const LONE_SURROGATE = /\p{Cs}/u;

const NOT_ASCII = /[\x80-\uffff]/;
const HINT = "Pass the file's encoding, such as encoding: 'windows-1252' or 'shift_jis'.";
const PASSED_HINT = 'They are damaged, or the encoding option names the wrong encoding.';
const MARKED_HINT =
  'The byte-order mark names that encoding, so they are damaged, or were added in another one.';
const BIG5_HINT =
  'If it is Big5 with Hong Kong or other extensions, which Node.js lacks, decode it with a package such as iconv-lite and pass the text.';

/** Drops a byte-order mark. Files that were joined have one at the start of each part. */
export function withoutMark(text: string): string {
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}

/**
 * The one way from bytes to text. Where the chunks are cut never changes the text. Bad bytes do not
 * throw: they leave a mark, so that `issueIn` can fail the one record that holds them.
 */
export class Decoder {
  readonly #given: string | undefined;
  #name = 'utf-8';
  /** Whether a byte-order mark has named the encoding. */
  #isMarked = false;
  #codec: Codec | undefined;
  /**
   * `open` until a byte outside ASCII comes. If that is not UTF-8, Windows-1252 is on `trial`, as the
   * byte may be noise: a good record makes the guess `firm`, and a line of UTF-8 `withdrawn`.
   */
  #guess: 'none' | 'open' | 'trial' | 'firm' | 'withdrawn';
  /** Whether there may be damage. Until then, records need not be searched for it. */
  #damaged = false;
  #carry = new Uint8Array();
  /** The start of an input of strings, while it may yet be that of a binary file. */
  #opening: string | undefined = '';
  /** What sort of binary file the input starts like, until a good record shows otherwise. */
  #complaint: string | undefined;
  readonly #startsWithValue: boolean;

  /**
   * A byte-order mark overrides `encoding`. With neither, the bytes are UTF-8, UTF-16 if they look
   * it or, if `mayGuess`, Windows-1252 where the first character outside ASCII is not valid UTF-8.
   * An input that starts like a binary file throws at once. If it `startsWithValue`, its reader calls
   * `refuseBinary` instead: at a bad record, and at the end.
   */
  constructor(encoding: string | undefined, mayGuess = false, startsWithValue = false) {
    this.#startsWithValue = startsWithValue;
    this.#given = encoding;
    this.#guess = mayGuess && encoding === undefined ? 'open' : 'none';
  }

  /** The text of a chunk, less a last character that is not whole yet. */
  push(chunk: string | Uint8Array): string {
    if (typeof chunk !== 'string') return this.#takeOpening() + this.#decode(chunk, false);
    if (this.#opening === undefined) return this.end() + chunk;
    this.#opening += chunk;
    this.#suspect(this.#opening);
    return mayBeBinary(this.#opening) ? '' : this.#takeOpening();
  }

  /**
   * Throws if the input starts like a binary file and has given no good record, whatever `onError`
   * is: a binary file has no records that could be skipped.
   */
  refuseBinary(): void {
    if (this.#complaint) throw parseError(customIssue(this.#complaint), 1, '');
  }

  /** The text that was held back. */
  end(): string {
    if (!this.#codec && this.#carry.length === 0) return this.#takeOpening();
    return this.#decode(new Uint8Array(), true);
  }

  /** A line of the text, read again as UTF-8 if that is what the input has turned out to be. */
  revised(line: string): string {
    if (this.#guess !== 'trial' && this.#guess !== 'withdrawn') return line;
    if (!NOT_ASCII.test(line)) return line;
    const utf8 = codecFor('utf-8').decode(toBytes(line), true);
    if (this.#guess === 'trial' && (utf8.includes(DAMAGE) || !MISREAD_UTF8.test(line))) return line;
    this.#guess = 'withdrawn';
    this.#name = 'utf-8';
    this.#damaged = true;
    return utf8;
  }

  /** Notes that `text` has given a good record. */
  confirm(text: string): void {
    this.#complaint = undefined;
    if (this.#guess === 'trial' && NOT_ASCII.test(text)) this.#guess = 'firm';
  }

  /**
   * What is wrong with the bytes that `text` came from, if anything. `isDeclared` says that the
   * encoding was given by the input itself, and not by the user.
   */
  issueIn(text: string, isDeclared = false): Issue | undefined {
    if (this.#damaged && LONE_SURROGATE.test(text)) {
      const wasPassed = this.#given !== undefined && !isDeclared;
      const hint = this.#isMarked ? MARKED_HINT : wasPassed ? PASSED_HINT : HINT;
      const more = this.#name === 'big5' ? ` ${BIG5_HINT}` : '';
      return customIssue(`the bytes are not valid ${this.#name}. ${hint}${more}`);
    }
    if ((this.#guess !== 'trial' && this.#guess !== 'firm') || !NOT_ASCII.test(text)) {
      return undefined;
    }
    if (MISREAD_UTF8.test(text)) {
      return customIssue(`this looks like utf-8, but other bytes in the file are not. ${HINT}`);
    }
    if (MISREAD_CODE_PAGE.test(text)) {
      return customIssue(`the bytes are not utf-8, and their code page is unclear. ${HINT}`);
    }
    return undefined;
  }

  #takeOpening(): string {
    const text = this.#opening ?? '';
    this.#opening = undefined;
    return text;
  }

  #decode(chunk: Uint8Array, last: boolean): string {
    let bytes = chunk;
    if (this.#carry.length > 0) {
      bytes = new Uint8Array(this.#carry.length + chunk.length);
      bytes.set(this.#carry);
      bytes.set(chunk, this.#carry.length);
    }
    this.#codec ??= this.#open(bytes, last);
    const length = last ? bytes.length : (this.#codec?.whole(bytes) ?? 0);
    // A copy, as the source may fill its buffer again.
    this.#carry = bytes.slice(length);
    bytes = bytes.subarray(0, length);

    let text = this.#codec?.decode(bytes, last) ?? '';
    const first = this.#guess === 'open' ? NOT_ASCII.exec(text)?.[0] : undefined;
    if (first !== undefined) this.#guess = first === DAMAGE ? 'trial' : 'none';
    if (first === DAMAGE) {
      this.#name = 'windows-1252';
      this.#codec = codecFor(this.#name);
      text = this.#codec.decode(bytes, last);
    }
    this.#damaged ||= text.includes(DAMAGE);
    return text;
  }

  #suspect(opening: string): void {
    this.#complaint = binaryComplaint(opening);
    if (!this.#startsWithValue) this.refuseBinary();
  }

  /** The codec for an input that starts like this; `undefined` until enough of it has come. */
  #open(start: Uint8Array, last: boolean): Codec | undefined {
    const opening = fromCodes(start.subarray(0, SIGNATURE_LENGTH));
    this.#suspect(opening);
    if (!last && (start.length < 4 || mayBeBinary(opening))) return undefined;

    const given = this.#given;
    const marked = markedEncoding(start);
    // The name `utf-16` leaves the byte order open.
    let shown =
      marked ?? (given === undefined || given === 'utf-16' ? hintedEncoding(start) : undefined);
    if (shown && shown !== 'utf-8' && !given?.startsWith('utf-16')) {
      const wide = marked && !given ? isMarkReal(start, last) : staysWide(start, last);
      if (wide === undefined) return undefined;
      if (!wide) shown = undefined;
    }
    if (shown === 'utf-32') {
      throw parseError(customIssue('UTF-32 cannot be read. Save the file as UTF-8.'), 1, '');
    }
    if (shown) this.#guess = 'none';
    this.#isMarked = shown !== undefined && marked !== undefined;
    this.#name = shown ?? given ?? 'utf-8';
    // In UTF-16, damage shows as any lone surrogate, so every record must be looked at.
    this.#damaged = this.#name.startsWith('utf-16');
    return codecFor(this.#name);
  }
}
