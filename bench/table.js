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

/** The contender that is tagchain where no code may be generated. It stands beside the first peer. */
export const OFF = 'generation off';

const peersOf = ({ runs }) =>
  Object.keys(runs[0]).filter((name) => name !== 'tagchain' && name !== OFF);

const verdict = (values, limit) =>
  limit === undefined
    ? ''
    : `${limit} ${values.every((value) => value <= limit) ? 'met' : '**missed**'}`;

/** A row for each work and each of its peers, with a column for each Node, and the verdicts. */
export function table(results, versions) {
  const rows = results.flatMap((result) => {
    const { title, unit = 'ns', runs, most, limits = {} } = result;
    const own = runs.map(({ tagchain }) => median(tagchain));
    const beside = comparisons(result).map(({ peer, cells, ratios }) => [
      peer,
      ...cells,
      verdict(ratios, limits[peer]),
    ]);
    return [
      [`**${title}**`, ...own.map((amount) => `${figure(amount)} ${unit}`), '', verdict(own, most)],
      ...beside,
    ];
  });
  return markdown(['Work, and its peers', ...columnsOf(versions), 'At most'], rows);
}

/** The same for the manual, with only the ratios. */
export function page(results, versions) {
  const rows = results.flatMap((result) =>
    comparisons(result).map(({ peer, cells }, at) => [
      at === 0 ? result.title : '',
      peer,
      ...cells,
    ]),
  );
  return markdown(['Work', 'Beside', ...columnsOf(versions)], rows);
}

const columnsOf = (versions) => [...versions.map((one) => `Node ${one}`), 'Generation off'];

function comparisons(result) {
  const { runs } = result;
  return peersOf(result).map((peer, at) => {
    const compared = runs.map((run) => compare(run.tagchain, run[peer]));
    const off =
      at === 0 && runs[0][OFF] ? runs.map((run) => figure(compare(run[OFF], run[peer]).ratio)) : [];
    const cells = [
      ...compared.map(({ ratio, spread }) => `${figure(ratio)} (${spread})`),
      off.join('/'),
    ];
    return { peer, cells, ratios: compared.map(({ ratio }) => ratio) };
  });
}

/** The works of these titles beside their first peer, and the worst loss of all. */
export function headlines(results, titles, versions) {
  const rows = results.flatMap((result) =>
    peersOf(result).map((peer, at) => ({
      names: [result.title, peer],
      ratios: result.runs.map((run) => compare(run.tagchain, run[peer]).ratio),
      isChosen: at === 0 && titles.includes(result.title),
    })),
  );
  const [worst] = rows.toSorted((a, b) => Math.max(...b.ratios) - Math.max(...a.ratios));
  const shown = new Set([...rows.filter(({ isChosen }) => isChosen), worst]);
  return markdown(
    ['Work', 'Beside', ...versions.map((version) => `Node ${parseInt(version)}`)],
    Array.from(shown, ({ names, ratios }) => [...names, ...ratios.map(figure)]),
  );
}
