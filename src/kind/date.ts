const YEAR_FIRST =
  /^(\d{4}|[+-]\d{6})([-/.]?)(\d\d)\2(\d\d)(?:[T ]?(\d\d):?(\d\d)(?::?(\d\d)(?:[.,](\d+))?)?)? ?(?:Z|UTC|GMT)?(?:([+-]\d\d):?(\d\d)?)?$/i;

/** The form that every engine reads alike, on a day that every month has. */
const PLAIN_ISO = /^\d{4}-\d\d-(?:[01]\d|2[0-8])T\d\d:\d\d:\d\d(?:\.\d{3})?Z$/;

/**
 * Reads a date that starts with its year; `undefined` if there is no such day or time. With no zone
 * it is UTC. Digits past the millisecond are dropped. A `Date` has no leap seconds, so one is read as
 * the second before it.
 */
export function parseDate(text: string): Date | undefined {
  const plain = PLAIN_ISO.test(text) && new Date(text);
  if (plain && !Number.isNaN(plain.getTime())) return plain;
  const parts = YEAR_FIRST.exec(text);
  if (!parts) return undefined;
  const [, year, , month, day, hour = '00', minute = '00', second = '00', fraction = ''] = parts;
  const zone = `${parts[9] ?? '+00'}:${parts[10] ?? '00'}`;
  const milliseconds = fraction.padEnd(3, '0').slice(0, 3);
  // The one form that every engine must read alike.
  const isoDay = `${year}-${month}-${day}`;
  // `Date` alone would roll 30 February over into March.
  if (Number(day) > 28 && new Date(`${isoDay}T00:00Z`).getUTCDate() !== Number(day)) {
    return undefined;
  }
  const leaps = second === '60';
  const date = new Date(
    `${isoDay}T${hour}:${minute}:${leaps ? 59 : second}.${milliseconds}${zone}`,
  );
  if (Number.isNaN(date.getTime())) return undefined;
  // A leap second is the last of a month, in UTC.
  return leaps && new Date(date.getTime() + 1000).getUTCMonth() === date.getUTCMonth()
    ? undefined
    : date;
}
