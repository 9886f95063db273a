// npx tsx examples/nmea.ts FILE
// Sums up an NMEA 0183 log, in which a GPS receiver and a depth sounder may take turns.
import { kind } from 'tagchain';
import { streamCsv } from 'tagchain/csv';
import { input, report } from './command.js';

const number = kind.optional(kind.float);
const whole = kind.optional(kind.int);
const text = kind.optional(kind.string);

const kinds = {
  GGA: kind.record({
    ...{ time: text, latitude: number, north: text, longitude: number, east: text },
    ...{ quality: whole, satellites: whole, dilution: number, altitude: number, unit: text },
    ...{ geoid: number, geoidUnit: text, age: number, station: whole },
  }),
  // Four numbers for each satellite. The last, its signal, is empty if it is not heard.
  // Since NMEA 4.10 one hexadecimal digit may follow them. From 0 to 9, it ends the list.
  GSV: kind.record({
    ...{ parts: kind.int, part: kind.int, inView: whole, numbers: kind.list(whole) },
    signalId: kind.optional(kind.oneOf('A', 'B', 'C', 'D', 'E', 'F')),
  }),
  DBT: kind.record({
    feet: number,
    f: text,
    metres: number,
    m: text,
    fathoms: number,
    F: kind.optional(kind.oneOf('F')),
  }),
  other: kind.list(kind.string),
};

/** Throws unless `given` is the exclusive or of the characters of `body`. */
function verify(body: string, given: string): void {
  const sum = Array.from(body).reduce((all, character) => all ^ character.charCodeAt(0), 0);
  const right = sum.toString(16).toUpperCase().padStart(2, '0');
  if (given.toUpperCase() !== right) {
    throw new Error(`the checksum is ${given}, but should be ${right}.`);
  }
}

/** Tag blocks, such as `\s:bridge*56\`, stand before a sentence and say where it came from. */
const TAG_BLOCKS = /\\([^\\*]*)(?:\*(\w*))?\\/gy;

/** The sentence of a line, without tag blocks and checksum; `null` if it has only tag blocks. */
function verified(line: string): string | null {
  for (const [, body = '', given] of line.matchAll(TAG_BLOCKS)) {
    if (given !== undefined) verify(body, given);
  }
  const sentence = line.replace(TAG_BLOCKS, '');
  if (sentence.trim() === '') return null;
  const [, start = '', body = '', given] = /^([$!])([^*]*)\*(\w*)\s*$/.exec(sentence) ?? [];
  if (given === undefined) throw new Error('this is no whole sentence, from $ to its checksum.');
  verify(body, given);
  return start + body;
}

const seen = { good: 0, bad: 0, fixes: 0, views: 0, signals: 0, soundings: 0, metres: 0 };

try {
  const sentences = streamCsv(kinds, input(), {
    delimiter: ',',
    // One flipped bit makes a quote of a 2, and a quote must not join lines.
    quotes: false,
    finalBreak: true,
    escapeFormulas: false,
    numbers: 'plain',
    comment: '#',
    prepare: verified,
    // In $GPGGA, GP is the instrument and GGA the sentence.
    tags: (cell) => /^\$\w\w(GGA|GSV|DBT)$/.exec(cell)?.[1] ?? 'other',
    layouts: { GSV: { keepEmpty: true } },
    // Noise on the wire costs a sentence, not the log.
    onError(error) {
      seen.bad++;
      report(error);
    },
  });
  for await (const sentence of sentences) {
    seen.good++;
    sentence.visit({
      GGA({ quality, altitude }) {
        // A receiver sends this sentence before it has a fix too.
        if (!quality) return;
        if (seen.fixes++ === 0) console.log(`first altitude ${altitude ?? '?'} m`);
      },
      GSV({ numbers }) {
        seen.views++;
        seen.signals += numbers.filter((value, at) => at % 4 === 3 && value).length;
      },
      DBT({ feet, metres, fathoms }) {
        const depth = metres ?? (feet === null ? fathoms && fathoms * 1.8288 : feet * 0.3048);
        if (depth === null) return;
        seen.soundings++;
        seen.metres += depth;
      },
      other() {},
    });
  }
  console.log(
    `${seen.fixes} fixes; ${seen.soundings} soundings that total ${seen.metres.toFixed(1)} m`,
  );
  console.log(
    `${seen.good + seen.bad} sentences, ${seen.bad} bad; ${seen.views} list satellites, with ${seen.signals} signals`,
  );
} catch (error) {
  report(error);
}
