// Types that exist to put a fix into a compile error. None of them refuses a program.
import type { Kind } from '../kind/kind.js';
import type { NodeOf } from '../node.js';

/** Differs from `false` only where `V` is an object of kinds, and not of their values. */
export type TypeArgumentHint<V> = [V[keyof V]] extends [never]
  ? false
  : [V[keyof V]] extends [Pick<Kind<unknown>, 'is' | 'decode'>]
    ? 'Write Infer<typeof kinds> for typeof kinds, as in Chain<Infer<typeof kinds>>'
    : false;

type NameTheType = 'Name the type of the result: fold<Item[]>([], …) or fold<Item | null>(null, …)';

/** `[]` as the initial value is a `never[]`, and the fix stands where an item would be refused. */
type Accumulator<A> = [A] extends [never[]]
  ? { push(item: NameTheType): number; concat(item: NameTheType): never[] }
  : unknown;

type Result<A> = [A] extends [never[]]
  ? NameTheType[]
  : [A] extends [null | undefined]
    ? NameTheType
    : never;

/** `FoldHandlers`, whose errors name the fix if the initial value says nothing of the result. */
export type HandlersOfFold<V, A> = {
  readonly [T in keyof V]: (
    accumulator: A & NoInfer<Accumulator<A>>,
    value: V[T],
    node: NodeOf<V, T>,
  ) => A | NoInfer<Result<A>>;
};
