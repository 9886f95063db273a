const YEAR_FIRST =
  /^(\d{4}|[+-]\d{6})([-/.]?)(\d\d)\2(\d\d)(?:[T ]?(\d\d):?(\d\d)(?::?(\d\d)(?:[.,](\d+))?)?)? ?(?:Z|UTC|GMT)?(?:([+-]\d\d):?(\d\d)?)?$/i;

/**
 * Reads a date that starts with its year; the result may be an invalid `Date`. With no zone it is
 * UTC. Digits past the millisecond are dropped.
 */
export function parseDate(text: string): Date | undefined {
  const parts = YEAR_FIRST.exec(text) ?? [];
  const part = (index: number): string => parts[index] ?? '00';
  // The one form that every engine must read alike.
  const day = `${part(1)}-${part(3)}-${part(4)}`;
  const time = `${part(5)}:${part(6)}:${part(7)}.${`${part(8)}00`.slice(0, 3)}`;
  // `Date` alone would roll 30 February over into March.
  if (new Date(`${day}T00:00Z`).getUTCDate() !== +part(4)) return undefined;
  return new Date(`${day}T${time}${parts[9] ?? '+00'}:${part(10)}`);
}
