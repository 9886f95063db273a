// npx tsx examples/nmea.ts FILE
// Sums up an NMEA 0183 log, in which a GPS receiver and a depth sounder may take turns.
import { createReadStream } from 'node:fs';
import { kind } from 'tagchain';
import { streamCsv } from 'tagchain/csv';

const number = kind.optional(kind.float);
const text = kind.optional(kind.string);
const rest = kind.list(kind.string);
const position = { latitude: number, north: text, longitude: number, east: text };
const fix = { quality: number, satellites: number, dilution: number, altitude: number };

const kinds = {
  GGA: kind.record({ time: text, ...position, ...fix, rest }),
  DBT: kind.record({ feet: number, f: text, metres: number, rest }),
  other: rest,
};

const file = process.argv[2];
let fixes = 0;
let soundings = 0;
let metres = 0;

try {
  const sentences = streamCsv(kinds, file ? createReadStream(file) : process.stdin, {
    comment: '#',
    // A whole sentence ends in a checksum, though this example does not verify its value.
    check: ({ tag, value }) =>
      /\*\w\w$/.test((tag === 'other' ? value : value.rest).at(-1) ?? '')
        ? undefined
        : 'the sentence is cut off.',
    // In $GPGGA, GP is the instrument and GGA the sentence.
    tags: (cell) =>
      /^\$\w\w(GGA|DBT)$/.exec(cell)?.[1] ?? (/^[$!]/.test(cell) ? 'other' : undefined),
  });
  for await (const sentence of sentences) {
    sentence.visit({
      GGA: ({ altitude }) => fixes++ === 0 && console.log(`first altitude ${altitude} m`),
      DBT: (depth) => {
        soundings++;
        metres += depth.metres ?? 0;
      },
      other: () => {},
    });
  }
  console.log(`${fixes} fixes; ${soundings} soundings that total ${metres.toFixed(1)} m`);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
