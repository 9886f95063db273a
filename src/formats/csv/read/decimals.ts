import { show } from '../../../helpers/show.js';
import { ambiguity, Issue } from '../../../kind/issue.js';
import { parseNumber } from '../../../kind/number.js';

type Sign = '.' | ',';

const OTHER = { '.': ',', ',': '.' } as const;

// Each group takes stack, so their number is bounded.
const grouped = (sign: Sign): RegExp =>
  new RegExp(
    `^[+-]?[1-9]\\d{0,2}([${OTHER[sign]} \u00a0\u202f'’])\\d{3}(?:\\1\\d{3}){0,9999}(?:[${sign}]\\d+)?$`,
  );

const GROUPED = { '.': grouped('.'), ',': grouped(',') };

const UNGROUPED = /^[+-]?\d*(?:[.,]\d*)?(?:e[+-]?\d+)?$/i;

const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;

/**
 * Reads the commonest cell, digits with perhaps a minus and a point, faster than `Number` does.
 * Up to 15 digits, both sides of the division are exact, so it rounds once and to the same value.
 */
export function shortNumber(
  text: string,
  mayHavePoint: boolean,
  from = 0,
  end = text.length,
): number | undefined {
  if (end === from || end - from > 15) return undefined;
  const negative = text.charCodeAt(from) === MINUS;
  const start = negative ? from + 1 : from;
  if (start === end) return undefined;
  let digits = 0;
  let scale = 0;
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) {
      digits = digits * 10 + (code - ZERO);
      scale *= 10;
    } else if (mayHavePoint && code === POINT && scale === 0 && end > start + 1) scale = 1;
    else return undefined;
  }
  return (negative ? -digits : digits) / (scale || 1);
}

/** The text in JavaScript's notation, if it is a number when `sign` is the decimal sign. */
function reading(text: string, sign: Sign): string | undefined {
  const group = GROUPED[sign].exec(text)?.[1];
  const ungrouped = group ? text.replaceAll(group, '') : text;
  if (ungrouped.includes(OTHER[sign])) return undefined;
  const plain = ungrouped.replace(',', '.');
  return parseNumber(plain) === undefined ? undefined : plain;
}

const wrongSign = (text: string, sign: Sign): Issue =>
  ambiguity(`expected a number with the decimal sign '${sign}', got ${show(text)}.`);

/** Reads the numbers of one file, whose decimal sign is given, or shown by the file itself. */
export class Decimals {
  readonly #seen = new Set<Sign>();
  /** The signs taken as decimal in a number, such as 1.234, in which they could group thousands. */
  readonly #assumed = new Set<Sign>();

  constructor(private readonly given: Sign | undefined) {}

  /** Like `plain`, where a number has only a leading sign, digits, the decimal sign and an exponent. */
  ungrouped(text: string, delimiter: string, type: 'whole' | 'any'): string | Issue {
    if (!UNGROUPED.test(text) || !/\d/.test(text)) return text;
    if (this.given && text.includes(OTHER[this.given])) return wrongSign(text, this.given);
    return this.plain(text, delimiter, type);
  }

  /** The text in JavaScript's notation. What is not a number comes back as it is. */
  plain(text: string, delimiter: string, type: 'whole' | 'money' | 'any'): string | Issue {
    // Words come here often: one ends each list of numbers.
    if (!/[\d−]/.test(text)) return text;
    const ascii = text.replace(/^−/, '-');
    const point = reading(ascii, '.');
    const comma = reading(ascii, ',');
    if (point === comma) return point ?? text;
    if (this.given) return (this.given === '.' ? point : comma) ?? wrongSign(text, this.given);

    if (point !== undefined && comma !== undefined) {
      const sign = text.includes(',') ? ',' : '.';
      // Files are separated by semicolons because their comma is taken. There, 1.200 € is 1200.
      const expected = delimiter === ';' ? sign === ',' || type !== 'money' : sign === '.';
      const usual = expected || this.#seen.has(sign);
      if (type === 'whole' || !usual || this.#seen.has(OTHER[sign])) {
        return ambiguity(`${show(text)} could be ${point} or ${comma}. Pass decimal: '.' or ','.`);
      }
      this.#seen.add(sign);
      this.#assumed.add(sign);
      return sign === '.' ? point : comma;
    }

    const sign = point === undefined ? ',' : '.';
    if (sign === ',' && delimiter === ',') {
      const guess = text.includes(',') ? 'the comma is a decimal sign' : 'points group thousands';
      const hint = `If ${guess}, pass decimal: ','.`;
      return ambiguity(`expected a number, got ${show(text)}. ${hint}`);
    }
    if (this.#assumed.has(OTHER[sign])) {
      const earlier = `an earlier number was read with '${OTHER[sign]}', which may group thousands`;
      return ambiguity(
        `${show(text)} has the decimal sign '${sign}', but ${earlier}. Pass decimal: '.' or ','.`,
      );
    }
    this.#seen.add(sign);
    return point ?? comma ?? text;
  }
}
