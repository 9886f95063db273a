import { show } from '../helpers/show.js';
import { assertChoice } from '../helpers/usage.js';
import { parseDate } from '../kind/date.js';
import { ambiguity, Issue, mismatch } from '../kind/issue.js';

/** Whether the day or the month comes first in a date such as `03/04/2026`. */
export type DateOrder = 'DMY' | 'MDY' | 'dmy' | 'mdy';

// prettier-ignore
const MONTHS = [
  'january', 'february', 'march', 'april', 'may', 'june',
  'july', 'august', 'september', 'october', 'november', 'december',
];

const YEAR_LAST =
  /^(\d\d?|[a-z]{3,9})(?:[-/ ]|\. ?)(\d\d?|[a-z]{3,9})(?:[-/ ]|[.,] ?)(\d{4}),?( .*)?$/i;
const SHORT_YEAR = /^\d\d?[-/.]\w{1,3}[-/.]\d\d(?!\d)/;
const TWELVE_HOUR = /(?<= )(0?[1-9]|1[0-2])((?::\d\d){1,2}(?:\.\d+)?)\s?([ap])m/i;

/** Reads a date. Only with `wide` does it take a comma before the time, or presume an order. */
export type DateReader = (text: string, wide: boolean) => Date | Issue;

const COMMA_BEFORE_TIME = /^(\d{4}[-/.]\d\d?[-/.]\d\d?), ?/;
const DOTTED = /^\d\d?\. ?\d/;
const ORDER_HINT = "Pass dateOrder: 'DMY' or 'MDY'.";

/** Reads the dates of one file as people and spreadsheets write them, beyond `kind.date`'s forms. */
export function dateReader(order: DateOrder | undefined): DateReader {
  assertChoice('dateOrder', order, ['DMY', 'MDY', 'dmy', 'mdy']);
  /** The orders that dates with only one reading have shown. */
  const shown = new Set<'DMY' | 'MDY'>();
  /** The order in which a dotted date with two readings was taken. */
  let presumed: 'DMY' | 'MDY' | undefined;

  return (text, wide) => {
    const direct = parseDate(text);
    if (direct) return direct;
    const tidy = toTwentyFourHours(wide ? text.replace(COMMA_BEFORE_TIME, '$1 ') : text);
    const found = readings(tidy, order?.toUpperCase());
    const [dayFirst, monthFirst] = found;
    const date = dayFirst ?? monthFirst;
    if (!date) return mismatch('a valid date', text, hintFor(text, order));
    if (found.length === 1) return date;

    if (!dayFirst || !monthFirst) {
      const only = dayFirst ? 'DMY' : 'MDY';
      if (presumed && presumed !== only) {
        return ambiguity(
          `${show(text)} is ${only}, but an earlier date was read as ${presumed}. ${ORDER_HINT}`,
        );
      }
      shown.add(only);
      return date;
    }
    if (dayFirst.getTime() === monthFirst.getTime()) return date;
    if (!wide || !DOTTED.test(text) || shown.size === 2) {
      return ambiguity(`${show(text)} may start with the day or the month. ${ORDER_HINT}`);
    }
    presumed = shown.has('MDY') ? 'MDY' : 'DMY';
    return presumed === 'DMY' ? dayFirst : monthFirst;
  };
}

function toTwentyFourHours(text: string): string {
  return text.replace(TWELVE_HOUR, (_, hour: string, rest: string, half: string) => {
    return `${(Number(hour) % 12) + (half.toLowerCase() === 'p' ? 12 : 0)}${rest}`;
  });
}

/** The text with two digits in each of month, day and hour. */
const padded = (text: string): string =>
  text.replace(/(?<=^\d{4}[-/.](?:\d\d?[-/.](?:\d\d?[T ])?)?)\d(?!\d)/g, '0$&');

/** What the text gives in each order that it may have, the day first. */
function readings(text: string, order: string | undefined): (Date | undefined)[] {
  const [matched, first = '', second = '', year, time = ''] = YEAR_LAST.exec(text) ?? [];
  if (!matched) return [parseDate(padded(text))];
  const read = (month: string, day: string): Date | undefined => {
    const named = MONTHS.findIndex((name) => name.startsWith(month.toLowerCase())) + 1;
    return parseDate(padded(`${year}-${named || month}-${day}${time}`));
  };
  // A month's name leaves no doubt, whatever the order.
  if (/[a-z]/i.test(first + second)) return [read(second, first) ?? read(first, second)];
  if (!order) return [read(second, first), read(first, second)];
  return [order === 'DMY' ? read(second, first) : read(first, second)];
}

function hintFor(text: string, order: DateOrder | undefined): string {
  if (order && readings(text, undefined).some(Boolean)) {
    return `It does not fit dateOrder: '${order}'.`;
  }
  if (/:\d\d ?(?!UTC|GMT)[A-Z]{3,5}$/.test(text)) {
    return 'Write the zone as an offset, such as +01:00.';
  }
  if (SHORT_YEAR.test(text)) return 'The century is not known: write the year in four digits.';
  return 'Write a day that exists, as in 2026-04-03 or 2026-04-03T12:30:00Z.';
}
