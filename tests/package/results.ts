// A user's module that exports the result of every public call. It is only compiled.
import Database from 'libsql';
import * as root from 'tagchain';
import { Chain, Collector, Dictionary, kind, kindsOf, matcher, sequence, unwrap } from 'tagchain';
import { formatCsv, parseCsv, streamCsv } from 'tagchain/csv';
import { formatJsonLines, parseJson, parseJsonLines, streamJsonLines } from 'tagchain/jsonl';
import { formatObjects, parseObjects, streamObjects } from 'tagchain/objects';
import { DurableCollector } from 'tagchain/sqlite';
import { formatXml, parseXml } from 'tagchain/xml';
import { P } from 'ts-pattern';
import { z } from 'zod';

export const kinds = { n: kind.int, row: kind.record({ at: kind.date }) };
type V = root.Infer<typeof kinds>;

export const allKinds = {
  ...kind,
  oneOf: kind.oneOf('a', 1),
  optional: kind.optional(kind.int),
  list: kind.list(kind.int),
  record: kind.record({ n: kind.int }),
  pattern: kind.pattern({ n: P.number }),
  schema: kind.schema(z.object({ n: z.int() })),
  instanceOf: kind.instanceOf(URL),
  custom: kind.custom({ is: (value) => typeof value === 'symbol' }),
  epoch: kind.epoch('s'),
  codec: kind.codec(z.string().transform(Number), String),
  withDefault: kind.withDefault(kind.int, 0),
  chain: kind.chain(() => kinds),
  entry: kind.entry(() => kinds),
};
export const union = kindsOf(z.object({ type: z.enum(['a', 'b']), n: z.int() }), 'type', [
  'a',
  'b',
]);
export const ofKind = {
  is: kind.int.is(1),
  parse: kind.int.parse('1'),
  format: kind.int.format(1),
  encode: kind.int.encode(1),
  decode: kind.int.decode(1),
  standard: kind.int['~standard'],
  validate: kind.int['~standard'].validate(1),
};

export const chain = new Chain(kinds);
const handlers = { n: () => 1, row: () => 2 };
export const ofChain = {
  of: Chain.of(1, 'a'),
  from: Chain.from(kinds, []),
  fromJSON: Chain.fromJSON(kinds, []),
  state: [chain.size, chain.head, chain.tail, chain.kinds] as const,
  append: chain.append('n', 1),
  prepend: chain.prepend('n', 1),
  add: chain.add(1),
  shift: chain.shift(),
  clear: chain.clear(),
  appendChain: chain.appendChain(chain.clone()),
  take: chain.take(1),
  nodes: [...chain],
  values: chain.values('row'),
  drain: chain.drain(),
  fold: chain.fold(0, handlers),
  visit: chain.visit(handlers),
  visitAsync: chain.visitAsync(handlers),
  map: chain.map(handlers),
  reduce: chain.reduce((sum) => sum, 0),
  at: chain.at(0),
  find: chain.find((node) => node.tag === 'n'),
  first: chain.first('n'),
  includes: chain.includes('n', 1),
  counts: chain.counts(),
  byTag: chain.byTag(),
  equals: chain.equals(chain),
  select: chain.select('n'),
  filter: chain.filter(Boolean),
  slice: chain.slice(),
  groupBy: chain.groupBy(({ tag }) => tag),
  mapTo: chain.mapTo(kinds, { n: () => null, row: () => null }),
  toArray: chain.toArray(),
  toJSON: chain.toJSON(),
  toString: chain.toString(),
  update: chain.update({}),
  rewrite: chain.rewrite((r) => r.with(['n'], () => [])),
  rewriteArray: root.rewrite([1], (r) => r.with([r.many(P._, { min: 2 }), r.end], () => [])),
  concat: chain.concat(chain),
  remove: chain.remove('n', 1),
  removeWhere: chain.removeWhere(Boolean),
  reverse: chain.reverse(),
  sort: chain.sort(() => 0),
  cursor: chain.cursor(),
};
export const rules = (r: root.RewriteRules<V>) => r.with(['n', 'n'], ([a]) => a);
export const steps = (r: root.RewriteRules<V>) => [r.start, r.many('n', { min: 0 }), r.end];
export const arraySteps = (r: root.ArrayRules<string>) => [r.many(' ', { min: 1 }), r.end];
export const describe = matcher(kinds, (m) => m.with(P._, ({ tag }) => tag));
export const unwrapped = unwrap(chain.head, 'row');

export const parts = (s: root.Parts<V>) => ({
  many: s.many('n'),
  optional: s.optional('row'),
  oneOf: s.oneOf('n', { both: { n: 'n', row: 'row' } }),
  anyOrder: s.anyOrder({ n: 'n', row: 'row' }),
});
export const group = sequence(kinds, (s) => ({ n: 'n', rows: s.many('row') }));
export const ofSequence = {
  parse: group.parse(chain),
  each: group.each(chain),
  stream: group.stream([chain]),
  toChain: group.toChain({ n: 1, rows: [] }),
};

export const dictionary = new Dictionary(kinds);
export const ofDictionary = {
  from: Dictionary.from(kinds, []),
  fromJSON: Dictionary.fromJSON(kinds, []),
  fromObject: Dictionary.fromObject(kinds, {}),
  set: dictionary.set('a', 1),
  setAs: dictionary.setAs('a', 'n', 1),
  get: dictionary.get('a'),
  getAs: dictionary.getAs('a', 'row'),
  pick: dictionary.pick({ a: 'n' }),
  key: dictionary.key('a', 'n'),
  has: dictionary.has('a'),
  delete: dictionary.delete('a'),
  keys: dictionary.keys(),
  entries: [...dictionary],
  toChain: dictionary.toChain(),
  toObject: dictionary.toObject(),
  toJSON: dictionary.toJSON(),
};

export const collector = new Collector(kinds);
export const ofCollector = {
  put: collector.put('n', 1),
  tryPut: collector.tryPut('n', 1),
  collect: collector.collect([chain]),
  nodes: collector[Symbol.asyncIterator](),
  packets: collector.packets(),
  batches: collector.batches(),
  close: collector.close(),
};

export const durable = new DurableCollector(kinds, new Database(':memory:'));
export const ofDurable = {
  put: durable.put(chain),
  store: durable.store([chain]),
  collect: durable.collect([chain]),
  deliveries: durable.deliveries(),
  delivery: (await durable.deliveries().next()).value,
  backlog: durable.backlog(),
  asidePackets: [...durable.asidePackets()],
  restore: durable.restore(),
  discard: durable.discard([]),
  close: durable.close(),
};

export const read = {
  parseCsv: parseCsv(kinds, ''),
  streamCsv: streamCsv(kinds, ''),
  parseJson: parseJson(kinds, ''),
  parseJsonLines: parseJsonLines(kinds, ''),
  streamJsonLines: streamJsonLines(kinds, ''),
  parseObjects: parseObjects(kinds, []),
  streamObjects: streamObjects(kinds, []),
  parseXml: parseXml(kinds, ''),
};
export const written = {
  formatCsv: formatCsv(chain),
  formatJsonLines: formatJsonLines(chain),
  formatObjects: formatObjects(chain),
  formatXml: formatXml(read.parseXml),
};
export const codeOf = (error: root.TagchainError) => error.code;
