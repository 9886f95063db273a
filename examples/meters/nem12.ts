// NEM12, the Australian format for interval meter data: the first cell says what each row is.
import { kind, sequence, type InferSequence } from 'tagchain';
import { streamCsv } from 'tagchain/csv';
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

/** A 200 row and its days, each with its 400 rows and then its 500 rows. */
export const channel = sequence(kinds, (s) => ({
  channel: 'channel',
  days: s.many({ day: 'day', ranges: s.many('range'), services: s.many('service') }, { min: 1 }),
}));

export type Channel = InferSequence<typeof channel>;

const file = sequence(kinds, (s) => ({
  header: s.optional('header'),
  channels: s.many(channel, { min: 1 }),
  end: 'end',
}));

/** The channels of a file, or of files that were joined, one at a time. */
export function readNem12(bytes: AsyncIterable<Uint8Array>): AsyncIterable<Channel> {
  const rows = streamCsv(kinds, bytes, {
    tags: { 100: 'header', 200: 'channel', 300: 'day', 400: 'range', 500: 'service', 900: 'end' },
    check: ({ tag, value }) =>
      tag === 'day' && !value.readings.every(Number.isFinite)
        ? 'a reading is not a finite number.'
        : undefined,
  });
  return channel.stream(rows, { within: file, resends: false });
}
