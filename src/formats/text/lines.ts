import { Joiner } from '../../helpers/joiner.js';
import type { Decoder } from './decoder.js';

/** Takes the lines of an input, in order. They are numbered from 1. */
export interface LineReader {
  /** `lineBreak` is the one that came before this line. `unended` says that none came after it. */
  line(text: string, number: number, lineBreak: string, unended: boolean): void;
  /** A line has passed the limit. Only its start is known, and the rest will be dropped. */
  tooLong(start: string, number: number): void;
  end(): void;
}

/** The size of text in UTF-8. Each half of a surrogate pair counts two, wherever it is cut. */
export function utf8Length(text: string): number {
  let bytes = text.length;
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    if (unit >= 0x80) bytes += unit < 0x800 || (unit >= 0xd800 && unit < 0xe000) ? 1 : 2;
  }
  return bytes;
}

/** Cuts text into lines at LF, CRLF and CR, in linear time and bounded memory. */
export class Lines {
  #number = 1;
  #lineBreak = '';
  #endedOnCr = false;
  #dropping = false;
  /** The unfinished line. */
  #held = new Joiner();
  #bytes = 0;

  constructor(
    private readonly reader: LineReader,
    private readonly maxBytes: number,
    private readonly decoder: Decoder,
  ) {}

  push(text: string): void {
    if (text === '') return;
    let start = 0;
    if (this.#endedOnCr && text[0] === '\n') {
      this.#lineBreak = '\r\n';
      start = 1;
    }
    this.#endedOnCr = text.endsWith('\r');

    let lf = text.indexOf('\n', start);
    let cr = text.indexOf('\r', start);
    while (lf >= 0 || cr >= 0) {
      const end = cr < 0 || (lf >= 0 && lf < cr) ? lf : cr;
      this.#finish(text.slice(start, end), false);
      this.#lineBreak = end === lf ? '\n' : lf === cr + 1 ? '\r\n' : '\r';
      start = end + this.#lineBreak.length;
      if (lf >= 0 && lf < start) lf = text.indexOf('\n', start);
      if (cr >= 0 && cr < start) cr = text.indexOf('\r', start);
    }
    this.#hold(text.slice(start));
  }

  end(): void {
    if (this.#bytes > 0) this.#finish('', true);
    this.reader.end();
  }

  #finish(rest: string, unended: boolean): void {
    let line = rest;
    // A code unit is at most three bytes, so most lines need no counting.
    if (this.#bytes > 0 || rest.length * 3 > this.maxBytes) {
      this.#hold(rest);
      line = this.#takeHeld();
    }
    if (!this.#dropping) {
      this.reader.line(this.decoder.revised(line), this.#number, this.#lineBreak, unended);
    }
    this.#dropping = false;
    this.#number++;
  }

  #hold(piece: string): void {
    if (this.#dropping || piece === '') return;
    this.#bytes += utf8Length(piece);
    this.#held.add(piece);
    if (this.#bytes <= this.maxBytes) return;
    this.#dropping = true;
    // No more than has surely arrived, however the chunks were cut.
    const start = this.#takeHeld().slice(0, Math.min(200, this.maxBytes / 3));
    this.reader.tooLong(start, this.#number);
  }

  #takeHeld(): string {
    this.#bytes = 0;
    const line = this.#held.text();
    this.#held = new Joiner();
    return line;
  }
}
