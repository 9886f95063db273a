// Readings that come as an id, a level, perhaps a unit, and any number of notes.
import { kind, sequence } from '../dist/index.js';
import { randomEntries } from './data.js';

export const kinds = {
  id: kind.int,
  int: kind.int,
  float: kind.float,
  unit: kind.string,
  note: kind.string,
};

export const reading = sequence(kinds, (s) => ({
  device: 'id',
  level: s.oneOf('int', 'float'),
  unit: s.optional('unit'),
  notes: s.many('note'),
}));

const entry = (tag, value) => ({ tag, value });

/** The entries of each reading: `size` in all, or a few more. */
export function packets(size) {
  const all = randomEntries(Math.ceil(size / 2), {
    a: (n) => [entry('id', n), entry('int', n)],
    b: (n) => [entry('id', n), entry('float', n + 0.5), entry('unit', '°C')],
    c: (n) => [entry('id', n), entry('int', n), entry('unit', 'Pa'), entry('note', 'a')],
    d: (n) => [entry('id', n), entry('float', n + 0.5), entry('note', 'a'), entry('note', 'b')],
  });
  let count = 0;
  return all.map(({ value }) => value).filter(({ length }) => count < size && (count += length));
}

export const weigh = ({ device, level, unit, notes }) =>
  device + level.value + (unit ? 1 : 0) + notes.length;

export const total = (entries) =>
  entries.reduce((sum, { value }) => sum + (typeof value === 'number' ? value : 1), 0);
