import { parseDate } from '../kind/date.js';
import { Fault } from '../kind/fault.js';
import { scalars } from '../kind/scalars.js';
import { show } from '../helpers/show.js';
import { needChoice } from './options.js';
import { Doubt } from './problem.js';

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

/** Reads dates as people and spreadsheets write them, beyond the forms that `kind.date` knows. */
export function dateReader(order: DateOrder | undefined): (text: string) => Date | Fault {
  needChoice('dateOrder', order, ['DMY', 'MDY', 'dmy', 'mdy']);
  return (text) => {
    const direct = parseDate(text);
    const found = direct ? [direct] : readings(toTwentyFourHours(text), order?.toUpperCase());
    const [date, other] = found.filter(scalars.date.is);
    if (!date) return new Fault('a valid date', text, hintFor(text, order));
    if (!other || +other === +date) return date;
    return new Doubt(
      `${show(text)} may start with the day or the month. Pass dateOrder: 'DMY' or 'MDY'.`,
    );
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

/** What the text gives in each order that it may have. */
function readings(text: string, order: string | undefined): (Date | undefined)[] {
  const [matched, first = '', second = '', year, time = ''] = YEAR_LAST.exec(text) ?? [];
  if (!matched) return [parseDate(padded(text))];
  const read = (month: string, day: string): Date | undefined => {
    const named = MONTHS.findIndex((name) => name.startsWith(month.toLowerCase())) + 1;
    return parseDate(padded(`${year}-${named || month}-${day}${time}`));
  };
  // A month's name leaves no doubt, whatever the order.
  if (!order || /[a-z]/i.test(first + second)) return [read(second, first), read(first, second)];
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
