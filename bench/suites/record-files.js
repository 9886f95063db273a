import { existsSync, readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { inferSchema, initParser } from 'udsv';
import { formatCsv, parseCsv, streamCsv } from '../../dist/csv.js';
import { kind } from '../../dist/index.js';
import { formatJsonLines, parseJsonLines } from '../../dist/jsonl.js';
import { socketOf } from '../data.js';
import { chainOf, entries, kinds, total, zodEntry, zodFlat } from '../records.js';

/** Each reader gets the same text, and must give typed records with the right total. */
function readers(format, options, all) {
  const prepare = (make) => (size) => {
    const chain = chainOf(entries(size));
    // As from a file: one flat string.
    const text = Buffer.from(format(chain, options)).toString();
    const read = make();
    return {
      run: () => read(text),
      answer: (result) => (typeof result === 'number' ? result : total(result)),
      expected: total(chain),
    };
  };
  return Object.fromEntries(Object.entries(all).map(([name, make]) => [name, prepare(make)]));
}

const jsonLines = (options, schema) =>
  readers(formatJsonLines, options, {
    tagchain: () => (text) => parseJsonLines(kinds, text, options),
    'JSON.parse and Zod'() {
      const { parse } = schema();
      return (text) =>
        text
          .trimEnd()
          .split('\n')
          .map((line) => parse(JSON.parse(line)));
    },
  });

// Typed by hand, and so not checked.
function byPosition(row) {
  switch (row[0]) {
    case 'reading':
      return {
        type: 'reading',
        sensor: row[1],
        celsius: +row[2],
        battery: +row[3],
        ok: row[4] === 'true',
      };
    case 'alarm':
      return { type: 'alarm', sensor: row[1], level: row[2], code: +row[3], ok: row[4] === 'true' };
    case 'fix':
      return { type: 'fix', sensor: row[1], lat: +row[2], lon: +row[3], satellites: +row[4] };
  }
}

function byName(row) {
  switch (row.tag) {
    case 'reading':
      return {
        type: 'reading',
        sensor: row.sensor,
        celsius: +row.celsius,
        battery: +row.battery,
        ok: row.ok === 'true',
      };
    case 'alarm':
      return {
        type: 'alarm',
        sensor: row.sensor,
        level: row.level,
        code: +row.code,
        ok: row.ok === 'true',
      };
    case 'fix':
      return {
        type: 'fix',
        sensor: row.sensor,
        lat: +row.lat,
        lon: +row.lon,
        satellites: +row.satellites,
      };
  }
}

const PAPA = { delimiter: ',', newline: '\n' };

const csv = (header) =>
  readers(
    formatCsv,
    { header },
    {
      tagchain: () => (text) => parseCsv(kinds, text, { header }),
      'Papa Parse': () => (text) =>
        Papa.parse(text.trimEnd(), { ...PAPA, header }).data.map(header ? byName : byPosition),
      uDSV: () => (text) => {
        const parser = initParser(inferSchema(text, header ? {} : { header: () => [] }));
        return header
          ? parser.stringObjs(text).map(byName)
          : parser.stringArrs(text).map(byPosition);
      },
    },
  );

const streaming = readers(
  formatCsv,
  {},
  {
    tagchain: () => async (text) => {
      let sum = 0;
      for await (const row of streamCsv(kinds, socketOf(text))) {
        sum += total([row.head]);
      }
      return sum;
    },
    'Papa Parse': () => async (text) => {
      let sum = 0;
      // Its callback, as its own stream is many times slower. This cannot wait for a slow consumer.
      const step = ({ data }) => (sum += total([byPosition(data)]));
      await new Promise((complete, error) =>
        Papa.parse(socketOf(text.trimEnd()), { ...PAPA, step, complete, error }),
      );
      return sum;
    },
  },
);

const writing = (make) => (size) => {
  const all = entries(size);
  const expected = all.map(({ tag, value }) => [tag, ...Object.values(value)].join()).join('\n');
  return { run: make(all), answer: (text) => text.trimEnd(), expected };
};

const writers = {
  tagchain: writing((all) => {
    const chain = chainOf(all);
    return () => formatCsv(chain);
  }),
  'Papa Parse': writing((all) => {
    const rows = all.map(({ tag, value }) => [tag, ...Object.values(value)]);
    return () => Papa.unparse(rows, PAPA);
  }),
};

const METER_FILE = new URL('../../../shared/samples/nem12/month-solar.csv', import.meta.url);
/** The file's readings: two channels of 31 days at five minutes. And their total, in Wh. */
const [READINGS, WATT_HOURS] = [2 * 31 * 288, 589_172 + 270_738];

/** Here a figure is for one reading. The file is repeated to about that many. */
const meters = (read) => (size) => {
  const copies = Math.round(size / READINGS);
  const text = readFileSync(METER_FILE, 'utf8').trimEnd().concat('\n').repeat(copies);
  const answer = (days) =>
    days.flatMap(({ readings }) => readings).reduce((sum, kWh) => sum + Math.round(kWh * 1000), 0);
  return { run: () => read(text), answer, expected: copies * WATT_HOURS, count: copies * READINGS };
};

const meterKinds = {
  300: kind.record({
    date: kind.date,
    readings: kind.list(kind.float),
    quality: kind.oneOf('A', 'V'),
    ...Object.fromEntries(
      ['reason', 'text', 'updated', 'loaded'].map((name) => [name, kind.optional(kind.string)]),
    ),
  }),
};

const meterFile = {
  title: 'parseCsv, a real meter file',
  contenders: {
    tagchain: meters((text) => [
      ...parseCsv(meterKinds, text, { tags: { 100: null, 200: null, 900: null } }).values('300'),
    ]),
    'Papa Parse': meters((text) =>
      Papa.parse(text, { delimiter: ',' })
        .data.filter(([tag]) => tag === '300')
        .map((row) => ({
          date: row[1],
          readings: row.slice(2, -5).map(Number),
          quality: row.at(-5),
        })),
    ),
  },
};

const overZod = { 'JSON.parse and Zod': 0.9 };

export default [
  {
    title: 'parseJsonLines, records',
    contenders: jsonLines({}, zodEntry),
    limits: overZod,
    generates: true,
  },
  {
    title: 'parseJsonLines, tagField',
    contenders: jsonLines({ tagField: 'type' }, zodFlat),
    limits: overZod,
    generates: true,
  },
  { title: 'parseCsv, records', contenders: csv(false), limits: { 'Papa Parse': 1.1 } },
  { title: 'parseCsv, header', contenders: csv(true), limits: { 'Papa Parse': 1.1 } },
  { title: 'streamCsv, records', contenders: streaming },
  // The public samples are not part of the project.
  ...(existsSync(METER_FILE) ? [meterFile] : []),
  { title: 'formatCsv, records', contenders: writers, limits: { 'Papa Parse': 1 } },
];
