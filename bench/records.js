// Three record kinds of four fields each, as tagchain, Zod and ArkType spell them.
import { type } from 'arktype';
import { z } from 'zod';
import { Chain, kind } from '../dist/index.js';
import { randomEntries } from './data.js';

const FIELDS = {
  reading: { sensor: 'string', celsius: 'float', battery: 'int', ok: 'boolean' },
  alarm: { sensor: 'string', level: 'string', code: 'int', ok: 'boolean' },
  fix: { sensor: 'string', lat: 'float', lon: 'float', satellites: 'int' },
};

const mapValues = (object, make) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, make(value, key)]));

export const kinds = mapValues(FIELDS, (fields) =>
  kind.record(mapValues(fields, (sort) => kind[sort])),
);

const ZOD = { string: z.string(), float: z.number(), int: z.int(), boolean: z.boolean() };
const ARK = { string: 'string', float: 'number', int: 'number.integer', boolean: 'boolean' };
const members = (make) => Object.entries(FIELDS).map(([tag, fields]) => make(tag, fields));
const zodShape = (fields) => mapValues(fields, (sort) => ZOD[sort]);

/** For `{ type, …fields }`, which is how users of these libraries hold a union. */
export const zodFlat = () =>
  z.discriminatedUnion(
    'type',
    members((tag, fields) => z.object({ type: z.literal(tag), ...zodShape(fields) })),
  );
export const arkFlat = () =>
  type.or(
    ...members((tag, fields) => ({ type: `'${tag}'`, ...mapValues(fields, (sort) => ARK[sort]) })),
  );

/** For `{ tag, value }`. */
export const zodEntry = () =>
  z.discriminatedUnion(
    'tag',
    members((tag, fields) => z.object({ tag: z.literal(tag), value: z.object(zodShape(fields)) })),
  );

const SENSORS = ['hall', 'kitchen', 'roof terrace'];
const LEVELS = ['info', 'warning', 'error', 'fatal'];

export const entries = (count) =>
  randomEntries(count, {
    reading: (n) => ({ sensor: SENSORS[n % 3], celsius: n / 16, battery: n % 100, ok: n % 7 > 0 }),
    alarm: (n) => ({ sensor: SENSORS[n % 3], level: LEVELS[n % 4], code: n, ok: n % 5 === 0 }),
    fix: (n) => ({ sensor: SENSORS[n % 3], lat: 59 + n / 1000, lon: n / 8, satellites: n % 12 }),
  });

export const chainOf = (all) => Chain.from(kinds, all);
export const flat = (all) => all.map(({ tag, value }) => ({ type: tag, ...value }));

/** The right answer for every contender: the sum of each record's whole number. */
export function total(all) {
  let sum = 0;
  for (const item of all) {
    const record = item.value ?? item;
    sum += record.battery ?? record.code ?? record.satellites;
  }
  return sum;
}
