// Takes the plain parts of a pattern (objects, tuples, literals) apart once. Each `P.…` leaf stays
// ts-pattern's, and is asked through the protocol that `P.matcher` names.
import { P } from 'ts-pattern';
import { quote, type Pass } from '../helpers/generate.js';
import { isObject } from '../helpers/objects.js';

/** What a pattern has selected, by name. */
type Selections = Record<string, unknown>;

/** What the patterns of a case have selected so far. As in ts-pattern, those that failed count too. */
export interface Selected {
  selections: Selections | undefined;
}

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

/** Whether a test says that it selects. ts-pattern does not list what lies under a symbol key. */
export function selects({ leaf, parts = [] }: Test): boolean {
  return (leaf?.getSelectionKeys?.().length ?? 0) > 0 || parts.some(selects);
}

/** Whether a test has a tuple that was left to ts-pattern as a whole. */
export function hasSpread({ leaf, literal, parts = [] }: Test): boolean {
  return leaf ? Array.isArray(literal) : parts.some(hasSpread);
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
    : { ...test(), leaf: leafOf(P.intersection(pattern as never)) };
}

/** Gives what ts-pattern gives, and reads the same properties in the same order. */
export function judge(
  { leaf, parts, length, literal }: Test,
  value: unknown,
  found?: Selected,
): boolean {
  if (leaf) {
    const { matched, selections } = leaf.match(value);
    if (matched && found) found.selections = merged(found.selections, selections);
    return Boolean(matched);
  }
  if (!parts) return Object.is(value, literal);
  if (!isObject(value)) return false;
  if (length >= 0 && !(Array.isArray(value) && value.length === length)) return false;

  for (const part of parts) {
    const item = value[part.key];
    if (item === undefined && needsKey(part, length) && !(part.key in value)) return false;
    if (!judge(part, item, found)) return false;
  }
  return true;
}

const needsKey = ({ leaf }: Test, length: number): boolean =>
  length < 0 && leaf?.matcherType !== 'optional';

function merged(before?: Selections, added?: Selections): Selections | undefined {
  // Unlike `Object.keys`, this makes no array for the many that are empty.
  for (const name in added) {
    if (Object.hasOwn(added, name)) return before ? { ...before, ...added } : added;
  }
  return before;
}

/** The source of `judge` for `part0`, or a deeper one. It sets `answer`, and adds to `found`. */
export function judgeSource({ leaf, parts, length, literal }: Test, pass: Pass, depth = 0): string {
  const [value, item] = [`part${depth}`, `part${depth + 1}`];
  if (leaf) {
    const select = `found = ${pass(merged)}(found, answer.selections)`;
    return `(answer = ${pass(leaf)}.match(${value})).matched && (${select}, true)`;
  }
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
