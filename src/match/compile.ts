// Takes the plain parts of a pattern (objects, tuples, literals) apart once. Each `P.…` leaf stays
// ts-pattern's, and is asked through the protocol that `P.matcher` names.
import { P } from 'ts-pattern';
import { isObject } from '../helpers/objects.js';

/** What a pattern has selected, by name. */
type Selections = Record<string, unknown>;

/** `false` if a value does not match; else its selections, or `true` if there are none. */
export type Verdict = boolean | Selections;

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
export function judge(test: Test, value: unknown): Verdict {
  // Apart from the loop, so that the engine can inline it there.
  if (test.parts !== undefined) return judgeParts(test.parts, test.length, value);
  return test.leaf === undefined ? Object.is(value, test.literal) : askLeaf(test.leaf, value);
}

function judgeParts(parts: readonly Test[], length: number, value: unknown): Verdict {
  if (!isObject(value)) return false;
  if (length >= 0 && !(Array.isArray(value) && value.length === length)) return false;

  let verdict: Verdict = true;
  for (let at = 0; at < parts.length; at++) {
    // It is within the array.
    const part = parts[at] as Test;
    const item = value[part.key];
    const missing = item === undefined && length < 0 && !(part.key in value);
    if (missing && part.leaf?.matcherType !== 'optional') return false;
    const found = judge(part, item);
    if (found === false) return false;
    if (found !== true) verdict = verdict === true ? found : Object.assign({}, verdict, found);
  }
  return verdict;
}

function askLeaf(leaf: Leaf, value: unknown): Verdict {
  const { matched, selections } = leaf.match(value);
  if (!matched) return false;
  // Unlike `Object.keys`, this makes no array for the many that are empty.
  for (const name in selections) if (Object.hasOwn(selections, name)) return selections;
  return true;
}
