// The types of `rewrite` on an array.
import type { P } from 'ts-pattern';
import type {
  EdgeObjection,
  End,
  ManyOptions,
  ManyStep,
  Narrow,
  NoSelect,
  Or,
  RunOf,
  Selects,
  Start,
  Stretch,
  Unless,
  WithoutEdges,
} from './types.js';

/** `P._` is named apart, as the compiler cannot tell that it is a pattern for a generic `T`. */
type Step<T> = P.Pattern<T> | typeof P._;

type Matched<T, Pattern> = [Pattern, typeof P._] extends [typeof P._, Pattern]
  ? T
  : Or<Narrow<T, Pattern>, T>;

type Objection<Pattern> = Pattern extends ManyStep
  ? never
  : true extends Selects<Pattern>
    ? NoSelect
    : never;

type Checked<Run extends readonly unknown[]> = Unless<
  Objection<Run[number]> | EdgeObjection<Run>,
  Run
>;

type Elements<T, Steps> = {
  -readonly [At in keyof Steps]: Steps[At] extends ManyStep<infer Items>
    ? Items
    : Matched<T, Steps[At]>;
};

type MatchedRun<T, Run> = Elements<T, WithoutEdges<Run>>;

/** An item that is an array would be spread, and so must come inside one. */
type Result<T> =
  readonly T[] | Exclude<T, readonly unknown[] | PromiseLike<unknown> | null | undefined>;

/**
 * The builder of `rewrite` on an array. A function from one builder to the next is a set of rules.
 * Where `T` is generic it may be an array, so a handler there returns `[item]`.
 *
 * @example
 * const dropRepeats = <T>(r: ArrayRules<T>) =>
 *   r.with([r.many(P._, { min: 2, while: Object.is })], ([[first]]) => [first]);
 */
export interface ArrayRules<in out T> {
  /** Replaces a run of neighbours with what the handler returns: an item, or an array of items. */
  with<const Run extends RunOf<Step<T>>>(
    run: Checked<Run>,
    handler: (run: MatchedRun<T, Run>) => Result<T>,
  ): ArrayRules<T>;
  /** The same, but only where the guard accepts the run. */
  with<const Run extends RunOf<Step<T>>>(
    run: Checked<Run>,
    guard: (run: MatchedRun<T, Run>) => unknown,
    handler: (run: MatchedRun<T, Run>) => Result<T>,
  ): ArrayRules<T>;
  /** A step that takes all the neighbours that fit `step`, as one array. It never gives one back. */
  many<const Pattern extends Step<T>, const Min extends number>(
    this: void,
    step: Unless<Objection<Pattern>, Pattern>,
    options: ManyOptions<Matched<T, Pattern>, Min>,
  ): ManyStep<Stretch<Matched<T, Pattern>, Min>>;
  /** As the first step, it says that the run begins at the first item. It has no element in the tuple. */
  readonly start: Start;
  /** As the last step, it says that the run ends at the last item. It has no element in the tuple. */
  readonly end: End;
}
