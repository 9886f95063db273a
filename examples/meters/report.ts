import type { ReadonlyChain } from 'tagchain';
import type { Nem12 } from './nem12.js';

interface Total {
  names: string[];
  readings: number;
  sum: number;
}

export type Totals = Map<string, Total>;

/** Adds each day's readings to the total of the channel that came before it. */
export function addUp(totals: Totals, rows: ReadonlyChain<Nem12>): void {
  rows.select('channel', 'day').fold<Total | undefined>(undefined, {
    channel(_, { meter, suffix, unit }) {
      const names = [meter, suffix, unit ?? '-'];
      const key = JSON.stringify(names).toUpperCase();
      if (!totals.has(key)) totals.set(key, { names, readings: 0, sum: 0 });
      return totals.get(key);
    },
    day(total, { readings }) {
      if (!total) throw new Error('a day came before its channel');
      total.readings += readings.length;
      for (const reading of readings) total.sum += reading;
      return total;
    },
  });
}

export function table(totals: Totals): string {
  const rows = [...totals.values()].map((t) => [...t.names, `${t.readings}`, t.sum.toFixed(3)]);
  rows.sort((a, b) => a.join().localeCompare(b.join(), 'en'));
  rows.unshift(['Meter', 'Channel', 'Unit', 'Readings', 'Total']);
  const width = (column: number) => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const pad = (cell: string, column: number) =>
    column < 3 ? cell.padEnd(width(column)) : cell.padStart(width(column));
  return rows.map((row) => row.map(pad).join('  ')).join('\n');
}
