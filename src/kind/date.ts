const COMPACT = /^(\d{4})(\d\d)(\d\d)(?:T?(\d\d)(\d\d)(\d\d)?)?(?!\d)/;
const YEAR_FIRST =
  /^(\d{4}|[+-]\d{6})[-/.](\d\d?)[-/.](\d\d?)(?:[T ](\d\d?):([0-5]\d)(?::([0-5]\d)(?:[.,](\d+))?)?)? ?(?:Z|UTC|GMT)?(?:([+-])([01]\d|2[0-3]):?([0-5]\d)?)?$/i;

/**
 * Reads a date that starts with its year. With no zone it is UTC. Digits past the millisecond are
 * dropped. `Date.parse` will not do: it rolls 30 February over and reads times in the local zone.
 */
export function parseDate(text: string): Date | undefined {
  const compact = COMPACT.exec(text);
  if (compact) {
    const [digits, year, month, day, hour = 0, minute = '00', second = '00'] = compact;
    text = `${year}-${month}-${day}T${hour}:${minute}:${second}${text.slice(digits.length)}`;
  }
  const parts = YEAR_FIRST.exec(text);
  if (!parts) return undefined;
  const part = (index: number): number => Number(parts[index] ?? 0);

  const date = new Date(0);
  // Unlike `Date.UTC`, this leaves the years 0 to 99 alone.
  date.setUTCFullYear(part(1), part(2) - 1, part(3));
  const milliseconds = Number(`${parts[7] ?? ''}000`.slice(0, 3));
  const time = ((part(4) * 60 + part(5)) * 60 + part(6)) * 1000 + milliseconds;
  if (date.getUTCMonth() !== part(2) - 1 || time > 86_400_000) return undefined;

  const offset = (part(9) * 60 + part(10)) * (parts[8] === '-' ? -60_000 : 60_000);
  date.setTime(+date + time - offset);
  return date;
}
