// NEM12, the Australian format for interval meter data: the first cell says what each row is.
import { kind, type Chain, type Infer } from 'tagchain';
import { parseCsv } from 'tagchain/csv';
import { P } from 'ts-pattern';

const text = kind.optional(kind.string);
const time = kind.optional(kind.date);
const quality = kind.pattern(P.string, {
  parse(cell) {
    if (/^[AEFNSV]\d*$/i.test(cell)) return cell;
    throw new Error('A quality is like A or S14. The row may be cut short.');
  },
});
const reason = { reasonCode: kind.optional(kind.int), reasonText: text };

export const kinds = {
  header: kind.record({ version: kind.string, created: time, sender: text, receiver: text }),
  channel: kind.record({
    meter: kind.string,
    configuration: text,
    register: text,
    suffix: kind.string,
    stream: text,
    serial: text,
    unit: text,
    minutes: kind.int,
    nextRead: time,
  }),
  day: kind.record({
    date: kind.date,
    readings: kind.list(kind.float),
    quality,
    ...reason,
    updated: time,
    loaded: time,
  }),
  range: kind.record({ first: kind.int, last: kind.int, quality, ...reason }),
  service: kind.record({ code: kind.string, order: text, readAt: time, index: text }),
  end: kind.null,
};

export type Nem12 = Infer<typeof kinds>;

export function parseNem12(bytes: Uint8Array): Chain<Nem12> {
  let minutes: number | undefined;
  return parseCsv(kinds, bytes, {
    tags: { 100: 'header', 200: 'channel', 300: 'day', 400: 'range', 500: 'service', 900: 'end' },
    // The kinds check each row alone. This checks a day against the channel before it.
    check({ tag, value }) {
      if (tag === 'channel') minutes = value.minutes;
      if (tag === 'end') minutes = undefined;
      if (tag !== 'day') return undefined;
      if (minutes === undefined) return 'a day (300) needs a channel (200) before it.';
      if (!value.readings.every(Number.isFinite)) return 'a reading is not a finite number.';
      const { length } = value.readings;
      if (length * minutes === 1440) return undefined;
      return `the day has ${length} readings, but ${minutes}-minute intervals make ${1440 / minutes}.`;
    },
  });
}
