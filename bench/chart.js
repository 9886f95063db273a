import { comparisons, figure } from './table.js';

const [WIDTH, ROW, TOP, MIDDLE, PER_DOUBLING] = [820, 19, 62, 690, 42];

/** Bars of tagchain's ratio to each peer at the largest size, on a logarithmic scale. */
export function chart(results, sizes) {
  const rows = results.flatMap((work) =>
    comparisons(work).map(({ peer, ratios }, at) => ({
      title: at === 0 ? work.title : '',
      peer,
      ratio: ratios.at(-1),
    })),
  );
  const bottom = TOP + rows.length * ROW;
  const bars = rows.map(({ title, peer, ratio }, at) => {
    const y = TOP + at * ROW;
    const length = Math.log2(ratio) * PER_DOUBLING;
    const wins = ratio < 1;
    return `${title && `<path d="M12 ${y}H${WIDTH - 12}" stroke="#ddd"/>`}
<text x="12" y="${y + 14}" font-weight="bold">${title}</text><text x="250" y="${y + 14}">${peer}</text>
<path d="M${MIDDLE} ${y + 10}h${length.toFixed(1)}" stroke-width="12" stroke="${wins ? '#2a6f97' : '#c8553d'}"/>
<text x="${MIDDLE + (wins ? 6 : -6)}" y="${y + 14}" text-anchor="${wins ? 'start' : 'end'}">${figure(ratio)}</text>`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${bottom + 12}" font-family="sans-serif" font-size="12" fill="#222">
<rect width="100%" height="100%" fill="#fff"/>
<text x="12" y="24" font-size="15">tagchain's time over its peer's, at ${sizes.at(-1).toLocaleString('en')} nodes (log scale)</text>
<text x="${MIDDLE - 6}" y="52" text-anchor="end">← tagchain wins</text><text x="${MIDDLE + 6}" y="52">peer wins →</text>
${bars.join('\n')}
<path d="M${MIDDLE} 40V${bottom}" stroke="#222"/>
</svg>
`;
}
