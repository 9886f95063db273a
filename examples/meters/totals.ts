/** What a total needs to know of a channel. */
export interface Days {
  channel: { meter: string; suffix: string; unit: string | null; minutes: number };
  days: { day: { date: Date; readings: number[] } }[];
}

export interface Total {
  names: string[];
  readings: number;
  sum: number;
  /** The sum over all days for each half hour. */
  halfHours: Float64Array;
}

export type Totals = Map<string, Total>;

/** Adds a channel's days to its total. A channel may come more than once, and a day that does counts twice. */
export function addUp(totals: Totals, { channel, days }: Days): void {
  const { meter, suffix, unit, minutes } = channel;
  const names = [meter, suffix, unit ?? '-'];
  const key = JSON.stringify(names).toUpperCase();
  const total = totals.get(key) ?? {
    names,
    readings: 0,
    sum: 0,
    halfHours: new Float64Array(48),
  };
  totals.set(key, total);

  const span = Math.ceil(minutes / 30);
  for (const { day } of days) {
    const { length } = day.readings;
    if (length * minutes !== 1440) {
      const where = `${meter} ${suffix} on ${day.date.toISOString().slice(0, 10)}`;
      throw new Error(
        `${where}: the day has ${length} readings, but ${minutes}-minute intervals make ${1440 / minutes}.`,
      );
    }
    total.readings += length;
    day.readings.forEach((reading, at) => {
      total.sum += reading;
      const first = Math.floor((at * minutes) / 30);
      for (let half = first; half < first + span; half++) {
        total.halfHours[half] = (total.halfHours[half] ?? 0) + reading / span;
      }
    });
  }
}
