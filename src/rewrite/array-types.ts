// The types of `rewrite` on an array.
import type { P } from 'ts-pattern';
import type {
  EdgeObjection,
  ElementOf,
  End,
  ManyOptions,
  ManyStep,
  MatcherType,
  Narrow,
  NegatesNothing,
  NoSelect,
  Or,
  RunOf,
  Selects,
  Start,
  Stretch,
  Unnamed,
  WithoutEdges,
} from './types.js';

/**
 * The compiler cannot tell that `P._` is a pattern for a generic `T`, so it passes by two of its methods.
 * Its own type here would stop the inference inside `P.when` and `P.union`.
 */
type Step<T> = P.Pattern<T> | Record<'optional' | 'select', unknown>;

/** `P.narrow` gives no answer for a generic `T`, so `P._` goes past it. */
type Matched<T, Pattern> = [Pattern, unknown] extends [typeof P._, Narrow<unknown, Pattern>]
  ? T
  : Whole<T, Or<Narrow<T, Pattern>, T>>;

/** `P.narrow` leaves out the private members of a class. */
type Whole<T, Narrowed> = Narrowed extends T ? Narrowed : Narrowed & T;

/** Whether a `P.not` on the item, or on a field of it, names none of the literal texts that are there. */
type IsMisspelt<T, Pattern> =
  MatcherType<Pattern> extends 'not'
    ? string extends T
      ? false
      : [T] extends [string]
        ? NegatesNothing<T, Pattern>
        : false
    : false;

type FieldOf<T, Key> = T extends unknown ? T[Key & keyof T] : never;

type Objection<T, Pattern> = Pattern extends ManyStep | Start | End
  ? never
  : true extends Selects<Pattern>
    ? NoSelect
    : true extends
          | IsMisspelt<T, Pattern>
          | { [Key in keyof Pattern]: IsMisspelt<FieldOf<T, Key>, Pattern[Key]> }[keyof Pattern]
      ? 'This P.not names no tag of the items: is it misspelt?'
      : never;

/** Where the steps may be any pattern, there is nothing to object to. The order keeps `P._` generic. */
type Checked<T, Steps, Objections, Given> = [Objections] extends [never]
  ? Given
  : P.Pattern<T> extends Steps
    ? Given
    : Objections;

type CheckedRun<T, Run extends readonly unknown[]> = Checked<
  T,
  Run[number],
  Objection<T, Run[number]> | EdgeObjection<Run>,
  Run
>;

/** Until it is inferred, `Pattern` is `never`. A `P.when` takes the type of its parameter from that case. */
type CheckedStep<T, Pattern> = [Pattern] extends [never]
  ? P.Pattern<T>
  : Checked<T, Pattern, Objection<T, Pattern>, Pattern>;

type Elements<T, Steps> = {
  -readonly [At in keyof Steps]: ElementOf<Steps[At], Matched<T, Steps[At]>>;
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
    run: CheckedRun<T, Run>,
    handler: (run: MatchedRun<T, Run>) => Result<T>,
  ): ArrayRules<T>;
  /** The same, but only where the guard accepts the run. */
  with<const Run extends RunOf<Step<T>>>(
    run: CheckedRun<T, Run>,
    guard: (run: MatchedRun<T, Run>) => unknown,
    handler: (run: MatchedRun<T, Run>) => Result<T>,
  ): ArrayRules<T>;
  /** A step that takes all the neighbours that fit `step`, as one array. It never gives one back. */
  many<const Pattern extends Step<T>, const Min extends number>(
    this: void,
    step: CheckedStep<T, Pattern>,
    options: ManyOptions<Matched<T, Pattern>, Min>,
  ): Unnamed<ManyStep<Stretch<Matched<T, Pattern>, Min>>>;
  /** As the first step, it says that the run begins at the first item. It has no element in the tuple. */
  readonly start: Unnamed<Start>;
  /** As the last step, it says that the run ends at the last item. It has no element in the tuple. */
  readonly end: Unnamed<End>;
}
