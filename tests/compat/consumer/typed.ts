// Everything is exported, so that declarations must be able to name each type.
import {
  Chain,
  Collector,
  Dictionary,
  kind,
  kindsOf,
  matcher,
  rewrite,
  sequence,
  unwrap,
  type ArrayRules,
  type Kind,
  type Kinds,
  type Node,
} from 'tagchain';
import { parseCsv } from 'tagchain/csv';
import { streamJsonLines } from 'tagchain/jsonl';
import { streamObjects } from 'tagchain/objects';
import { DurableCollector } from 'tagchain/sqlite';
import { parseXml } from 'tagchain/xml';
import { match, P } from 'ts-pattern';

export const kinds = {
  100: kind.int,
  bytes: kind.bytes,
  deep: kind.record({ a: kind.list(kind.record({ b: kind.optional(kind.pattern(P.string)) })) }),
};
export const chain = new Chain(kinds).append('100', 1).appendChain(parseCsv(kinds, ''));
export const scalars = Chain.of(73, 'Good luck!');
export const text: string = unwrap(scalars.tail, 'string');
export const sum: number = scalars.fold(0, {
  int: (s, n) => s + n,
  float: (s) => s,
  string: (s) => s,
});
export const describe = matcher(kinds, (m) =>
  m.with({ tag: '100' }, ({ value }) => value.toFixed()).with(P._, ({ tag }) => tag),
);
export const plain = (node: Node<{ a: number; b: string }>) =>
  match(node)
    .with({ tag: 'a' }, ({ value }) => value.toFixed())
    .with({ tag: 'b' }, ({ value }) => value)
    .exhaustive();
export const parts = [chain.head, chain.cursor(), chain.select('deep'), chain.toJSON()] as const;
export const collector = new Collector(kinds);
export const collecting = collector.collect(streamJsonLines(kinds, ['']));
export const group = sequence(kinds, (s) => ({
  id: '100',
  rest: s.many(s.oneOf('bytes', 'deep')),
}));
export const groups = sequence(kinds, (s) => s.many(group)).stream(collector.packets());
export const block = sequence(kinds, (s) => s.anyOrder({ id: '100', blobs: s.many('bytes') }));
export const blocks = block.stream(streamObjects(kinds, []), {
  ignore: ['bytes', 'deep'],
  by: ({ value }) => value,
});
export const db = { exec() {}, prepare: () => ({ run() {}, all: () => [] }) };
export const deliveries = new DurableCollector(kinds, db).deliveries();
export const more = { at: kind.epoch('s'), standard: kind.int['~standard'] };
export const named = parseXml(kinds, '');
export const key = Dictionary.from(kinds, named).key('port', '100', 80);
export const rewritten = chain.rewrite((r) =>
  r
    .with(['100', { tag: '100', value: P.number.gt(0) }], ([a, b]) => ({
      tag: '100',
      value: a.value + b.value,
    }))
    .with(['bytes', { tag: P.not('deep') }], ([bytes]) => bytes),
);
export const stretches = chain.rewrite((r) =>
  r.with(
    [r.start, r.many('100', { min: 1, while: (a, b) => a.value < b.value }), 'bytes'],
    ([[first], bytes]) => [{ tag: '100', value: first.value + bytes.value.length }],
  ),
);
export function dropRepeats<T>(r: ArrayRules<T>) {
  return r.with([r.many(P._, { min: 2, while: Object.is })], ([[first]]) => [first]);
}
declare const inlines: ({ type: 'text'; value: string } | { type: 'break' })[];
export const tidy = rewrite(inlines, (r) =>
  dropRepeats(r)
    .with([{ type: 'text' }, { type: 'text' }], ([a, b]) => ({ ...a, value: a.value + b.value }))
    .with([r.many({ type: P.not('break') }, { min: 1 }), r.end], ([all]) =>
      all.filter(({ value }) => value),
    ),
);
export const inner = kind.chain(() => tree);
export const tree: Kinds<Tree> = { leaf: kind.int, branch: inner };
export interface Tree {
  leaf: number;
  branch: Chain<Tree>;
}
declare const Event: Kind<{ type: 'a' | 'b'; n: number } | { type: 'c' }>;
export const events = new Chain(kindsOf(Event, 'type', ['a', 'b', 'c'])).append('a', {
  type: 'a',
  n: 1,
});

// @ts-expect-error the tag c is missing
kindsOf(Event, 'type', ['a', 'b']);
// @ts-expect-error the handler's value belongs to another tag
chain.rewrite((r) => r.with(['100'], ([a]) => ({ tag: 'bytes', value: a.value })));
// @ts-expect-error the type is misspelt
rewrite(inlines, (r) => r.with([r.many({ type: 'txet' }, { min: 1 })], () => []));
// @ts-expect-error a tag is missing
chain.fold(0, { bytes: (total) => total });
// @ts-expect-error the value belongs to another tag
chain.append('bytes', 1);
// @ts-expect-error a case is missing
matcher(kinds, (m) => m.with({ tag: '100' }, () => 1));
