export const markdown = (head, rows) =>
  [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

export const figure = (amount) =>
  amount >= 100 ? amount.toFixed(0) : amount.toPrecision(amount < 1 ? 2 : 3);

export const median = (amounts) => amounts.toSorted((a, b) => a - b)[amounts.length >> 1];

/** The ratio of the medians, and the least and greatest ratio of a single round. */
function compare(ours, theirs) {
  const ratios = ours.map((amount, round) => amount / theirs[round]);
  const spread = `${figure(Math.min(...ratios))}–${figure(Math.max(...ratios))}`;
  return { ratio: median(ours) / median(theirs), spread };
}

/** A row for each peer of each work, with a column for each Node. `full` adds amounts, spreads and limits. */
export function table(results, versions, full) {
  const verdict = (values, limit) =>
    limit === undefined
      ? ''
      : `${limit} ${values.every((value) => value <= limit) ? 'met' : '**missed**'}`;
  const rows = results.flatMap(({ title, unit = 'ns', runs, most, limits = {} }) => {
    const own = runs.map(({ tagchain }) => median(tagchain));
    const peers = Object.keys(runs[0]).filter((name) => name !== 'tagchain');
    const beside = peers.map((peer, at) => {
      const compared = runs.map((run) => compare(run.tagchain, run[peer]));
      const ratios = compared.map(({ ratio }) => ratio);
      if (!full) return [at === 0 ? title : '', peer, ...ratios.map(figure)];
      const cells = compared.map(({ ratio, spread }) => `${figure(ratio)} (${spread})`);
      return [`beside ${peer}`, ...cells, verdict(ratios, limits[peer])];
    });
    const amounts = own.map((amount) => `${figure(amount)} ${unit}`);
    return full ? [[`**${title}**`, ...amounts, verdict(own, most)], ...beside] : beside;
  });
  const nodes = versions.map((version) => `Node ${full ? version : parseInt(version)}`);
  return markdown(full ? ['Work', ...nodes, 'At most'] : ['Work', 'Beside', ...nodes], rows);
}
