import { detached } from '../../helpers/text.js';
import { mayBeRounded } from '../../kind/number.js';

const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const NINE = 0x39;

/**
 * Reads the values of a line that fits a layout's pattern. Each method takes the length of the fixed
 * text between the last value and its own.
 */
export class Scanner {
  #line = '';
  #at = 0;
  #isGood = true;

  /** What `read` gives, unless it meets a number that is malformed or may have been rounded. */
  scan(line: string, read: (scanner: Scanner) => unknown): unknown {
    this.#line = line;
    this.#at = 0;
    this.#isGood = true;
    const json = read(this);
    // It would keep its chunk in memory.
    this.#line = '';
    return this.#isGood ? json : undefined;
  }

  string(gap: number): string {
    const start = this.#at + gap + 1;
    const end = this.#line.indexOf('"', start);
    this.#at = end + 1;
    return detached(this.#line.slice(start, end));
  }

  word(gap: number): boolean | null {
    const first = this.#line[this.#at + gap];
    this.#at += gap + (first === 'f' ? 5 : 4);
    return first === 'n' ? null : first === 't';
  }

  number(gap: number): number {
    const line = this.#line;
    const start = this.#at + gap;
    const first = line.charCodeAt(start) === MINUS ? start + 1 : start;
    let digits = 0;
    let scale = 0;
    let at = first;
    let code = line.charCodeAt(at);
    for (; ; code = line.charCodeAt(++at)) {
      if (code >= ZERO && code <= NINE) {
        digits = digits * 10 + (code - ZERO);
        scale *= 10;
      } else if (code === POINT && scale === 0 && at > first) scale = 1;
      else break;
    }
    this.#at = at;

    const hasLeadingZero =
      line.charCodeAt(first) === ZERO && at > first + 1 && line.charCodeAt(first + 1) !== POINT;
    // No digit, none after the point, or a sign or point out of place.
    const isMalformed = at === first || scale === 1 || code === MINUS || code === POINT;
    if (hasLeadingZero || isMalformed) this.#isGood = false;
    if (at - first > 15) {
      const text = line.slice(start, at);
      if (mayBeRounded(text)) this.#isGood = false;
      return Number(text);
    }
    // Both are exact, so their quotient is rounded as the text would be.
    const size = scale === 0 ? digits : digits / scale;
    return first > start ? -size : size;
  }
}
