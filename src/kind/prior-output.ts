// A schema may transform a value, and must not do so to its own output. So `check` is given a prior
// output: a value that the same kind has given before. What is the same in both stays as it is.
import { isObject } from '../helpers/objects.js';
import { makerOf } from '../node.js';
import type { Issue } from './issue.js';
import type { LeafShape, Rules } from './rules.js';

/** The prior output for a value that comes from outside. */
export const NO_PRIOR = undefined;

/** A kind's check of such values. */
export const checkerOf =
  <T>({ check }: Pick<Rules<T>, 'check'>) =>
  (value: unknown): T | Issue =>
    check(value, NO_PRIOR);

/** What an entry takes the place of: one node, or the values that a run has under the entry's tag. */
export type Replaced = { readonly value: unknown } | PriorOutputs;

/** The prior output for an entry: its own value if it is a node of this kind, or else what it replaces. */
export function priorOutputOf(rules: Rules, entry: unknown, replaced?: Replaced): unknown {
  if (!isObject(entry)) return NO_PRIOR;
  if (makerOf(entry) === rules) return entry.value;
  if (replaced instanceof PriorOutputs) return replaced.like(entry.value);
  return replaced && makerOf(replaced) === rules ? replaced.value : NO_PRIOR;
}

/** Several outputs of one kind. Each part is indexed once, however many values are made of them. */
export class PriorOutputs {
  #set: Set<unknown> | undefined;
  readonly #parts = new Map<string, PriorOutputs>();

  constructor(
    private readonly rules: Rules,
    private readonly values: readonly unknown[],
  ) {}

  has(value: unknown): boolean {
    return (this.#set ??= new Set(this.values.map(exact))).has(exact(value));
  }

  /** One prior output, of which each part is the same as the value's if that of any of these is. */
  like(value: unknown): unknown {
    const { rules } = this;
    if (this.has(value)) return value;
    switch (rules.type) {
      case 'optional':
        return this.#part('', rules.inner, (all) => all).like(value);
      case 'list': {
        const items = this.#part('', rules.inner, (all) => all.filter(isObject).flat());
        return Array.isArray(value) ? value.map((item) => items.like(item)) : NO_PRIOR;
      }
      case 'record': {
        if (!isObject(value)) return NO_PRIOR;
        const fields = rules.fields.map(({ name, rules: own }): [string, unknown] => {
          const part = this.#part(name, own, (all) => all.filter(isObject).map((one) => one[name]));
          return [name, part.like(value[name])];
        });
        return Object.fromEntries(fields);
      }
      case 'entry':
        return rules.mapEntries(value, (tag, own, inner) => {
          const part = this.#part(tag, own, (all) =>
            all.flatMap((one) => (isObject(one) && one.tag === tag ? [one.value] : [])),
          );
          return { tag, value: part.like(inner) };
        });
      // Its nodes remember what a schema has made.
      case 'chain':
        return NO_PRIOR;
      default:
        rules satisfies LeafShape;
        return NO_PRIOR;
    }
  }

  #part(name: string, rules: Rules, pick: (all: readonly unknown[]) => typeof all): PriorOutputs {
    let part = this.#parts.get(name);
    if (!part) this.#parts.set(name, (part = new PriorOutputs(rules, pick(this.values))));
    return part;
  }
}

/** A Set takes -0 for 0. */
const exact = (value: unknown): unknown => (Object.is(value, -0) ? exact : value);
