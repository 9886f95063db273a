import { isDate } from '../../../helpers/builtins.js';
import { ambiguity, isAmbiguity, Issue, mismatch } from '../../../kind/issue.js';
import { missingOf } from '../../../kind/missing.js';
import { integerDigits } from '../../../kind/number.js';
import { NO_PRIOR } from '../../../kind/prior-output.js';
import { required, type Missing, type Rules } from '../../../kind/rules.js';
import { dateReader, type DateReader } from '../../dates.js';
import type { FullCsvOptions } from '../options.js';
import { TRAITS } from '../traits.js';
import { Decimals, shortNumber } from './decimals.js';
import { amountReader } from './money.js';

/**
 * Reads one cell of a row that has this delimiter. Returns the value or an `Issue`. Only with `wide`
 * does it take spellings that we ourselves write as text, such as `(12)` or `$4`.
 */
export type CellReader = (cell: string, delimiter: string, wide: boolean) => unknown;

type NotationOptions = Pick<FullCsvOptions<unknown>, 'decimal' | 'numbers' | 'dateOrder'>;

/** Hexadecimal, octal and binary, which a coercing schema reads as JavaScript does. */
const OTHER_BASE = /^\s*0[xob]/i;

/** How one file writes numbers and dates: as the options say, or as its earlier rows have shown. */
export class Notation {
  readonly #decimal: '.' | ',' | undefined;
  readonly #onlyPlain: boolean;
  readonly #decimals: Decimals;
  readonly #readDate: DateReader;

  constructor({ decimal, numbers, dateOrder }: NotationOptions) {
    this.#onlyPlain = numbers === 'plain';
    this.#decimal = decimal;
    this.#decimals = new Decimals(decimal);
    this.#readDate = dateReader(dateOrder);
  }

  /** The reader of one field's cells. */
  readerOf(rules: Rules): CellReader {
    switch (rules.type) {
      case 'optional': {
        const { inner, missing } = rules;
        const read = this.readerOf(inner);
        const isMark = missing && this.#markTest(missing, required(inner));
        return (cell, delimiter, wide) =>
          cell === '' || isMark?.(cell, delimiter, wide) ? null : read(cell, delimiter, wide);
      }
      case 'codec':
      case 'epoch': {
        const read = this.readerOf(rules.input);
        return (cell, delimiter, wide) => rules.read(read(cell, delimiter, wide));
      }
      case 'string':
        return (cell) => cell;
      case 'date':
        return (cell, _, wide) => this.#readDate(cell, wide);
      case 'int':
      case 'float':
      case 'bigint':
        return this.#number(rules);
      case 'oneOf':
        return this.#adapter(rules, true);
      case 'adapter':
        return this.#adapter(rules, rules.bare);
      case 'boolean':
      case 'null':
      case 'bytes':
      case 'parser':
      case 'list':
      case 'record':
      case 'chain':
      case 'entry':
        return rules.parse;
    }
  }

  /** A point can only be doubted as a thousands sign: in an integer, or beside decimal commas. */
  pointIsDecimal(delimiter: string): boolean {
    return this.#decimal === undefined ? delimiter === ',' : this.#decimal === '.';
  }

  /** A text is a mark as it is spelt. A number is one by its value, in the file's notation. */
  #markTest({ marks }: Missing, rules: Rules): CellReader {
    const numbers = missingOf(
      marks.filter((mark) => typeof mark === 'number'),
      rules.type,
    );
    const respell =
      isNumeric(rules) && this.#speller(rules.type === 'int' || rules.type === 'bigint');
    return (cell, delimiter, wide) =>
      marks.includes(cell) ||
      (numbers.marks.length > 0 && numbers.has(respell ? respell(cell, delimiter, wide) : cell));
  }

  #number({ parse, type }: Rules): CellReader {
    const whole = type !== 'float';
    const respell = this.#speller(whole);
    return (cell, delimiter, wide) => {
      const sure = !whole && this.pointIsDecimal(delimiter);
      const short = type === 'bigint' ? undefined : shortNumber(cell, sure);
      if (short !== undefined) return short;

      const value = parse(cell);
      if (!(value instanceof Issue) && (sure || !cell.includes('.'))) return value;
      // Never the end of a list of integers, and the start of the text after it.
      if (type === 'int' && value instanceof Issue && integerDigits(cell)) {
        return ambiguity(value.reason());
      }
      const plain = respell(cell, delimiter, wide);
      if (plain instanceof Issue) return plain;
      const second = plain === cell ? value : parse(plain);
      return second instanceof Issue && value instanceof Issue ? value : second;
    };
  }

  /** A kind of the user's gets the file's notation only where it makes a number or a date. */
  #adapter({ parse, check }: Rules, bare: boolean): CellReader {
    const respell = this.#speller(false);
    return (cell, delimiter, wide) => {
      const value = parse(cell);
      if (typeof value === 'string') return value;
      if (this.#onlyPlain && isFromOtherBase(value, cell)) return mismatch('a plain number', cell);
      // What `new Date` makes of text depends on the machine's zone, and puts the month first.
      const coerced = isDate(value) && value.getTime() === Date.parse(cell);
      if (bare && (coerced || (wide && value instanceof Issue))) {
        const date = this.#readDate(cell, true);
        if (date instanceof Issue && isAmbiguity(date) && coerced) return date;
        const kept = date instanceof Issue ? date : check(date, NO_PRIOR);
        if (isDate(kept)) return kept;
      }
      if (this.pointIsDecimal(delimiter) && shortNumber(cell, true) !== undefined) return value;

      const plain = respell(cell, delimiter, wide);
      if (plain instanceof Issue) return plain;
      const second = plain === cell ? value : parse(plain);
      if (typeof second === 'number' || typeof second === 'bigint') return second;
      // A number that has turned out to be another must not stand.
      return typeof value === 'number' && second instanceof Issue ? second : value;
    };
  }

  /** Rewrites one field's numbers in JavaScript's notation. Other text comes back as it is. */
  #speller(whole: boolean): (cell: string, delimiter: string, wide: boolean) => string | Issue {
    if (this.#onlyPlain) {
      return (cell, delimiter) =>
        this.#decimals.ungrouped(cell, delimiter, whole ? 'whole' : 'any');
    }
    const readAmount = amountReader();
    return (cell, delimiter, wide) => {
      const amount = wide ? readAmount(cell) : undefined;
      if (amount instanceof Issue) return amount;
      const type = whole ? 'whole' : amount?.currency ? 'money' : 'any';
      return this.#decimals.plain(amount?.number ?? cell, delimiter, type);
    };
  }
}

function isFromOtherBase(value: unknown, cell: string): boolean {
  const isNumber = typeof value === 'number' || typeof value === 'bigint';
  return isNumber && OTHER_BASE.test(cell) && Number(value) === Number(cell);
}

/** Whether a kind's numbers follow the file's decimal sign. One with its own `parse` does not. */
export const isNumeric = (rules: Rules): boolean => TRAITS[required(rules).type].numeric === true;
