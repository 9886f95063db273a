// Takes the plain parts of a pattern (objects, tuples, literals) apart once. Each `P.…` leaf stays
// ts-pattern's, and is asked through the protocol that `P.matcher` names.
import { P } from 'ts-pattern';
import { quote, type Pass } from '../helpers/generate.js';
import { isObject } from '../helpers/objects.js';

/** What a pattern has selected, by name. */
type Selections = Record<string, unknown>;

/** The selections of a value that matches, or `true` if there are none. */
export type Found = true | Selections;

export type Verdict = false | Found;

/** What `pattern[P.matcher]()` gives. */
interface Leaf {
  match(value: unknown): { matched: boolean; selections?: Selections };
  getSelectionKeys?(): string[];
  readonly matcherType?: string;
}

/** A pattern, ready for use. It has a leaf, or parts, or else is a literal. */
export interface Test {
  /** The property or index at which its value lies in that of the test around it. */
  readonly key: PropertyKey;
  readonly literal: unknown;
  readonly leaf: Leaf | undefined;
  readonly parts: readonly Test[] | undefined;
  /** For a tuple, its length; else -1. */
  readonly length: number;
}

function leafOf(pattern: unknown): Leaf | undefined {
  const open: unknown = pattern && Reflect.get(Object(pattern), P.matcher);
  // The protocol says what it returns.
  return typeof open === 'function' ? (open.call(pattern) as Leaf) : undefined;
}

/** The name under which `P.select()` selects, which ts-pattern does not export. */
export function anonymousName(): string {
  return leafOf(P.select())?.getSelectionKeys?.()[0] ?? '';
}

/** Whether a test selects anything. */
export function selects({ leaf, parts = [] }: Test): boolean {
  return (leaf?.getSelectionKeys?.().length ?? 0) > 0 || parts.some(selects);
}

export function compile(pattern: unknown, key: PropertyKey = ''): Test {
  const leaf = leafOf(pattern);
  const test = (parts?: Test[], length = -1): Test => ({
    key,
    literal: pattern,
    leaf,
    parts,
    length,
  });
  if (leaf || !isObject(pattern)) return test();
  if (!Array.isArray(pattern)) {
    return test(Reflect.ownKeys(pattern).map((name) => compile(pattern[name], name)));
  }

  const items = Array.from<unknown>(pattern);
  // Only ts-pattern can tell whether a `P.array` was spread, or what a hole means.
  const isTuple = items.every(
    (item, at) => at in pattern && !(leafOf(item) && Symbol.iterator in Object(item)),
  );
  return isTuple
    ? test(items.map(compile), items.length)
    : compile(P.intersection(pattern as never), key);
}

/** Gives what ts-pattern gives, and reads the same properties in the same order. */
export function judge(
  { leaf, parts, length, literal }: Test,
  value: unknown,
  before: Found = true,
): Verdict {
  if (leaf) return withLeaf(before, leaf.match(value));
  if (!parts) return Object.is(value, literal) && before;
  if (!isObject(value)) return false;
  if (length >= 0 && !(Array.isArray(value) && value.length === length)) return false;

  let verdict: Verdict = before;
  for (const part of parts) {
    const item = value[part.key];
    if (item === undefined && needsKey(part, length) && !(part.key in value)) return false;
    verdict = judge(part, item, verdict);
    if (verdict === false) break;
  }
  return verdict;
}

const needsKey = ({ leaf }: Test, length: number): boolean =>
  length < 0 && leaf?.matcherType !== 'optional';

/** Adds a leaf's answer to what was found before. */
function withLeaf(before: Found, { matched, selections }: ReturnType<Leaf['match']>): Verdict {
  if (!matched) return false;
  // Unlike `Object.keys`, this makes no array for the many that are empty.
  for (const name in selections) {
    if (Object.hasOwn(selections, name)) {
      return before === true ? selections : { ...before, ...selections };
    }
  }
  return before;
}

/** The source of `judge` for `part0`, or a deeper one. It is true or false, and adds to `found`. */
export function judgeSource({ leaf, parts, length, literal }: Test, pass: Pass, depth = 0): string {
  const [value, item] = [`part${depth}`, `part${depth + 1}`];
  if (leaf?.getSelectionKeys?.().length === 0) return `${pass(leaf)}.match(${value}).matched`;
  if (leaf) return `(found = ${pass(withLeaf)}(found, ${pass(leaf)}.match(${value}))) !== false`;
  if (!parts) return `Object.is(${value}, ${pass(literal)})`;
  const tests = [`typeof ${value} === 'object' && ${value} !== null`];
  if (length >= 0) tests.push(`Array.isArray(${value}) && ${value}.length === ${length}`);
  for (const part of parts) {
    const key = typeof part.key === 'string' ? quote(part.key) : pass(part.key);
    const isThere = needsKey(part, length) ? `${key} in ${value}` : 'true';
    tests.push(`((${item} = ${value}[${key}]) !== undefined || ${isThere})`);
    tests.push(judgeSource(part, pass, depth + 1));
  }
  return tests.join(' && ');
}

/** How many levels lie below a test. */
export const depthOf = ({ parts = [] }: Test): number =>
  parts.reduce((most, part) => Math.max(most, depthOf(part) + 1), 0);
