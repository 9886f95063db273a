// Three simulated meters, each with a format of its own. They know nothing of tagchain.
import { connect } from 'node:net';
import { createInterface } from 'node:readline';
import { encode } from '@msgpack/msgpack';

/** A day, by its start in seconds since 1970. */
interface Day {
  date: number;
  readings: number[];
}

/** A row of text for each day. */
const asText = (days: Day[]) =>
  days.map(({ date, readings }) => `day,SIM0000001,E1,kWh,${date},${readings.join()}\r\n`);

/** Four MessagePack messages for each day: the first quarter of every day, then the second, and so on. */
const asMessagePack = (days: Day[]) =>
  [0, 1, 2, 3].flatMap((quarter) =>
    days.map(({ date, readings }) => {
      const part = { date, readings: readings.slice(quarter * 24, quarter * 24 + 24) };
      const name = { meter: 'SIM0000002', channel: 'B1', unit: 'kWh' };
      return encode(quarter < 3 ? { type: 'part', ...part } : { type: 'day', ...name, ...part });
    }),
  );

/** A frame for each day: 17 characters of name, the date in four bytes, and four for each reading. */
const asFrames = (days: Day[]) =>
  days.map(({ date, readings }) => {
    const frame = Buffer.alloc(21 + 4 * readings.length);
    frame.writeUInt32BE(date, frame.write('SIM0000003Q1kVArh'));
    readings.forEach((reading, at) => frame.writeFloatBE(reading, 21 + 4 * at));
    return frame;
  });

export class Meter {
  /** The days that have not been acknowledged. */
  unacknowledged: Day[];

  constructor(
    minutes: number,
    private readonly messagesOf: (days: Day[]) => (string | Uint8Array)[],
  ) {
    this.unacknowledged = [1, 2, 3, 4, 5, 6, 7].map((day) => ({
      date: Date.UTC(2026, 0, day) / 1000,
      readings: Array.from({ length: 1440 / minutes }, (_, at) => ((at + day) % 8) / 8),
    }));
  }

  /** Sends those days, until all are acknowledged or the line is lost. `hears` may lose an answer. */
  async send(port: number, hears: () => boolean): Promise<void> {
    if (this.unacknowledged.length === 0) return;
    const socket = connect(port, '127.0.0.1');
    for (const message of this.messagesOf(this.unacknowledged)) socket.write(message);
    const answers = createInterface(socket).on('line', (date) => {
      if (hears()) {
        this.unacknowledged = this.unacknowledged.filter((day) => `${day.date}` !== date);
      }
      if (this.unacknowledged.length === 0) socket.end();
    });
    // A reset is one way to lose the line.
    answers.on('error', () => {});
    await new Promise((closed) => socket.on('error', () => {}).on('close', closed));
  }
}

// One day of this meter has a date of 1970, as after a flat battery.
const forgetful = new Meter(30, asText);
forgetful.unacknowledged.push({ date: 0, readings: Array(48).fill(1) });

export const meters = [forgetful, new Meter(15, asMessagePack), new Meter(5, asFrames)];
