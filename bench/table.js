export const markdown = (head, rows) =>
  [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

export const figure = (amount) =>
  amount >= 100 ? amount.toFixed(0) : amount.toPrecision(amount < 1 ? 2 : 3);

/** One row for each peer: its ratio at each size, and the limit that tagchain must keep to. */
export function comparisons({ amounts, limits = {} }) {
  const peers = Object.keys(amounts[0]).filter((name) => name !== 'tagchain');
  return peers.map((peer) => ({
    peer,
    limit: limits[peer],
    ratios: amounts.map((at) => at.tagchain / at[peer]),
  }));
}

export function table(results, sizes) {
  const verdict = (values, limit) =>
    limit === undefined
      ? ''
      : `${limit} ${values.every((value) => value <= limit) ? 'met' : '**missed**'}`;
  const rows = results.flatMap((work) => {
    const { title, unit = 'ns', amounts, most } = work;
    const own = amounts.map(({ tagchain }) => tagchain);
    return [
      [
        `**${title}**`,
        ...own.flatMap((amount) => [`${figure(amount)} ${unit}`, '']),
        verdict(own, most),
      ],
      ...comparisons(work).map(({ peer, ratios, limit }) => [
        `beside ${peer}`,
        ...ratios.flatMap((ratio, at) => [`${figure(amounts[at][peer])} ${unit}`, figure(ratio)]),
        verdict(ratios, limit),
      ]),
    ];
  });
  return markdown(
    [
      'Work',
      ...sizes.flatMap((size) => [`${size.toLocaleString('en')} nodes`, 'Ratio']),
      'At most',
    ],
    rows,
  );
}
