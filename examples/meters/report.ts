import type { Total, Totals } from './totals.js';

const sorted = (totals: Totals): Total[] =>
  [...totals.values()].sort((a, b) => a.names.join().localeCompare(b.names.join(), 'en'));

/** Lines up cells in columns. Those from `firstNumber` on are set to the right. */
function columns(rows: string[][], firstNumber = Infinity): string {
  const widths = rows[0]?.map((_, at) =>
    rows.reduce((most, row) => Math.max(most, row[at]?.length ?? 0), 0),
  );
  const pad = (cell: string, at: number) =>
    at < firstNumber ? cell.padEnd(widths?.[at] ?? 0) : cell.padStart(widths?.[at] ?? 0);
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}

export function table(totals: Totals): string {
  const rows = sorted(totals).map((t) => [...t.names, `${t.readings}`, t.sum.toFixed(3)]);
  return columns([['Meter', 'Channel', 'Unit', 'Readings', 'Total'], ...rows], 3);
}

const BARS = '▁▂▃▄▅▆▇█';

/** The shape of each channel's average day, a bar for each half hour, scaled to its own peak. */
export function chart(totals: Totals): string {
  const rows = sorted(totals).map(({ names, halfHours }) => {
    const low = Math.min(0, ...halfHours);
    const range = Math.max(...halfHours) - low || 1;
    const bars = Array.from(halfHours, (sum) => BARS[Math.round(((sum - low) / range) * 7)]);
    return [names.slice(0, 2).join(' '), bars.join('')];
  });
  const hours = ['00:00', '06:00', '12:00', '18:00'].map((hour) => hour.padEnd(12)).join('');
  return columns([['Average day', hours], ...rows]);
}
