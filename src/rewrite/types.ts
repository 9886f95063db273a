// The types that the rules of chains and of arrays share.
import type { P } from 'ts-pattern';

/** The options of `rewrite`, on a chain or an array. */
export interface RewriteOptions {
  /** Rules that still apply after this many rewrites throw. By default 10 × size + 10,000. */
  maxRewrites?: number | undefined;
  /** With `false`, the rules go once from left to right, and what they write is not matched again. */
  rematch?: boolean | undefined;
}

// These exist only as types. With `tag`, the error for a misspelt tag beside them still points at that tag.
type Special<Name> = { readonly '~step': Name; readonly tag?: never };
export type Start = Special<'start'>;
export type End = Special<'end'>;
/** A stretch, which a guard and a handler get as `Items`. */
export type ManyStep<Items = unknown> = {
  readonly '~step': 'many';
  readonly tag?: never;
  readonly '~items': Items;
};

/** The same type with no name, which a user's declaration can spell out. It could not import ours. */
export type Unnamed<T> = T extends unknown ? { [Key in keyof T]: T[Key] } : never;

/** The options of `r.many`. */
export type ManyOptions<Item, Min> = {
  /** The fewest items that the stretch may have. */
  readonly min: Min;
  /** Ends the stretch between two neighbours that both fit. It may be asked often, and in any order. */
  readonly while?: ((previous: Item, next: Item) => unknown) | undefined;
};

export type Stretch<Item, Min> = 0 extends Min ? Item[] : [Item, ...Item[]];

/** The runs of steps for one item, stretches and edges. */
export type RunOf<Step> = readonly [
  Step | ManyStep | Start | End,
  ...(Step | ManyStep | Start | End)[],
];

/** Whether a step is of this special sort. By its keys, one that is typed `any` is not. */
export type Is<Step, Sort> = [Step, keyof Step] extends [Sort, keyof Sort] ? true : false;

/** The steps that have an element in the tuple. */
export type WithoutEdges<Run> = Run extends readonly [infer First, ...infer Rest]
  ? WithoutEnd<Is<First, Start> extends true ? Rest : Run>
  : Run;

type WithoutEnd<Run> = Run extends readonly [...infer Rest, infer Last]
  ? Is<Last, End> extends true
    ? Rest
    : Run
  : Run;

/** What the tuple has for a step: a `many`'s array, or else `One`. A step may be either. */
export type ElementOf<Step, One> =
  Is<Step, ManyStep> extends true
    ? ItemsOf<Step>
    : One | ItemsOf<0 extends 1 & Step ? never : Step>;

type ItemsOf<Step> = Step extends ManyStep ? Step['~items'] : never;

/** The run itself, or else the sentence that the compile error should show. */
export type Unless<Objection, Run> = [Objection] extends [never] ? Run : Objection;

/** What is wrong with the edges of a run. */
export type EdgeObjection<Run> =
  WithoutEdges<Run> extends readonly (infer Step)[]
    ? Step extends Start | End
      ? 'r.start goes only first, and r.end only last'
      : never
    : never;

export type NoSelect = 'Leave out P.select: the handler gets the whole run';

/** What ts-pattern calls a `P.…`, such as `'not'`; `undefined` for any other pattern, or if that is unknown. */
export type MatcherType<Pattern> = Pattern extends { [P.matcher](): { matcherType?: infer Type } }
  ? string extends Type
    ? undefined
    : Type
  : undefined;

/** Whether a pattern has a `P.select`. One inside another `P.…`, or six deep, shows only at run time. */
export type Selects<Pattern, Depth extends unknown[] = []> = Depth['length'] extends 6
  ? false
  : Pattern extends { [P.matcher](): unknown }
    ? MatcherType<Pattern> extends 'select'
      ? true
      : false
    : Pattern extends readonly unknown[]
      ? Selects<Pattern[number], [...Depth, 0]>
      : Pattern extends object
        ? Selects<Pattern[keyof Pattern], [...Depth, 0]>
        : false;

/** Whether a pattern is a `P.not` that keeps none of these tags out. Unlike the other patterns, it takes any. */
export type NegatesNothing<Tags, Pattern> =
  MatcherType<Pattern> extends 'not'
    ? [Tags] extends [Narrow<Tags, Pattern>]
      ? true
      : false
    : false;

/** As in ts-pattern, a pattern that seems to leave nothing, such as `P.not(P.when(…))`, narrows nothing. */
export type Or<Narrow, Wide> = [Narrow] extends [never] ? Wide : Narrow;

/** `P.narrow`, which in older releases of ts-pattern takes only what is known to be a pattern. */
export type Narrow<Input, Pattern> = [Pattern] extends [P.Pattern<unknown>]
  ? P.narrow<Input, Pattern>
  : Input;
