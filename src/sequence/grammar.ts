import { isPlain } from '../helpers/objects.js';
import { usageError, assertChoice, assertCount, assertOptions } from '../helpers/usage.js';
import type { Table } from '../kind/table.js';
import type { Parts } from './types.js';

/** A name, with the grammar of a field or of a choice. */
export type Branch = readonly [name: string, grammar: Grammar];

/** A shape, once it is checked. */
export type Grammar = {
  /** The tags with which it can start. */
  readonly first: readonly string[];
  readonly mayBeEmpty: boolean;
} & (
  | { readonly type: 'tag'; readonly tag: string }
  | { readonly type: 'fields' | 'choice'; readonly branches: readonly Branch[] }
  | { readonly type: 'anyOrder'; readonly branches: readonly Branch[]; readonly replaces: boolean }
  | { readonly type: 'optional' | 'sequence'; readonly body: Grammar }
  | { readonly type: 'many'; readonly body: Grammar; readonly min: number; readonly max: number }
);

/** The grammar behind each part and sequence. */
export const grammars = new WeakMap<object, Grammar>();

/** The grammar of a shape whose tags are those of `table`. */
export function grammarOf<V>(
  table: Table<V>,
  shape: unknown,
  around: readonly unknown[] = [],
): Grammar {
  if (typeof shape === 'string') {
    const { tag } = table.slot(shape);
    return { type: 'tag', tag, first: [tag], mayBeEmpty: false };
  }
  // A WeakMap answers `undefined` for a primitive.
  const known = grammars.get(shape as object);
  if (known) {
    for (const tag of tagsOf(known)) table.slot(tag);
    return known;
  }
  const branches = branchesOf(table, shape, around);
  const numbered = branches.find(
    ([name]) => /^(0|[1-9]\d*)$/.test(name) && Number(name) < 2 ** 32 - 1,
  );
  if (numbered) {
    const hint = 'JavaScript moves such a name to the front of its object. Put a letter in it.';
    throw usageError('sequence', 'a field name that is not an array index', numbered[0], hint);
  }
  const required = branches.findIndex(([, { mayBeEmpty }]) => !mayBeEmpty);
  const leading = required < 0 ? branches : branches.slice(0, required + 1);
  return { type: 'fields', branches, first: firstOf(leading), mayBeEmpty: required < 0 };
}

function branchesOf<V>(table: Table<V>, shape: unknown, around: readonly unknown[]): Branch[] {
  if (!isPlain(shape) || grammars.has(shape as object)) {
    throw usageError('sequence', 'a tag, an object of shapes, a part or a sequence', shape);
  }
  if (around.includes(shape)) {
    throw usageError('sequence', 'a shape that does not hold itself', shape);
  }
  return Object.entries(shape as object).map(([name, inner]) => [
    name,
    grammarOf(table, inner, [...around, shape]),
  ]);
}

const firstOf = (branches: readonly Branch[]): string[] =>
  branches.flatMap(([, { first }]) => first);

/** What a field of `anyOrder` is made of, and how often that may come. */
export function occurrence(field: Grammar): { body: Grammar; min: number; max: number } {
  if (field.type === 'many') return field;
  const body = field.type === 'optional' ? field.body : field;
  return { body, min: field.mayBeEmpty ? 0 : 1, max: field.first.length > 0 ? 1 : 0 };
}

/** The value of a grammar that has had no node yet. */
export function emptyValue(grammar: Grammar): unknown {
  if (grammar.type === 'many') return [];
  if (!grammar.mayBeEmpty || grammar.type === 'tag' || grammar.type === 'optional') return null;
  if ('body' in grammar) return emptyValue(grammar.body);
  const parts = grammar.branches
    .filter(([, { mayBeEmpty }]) => mayBeEmpty)
    .map(([name, part]) => [name, emptyValue(part)] as const);
  return grammar.type === 'choice'
    ? { tag: parts[0]?.[0], value: parts[0]?.[1] }
    : Object.fromEntries(parts);
}

/** The grammars directly inside this one. */
function partsOf(grammar: Grammar): Grammar[] {
  if (grammar.type === 'tag') return [];
  return 'body' in grammar ? [grammar.body] : grammar.branches.map(([, part]) => part);
}

/** The most nodes that a grammar can hold. */
function mostNodes(grammar: Grammar): number {
  if (grammar.type === 'tag') return 1;
  const parts = partsOf(grammar).map(mostNodes);
  if (grammar.type === 'choice') return Math.max(...parts);
  return parts.reduce((sum, one) => sum + one, 0) * (grammar.type === 'many' ? grammar.max : 1);
}

/** Every tag that a grammar names. */
export function tagsOf(grammar: Grammar): string[] {
  return grammar.type === 'tag' ? [grammar.tag] : partsOf(grammar).flatMap(tagsOf);
}

/** Whether `inner` is this grammar, or lies somewhere inside it. */
export function contains(grammar: Grammar, inner: Grammar): boolean {
  return grammar === inner || partsOf(grammar).some((part) => contains(part, inner));
}

/** The makers of parts over the tags of `table`. */
export function partsFor<V>(table: Table<V>): Parts<V> {
  function part(grammar: Grammar): object {
    const handle = {};
    grammars.set(handle, grammar);
    return handle;
  }

  function optional(shape: unknown): object {
    const body = grammarOf(table, shape);
    return part({ type: 'optional', body, first: body.first, mayBeEmpty: true });
  }

  function many(shape: unknown, options: { min?: number; max?: number } = {}): object {
    assertOptions(options, ['min', 'max']);
    const { min = 0, max = Infinity } = options;
    assertCount('many, min', min, 0);
    if (min === Infinity) throw usageError('many, min', 'a finite number', min);
    assertCount('many, max', max, Math.max(min, 1));
    const body = grammarOf(table, shape);
    return part({ type: 'many', body, min, max, first: body.first, mayBeEmpty: min === 0 });
  }

  function oneOf(...choices: unknown[]): object {
    const [groups] = choices;
    const branches =
      choices.length === 1 && typeof groups !== 'string'
        ? branchesOf(table, groups, [])
        : choices.map((tag): Branch => {
            if (typeof tag === 'string') return [tag, grammarOf(table, tag)];
            throw usageError(
              'oneOf',
              'tags, or one object of shapes',
              tag,
              'Give each group a name, as in { sample: { … }, alarm: { … } }.',
            );
          });
    if (branches.length === 0) throw usageError('oneOf', 'at least one choice', groups);
    const mayBeEmpty = branches.some(([, choice]) => choice.mayBeEmpty);
    return part({ type: 'choice', branches, first: firstOf(branches), mayBeEmpty });
  }

  function anyOrder(fields: unknown, options: { repeats?: unknown } = {}): object {
    if (!isPlain(fields) || grammars.has(fields as object)) {
      throw usageError('anyOrder', 'an object of shapes', fields);
    }
    assertOptions(options, ['repeats']);
    assertChoice('anyOrder, repeats', options.repeats, ['replace']);
    const replaces = options.repeats === 'replace';
    const branches = branchesOf(table, fields, []);
    const long =
      replaces && branches.find(([, field]) => field.type === 'many' || mostNodes(field) > 1);
    if (long) {
      const hint = 'A repeat could not be told from its next node. Leave out repeats.';
      throw usageError('anyOrder', "with repeats: 'replace', fields of one node", long[0], hint);
    }
    const mayBeEmpty = branches.every(([, field]) => field.mayBeEmpty);
    return part({ type: 'anyOrder', branches, replaces, first: firstOf(branches), mayBeEmpty });
  }

  // What a part carries exists only as a type.
  return { optional, many, oneOf, anyOrder } as unknown as Parts<V>;
}
