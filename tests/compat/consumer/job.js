// One real job through every entry point: read, collect, fold, match, round trip.
export async function job([root, csv, jsonl, xml, objects, { match, P }]) {
  const { Chain, Collector, Dictionary, kind, matcher, sequence, TagchainError } = root;
  const kinds = {
    reading: kind.record({ sensor: kind.pattern(P.string), celsius: kind.float, at: kind.date }),
    blob: kind.bytes,
  };
  const text = 'reading;\x80 hall;21,5;20260403\r\nreading;oven;200;2026-04-03 12:00\rblob;AP8=';
  const read = csv.parseCsv(
    kinds,
    Uint8Array.from(text, (character) => character.charCodeAt(0)),
  );

  const collector = new Collector(kinds);
  const source = new Blob([jsonl.formatJsonLines(read, { packet: true })]).stream();
  await collector.collect(jsonl.streamJsonLines(kinds, source));
  const { value: chain } = await collector.batches({ size: 100, waitMs: 5 }).next();

  const cases = (m) =>
    m
      .with({ value: { celsius: P.number.gt(40) } }, () => 'hot')
      .with({ tag: 'reading', value: { sensor: P.select() } }, (sensor) => sensor)
      .with(P._, ({ tag }) => tag);
  const named = new Dictionary(kinds).set('first', chain.head.value).toChain();
  const failure = (parse) => {
    try {
      return parse(kinds, '?');
    } catch (error) {
      return error instanceof root.ParseError && error instanceof TagchainError;
    }
  };

  // Enough nodes for code to be generated, where that is allowed.
  const items = Array(6000).fill({ reading: { sensor: 'a', celsius: 1, at: '2026-04-03' } });
  const many = objects.parseObjects(kinds, items, { tagKeys: true });
  const copy = Chain.from(kinds, many);

  return {
    many: [
      copy.fold(0, { reading: (sum, r) => sum + r.celsius, blob: (sum) => sum }),
      copy.map(matcher(kinds, cases)).join('').length,
    ],
    sum: chain.fold(0, { reading: (sum, r) => sum + r.celsius, blob: (sum, b) => sum + b[1] }),
    at: chain.head.value.at,
    matched: [...chain].map(matcher(kinds, cases)),
    plain: [...chain].map((node) => cases(match(node)).exhaustive()),
    groups: [...sequence(kinds, (s) => ({ all: s.many('reading'), end: 'blob' })).each(chain)].map(
      ({ all }) => all.length,
    ),
    roundTrips: [
      read instanceof Chain && chain.equals(read),
      csv.parseCsv(kinds, csv.formatCsv(chain)).equals(chain),
      xml.parseXml(kinds, xml.formatXml(named)).equals(named),
      objects.parseObjects(kinds, objects.formatObjects(chain)).equals(chain),
    ],
    errors: [csv.parseCsv, jsonl.parseJsonLines, xml.parseXml].map(failure),
  };
}
