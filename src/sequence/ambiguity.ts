import { TagchainError } from '../errors.js';
import { show } from '../helpers/show.js';
import type { Branch, Grammar } from './grammar.js';

/** Tags that may come next, each with the place in the shape that would take it. */
type Claims = ReadonlyMap<string, string>;

const within = (path: string, name: string): string => (path ? `${path}.${name}` : name);
const named = (path: string): string => (path ? show(path) : 'the whole shape');

function refuse(sentence: string): never {
  throw new TagchainError('USAGE', `sequence: ${sentence}`);
}

function assertApart(ours: Claims, theirs: Claims): void {
  for (const [tag, place] of ours) {
    const other = theirs.get(tag);
    if (other === undefined) continue;
    refuse(
      `a node ${show(tag)} could belong to ${place} or to ${other}, and the next node alone must decide. Give one of them another tag, or put a required node between them.`,
    );
  }
}

/** Who takes the first node of a grammar, and of what follows it if it may be empty. */
function claims(grammar: Grammar, path: string, after: Claims, label = ''): Claims {
  const own = starts(grammar, path).map(([tag, place]) => [tag, label + named(place)] as const);
  return new Map(grammar.mayBeEmpty ? [...after, ...own] : own);
}

function starts(grammar: Grammar, path: string): [tag: string, path: string][] {
  if (grammar.type === 'tag') return [[grammar.tag, path]];
  if ('body' in grammar) return starts(grammar.body, path);
  const found: [string, string][] = [];
  for (const [name, part] of grammar.branches) {
    found.push(...starts(part, within(path, name)));
    if (grammar.type === 'fields' && !part.mayBeEmpty) break;
  }
  return found;
}

const NONE: Claims = new Map();

/** Throws a `USAGE` error unless the next node always decides what to do. `after` may follow. */
export function assertDecidable(grammar: Grammar, path = '', after = NONE): void {
  if (grammar.type === 'tag') return;
  if (grammar.type === 'anyOrder') return assertAnyOrder(grammar, path, after);
  if ('branches' in grammar) {
    if (grammar.type === 'choice') assertDistinct(grammar.branches, path, after);
    let following = after;
    for (const [name, part] of [...grammar.branches].reverse()) {
      assertDecidable(part, within(path, name), following);
      if (grammar.type === 'fields') following = claims(part, within(path, name), following);
    }
    return;
  }

  const { body } = grammar;
  if (grammar.type === 'sequence') return assertDecidable(body, path, after);
  if (body.mayBeEmpty) {
    refuse(
      `${named(path)} is ${grammar.type}(…) of what may be empty, so no node can tell whether it is there. Make a part of it required, or give it min: 1.`,
    );
  }
  const { min, max } = grammar.type === 'many' ? grammar : { min: 0, max: 1 };
  if (min < max) assertApart(claims(body, path, NONE), after);
  const again = max > 1 ? claims(body, path, NONE, 'the next item, at ') : NONE;
  assertDecidable(body, path, new Map([...after, ...again]));
}

function assertDistinct(choices: readonly Branch[], path: string, after: Claims): void {
  const [empty, another] = choices
    .filter(([, { mayBeEmpty }]) => mayBeEmpty)
    .map(([name]) => within(path, name));
  if (empty !== undefined && another !== undefined) {
    refuse(`${named(empty)} and ${named(another)} may both be empty. Make a part of one required.`);
  }
  const taken = new Map<string, string>();
  for (const [name, choice] of choices) {
    const own = claims(choice, within(path, name), after);
    assertApart(taken, own);
    for (const [tag, place] of own) taken.set(tag, place);
  }
}

/** Any field may be followed by any other, or by what follows them all. */
function assertAnyOrder(
  grammar: Grammar & { type: 'anyOrder' },
  path: string,
  after: Claims,
): void {
  const { branches: fields, replaces } = grammar;
  const all = new Map<string, string>();
  for (const [name, field] of fields) {
    const own = claims(field, within(path, name), NONE);
    assertApart(all, own);
    for (const [tag, place] of own) all.set(tag, place);
  }
  // While it waits for a field that may never come, it takes a repeat of any other.
  if (replaces && fields.some(([, { mayBeEmpty }]) => mayBeEmpty)) assertApart(all, after);
  for (const [name, field] of fields) {
    const others = [...all].filter(([tag]) => !field.first.includes(tag));
    assertDecidable(field, within(path, name), new Map([...after, ...others]));
  }
}
