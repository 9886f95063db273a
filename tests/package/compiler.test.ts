import { beforeAll, expect, test } from 'vitest';
import { compile } from '../support/compile.js';

const prelude = `
import { Chain, Collector, Dictionary, kind, kindsOf, matcher, rewrite, sequence } from 'tagchain';
import { match, P } from 'ts-pattern';
const kinds = { int: kind.int, label: kind.string };
const chain = new Chain(kinds);
declare const nodes: ({ type: 'text'; value: string } | { type: 'break' })[];
declare const Event: import('tagchain').Kind<{ type: 'add'; n: number } | { type: 'coupon' }>;
`;

const mistakes = [
  ["kindsOf(Event, 'type', ['add'])", /^.{0,70}Missing tag: coupon.{0,5}$/],
  ["kindsOf(Event, 'type', ['add', 'cupon'])", /"cupon".*"coupon"/],
  ['chain.fold(0, { int: (sum, n) => sum + n })', /Property 'label' is missing/],
  ['chain.visit({ int() {} })', /Property 'label' is missing/],
  ['chain.map({ int: (n) => n })', /Property 'label' is missing/],
  [
    "matcher(kinds, (m) => m.with({ tag: 'int' }, () => 1))",
    /^.{0,90}Missing case: "label".{0,20}$/,
  ],
  [
    "matcher(kinds, (m) => m.with({ tag: 'label' }, () => 1).with({ value: 7 }, () => 2))",
    /^.{0,90}Missing case: "int".{0,20}$/,
  ],
  [
    "matcher({ ...kinds, on: kind.boolean }, (m) => m.with({ value: true }, { value: false }, { tag: 'int' }, () => 1))",
    /^.{0,90}Missing case: "label".{0,20}$/,
  ],
  ["for (const n of chain) match(n).with({ tag: 'int' }, () => 1).exhaustive()", /"label"/],
  ["chain.append('lable', 'a')", /"lable"/],
  ['chain.fold(0, { int: () => 1, label: () => 1, other: () => 1 })', /'other'/],
  ["chain.append('label', 1)", /^Argument of type 'number'.*"label".*$/],
  ["chain.append({ tag: 'label', value: 1 })", /"label"/],
  [
    "sequence(kinds, (s) => ({ a: s.many({ b: 'lable' }) }))",
    /^Type '"lable"' is not assignable to type 'Shape<"(int|label)" \| "(int|label)">'\.[^\n]*$/,
  ],
  ["sequence(kinds, (s) => s.oneOf('int', 'lable'))", /^Argument of type '"lable"'[^\n]{0,120}$/],
  ["chain.rewrite((r) => r.with(['int', 'lable'], () => []))", /Did you mean '"label"'/],
  ["chain.rewrite((r) => r.with([{ tag: 'lable' }], () => []))", /^Type '"lable"'.*"label"/],
  [
    "chain.rewrite((r) => r.with(['int'], () => ({ tag: 'label', value: 1 })))",
    /^Type '{ tag: "label"; value: number; }' is not[^]*'number' is not assignable to type 'string'/,
  ],
  ["rewrite(nodes, (r) => r.with([{ type: 'text' }, { type: 'txet' }], () => []))", /"txet"/],
  ["rewrite(nodes, (r) => r.with([r.many({ type: 'txet' }, { min: 1 })], () => []))", /"txet"/],
  ["chain.prepend('label', 1)", /label/],
  ["chain.cursor().replace('label', 1)", /label/],
  ["new Collector(kinds).put('label', 1)", /label/],
  ["new Dictionary(kinds).setAs('name', 'label', 1)", /label/],
];

const NAME_THE_TYPE =
  'Name the type of the result: fold<Item[]>([], …) or fold<Item | null>(null, …)';
const END_WITH_WITH =
  'End with a .with() for every case. Leave out .exhaustive(); for .otherwise(f), write .with(P._, f)';
const WRITE_INFER = 'Write Infer<typeof kinds> for typeof kinds, as in Chain<Infer<typeof kinds>>';

const mends = [
  ['chain.fold([], { int: (all, n) => [...all, n], label: (all) => all })', NAME_THE_TYPE],
  ['chain.fold([], { int: (all, n) => (all.push(n), all), label: (all) => all })', NAME_THE_TYPE],
  ['chain.fold([], { int: (all, n) => all.concat(n), label: (all) => all })', NAME_THE_TYPE],
  ['chain.fold(null, { int: (_, n) => n, label: (last) => last })', NAME_THE_TYPE],
  ["matcher(kinds, (m) => m.with({ tag: 'int' }, () => 1).otherwise(() => 2))", END_WITH_WITH],
  [
    "matcher(kinds, (m) => m.with({ tag: 'int' }, { tag: 'label' }, () => 'a').exhaustive())",
    END_WITH_WITH,
  ],
  [
    "chain.rewrite((r) => r.with([{ tag: 'int', value: P.select() }], () => []))",
    'Leave out P.select',
  ],
  ["chain.rewrite((r) => r.with([{ tag: 'int', next: null }], () => []))", 'a step of its own'],
  ["chain.rewrite((r) => r.with([{ tag: P.not('lable') }], () => []))", 'is it misspelt?'],
  [
    "chain.rewrite((r) => r.with([r.many({ tag: P.not('lable') }, { min: 1 })], () => []))",
    'is it misspelt?',
  ],
  ["chain.rewrite((r) => r.with(['int', r.start], () => []))", 'r.start goes only first'],
  ['const own: Chain<typeof kinds> = chain', WRITE_INFER],
  ['const own: Collector<typeof kinds> = new Collector(kinds)', WRITE_INFER],
  ['const own: Dictionary<typeof kinds> = new Dictionary(kinds)', WRITE_INFER],
];

const tags = (count) => Array.from({ length: count }, (_, index) => `t${index}`);
const kindsOf = (count) =>
  `{ ${tags(count).map((tag) => `${tag}: kind.record({ ${tag}: kind.int })`)} }`;
const level = (depth) =>
  depth === 5
    ? "'t29'"
    : `s.many({ ${tags(29)
        .slice(depth * 7 - 7, depth * 7)
        .map((tag) => `${tag}: '${tag}'`)}, inner: ${level(depth + 1)} })`;
const large = `
export const deep = sequence(${kindsOf(30)}, (s) => ${level(1)});
export const leaf: number = deep.parse([])[0].inner[0].inner[0].inner[0].inner.t29;
new Chain(${kindsOf(100)}).fold(0, { ${tags(100).map((tag) => `${tag}: (sum, r) => sum + r.${tag}`)} });
matcher(${kindsOf(50)}, (m) => m${tags(50)
  .map((tag) => `.with({ tag: '${tag}' }, (n) => n.value.${tag})`)
  .join('')});
`;

let results;
beforeAll(() => {
  results = compile(
    [large, ...[...mistakes, ...mends].map(([code]) => code)].map((code) => prelude + code),
  );
});

test('a fold over 100 tags, a matcher over 50 and a sequence of 30, four deep, type-check', () => {
  expect(results[0].errors).toEqual([]);
});

test.each(mistakes.map((row, index) => [...row, index + 1]))(
  'the compile error for %s names the tag',
  (_, message, index) => expect(results[index].errors.join('\n')).toMatch(message),
);

test.each(mends.map((row, index) => [...row, index + 1 + mistakes.length]))(
  'the compile error for %s names the fix',
  (_, mend, index) => expect(results[index].errors[0]).toContain(mend),
);
