// The types of `Chain.rewrite`.
import type { P } from 'ts-pattern';
import type { Entry } from '../node.js';

/**
 * The steps that name their tag. `P.Pattern<Entry<V>>` would not do: it merges the members of a
 * union, and so takes the value of one tag under another.
 */
type TaggedStep<V> = {
  [T in keyof V]: { readonly tag: T; readonly value?: P.Pattern<V[T]> };
}[keyof V];

/** A step whose tag is a pattern, such as `P._`. */
interface PatternStep<V> {
  readonly tag: Exclude<P.Pattern<keyof V>, PropertyKey>;
  readonly value?: P.Pattern<V[keyof V]>;
}

/** What one node of a run must be: a tag, or `{ tag, value? }` with ts-pattern patterns. */
export type RewriteStep<V> = keyof V | TaggedStep<V> | PatternStep<V>;

/** What ts-pattern calls a `P.…`, such as `'not'`; `undefined` for any other pattern. */
type MatcherType<Pattern> = Pattern extends { [P.matcher](): { matcherType?: infer Type } }
  ? Type
  : undefined;

/** Whether a pattern has a `P.select`. One inside another `P.…`, or six deep, shows only at run time. */
type Selects<Pattern, Depth extends unknown[] = []> = Depth['length'] extends 6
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

/** Whether a step's tag is a `P.not` that keeps no tag out. Unlike the other patterns, it takes any. */
type NegatesNothing<V, Step> = Step extends { readonly tag: infer Tag }
  ? [MatcherType<Tag>, keyof V] extends ['not', Narrow<keyof V, Tag>]
    ? true
    : false
  : false;

/** What is wrong with a step that fits `RewriteStep`, which lets unknown keys through. */
type Objection<V, Step> = Step extends PropertyKey
  ? never
  : keyof Step extends 'tag' | 'value'
    ? true extends Selects<Step>
      ? 'Leave out P.select: the handler gets the whole run'
      : NegatesNothing<V, Step> extends true
        ? 'This P.not names no tag of the chain: is it misspelt?'
        : never
    : 'A step has only tag and value: a neighbour is a step of its own';

/** The run itself, or else the sentence that the compile error should show. */
type Checked<V, Run extends readonly unknown[]> =
  RewriteStep<V> extends Run[number]
    ? Run
    : [Objection<V, Run[number]>] extends [never]
      ? Run
      : Objection<V, Run[number]>;

/** As in ts-pattern, a pattern that seems to leave nothing, such as `P.not(P.when(…))`, narrows nothing. */
type Or<Narrow, Wide> = [Narrow] extends [never] ? Wide : Narrow;

/** The entries that a step matches. */
type Matched<V, Step> = Step extends { readonly tag: infer Tag }
  ? Or<MatchedTags<V, TagsOf<V, Tag>, Step>, MatchedTags<V, TagsOf<V, Tag>, unknown>>
  : MatchedTags<V, Step, unknown>;

/** `P.narrow`, which in older releases of ts-pattern takes only what is known to be a pattern. */
type Narrow<Input, Pattern> = [Pattern] extends [P.Pattern<unknown>]
  ? P.narrow<Input, Pattern>
  : Input;

type TagsOf<V, Tag> = Tag extends keyof V ? Tag : Or<Narrow<keyof V, Tag>, keyof V>;

type MatchedTags<V, Tag, Step> = Tag extends keyof V
  ? EntryOf<Tag, Step extends { readonly value: infer Value } ? Narrow<V[Tag], Value> : V[Tag]>
  : never;

type EntryOf<Tag, Value> = [Value] extends [never]
  ? never
  : { readonly tag: Tag; readonly value: Value };

type MatchedRun<V, Run> = { -readonly [At in keyof Run]: Matched<V, Run[At]> };

/**
 * The builder of `Chain.rewrite`. A function from one builder to the next is a set of rules, which
 * can be shared and composed.
 *
 * @example
 * const joinText = (r: RewriteRules<{ text: string }>) =>
 *   r.with(['text', 'text'], ([a, b]) => ({ tag: 'text', value: a.value + b.value }));
 */
export interface RewriteRules<in out V> {
  /** Replaces a run of neighbours with what the handler returns: an entry, several, or `[]`. */
  with<const Run extends readonly [RewriteStep<V>, ...RewriteStep<V>[]]>(
    run: Checked<V, Run>,
    handler: (run: MatchedRun<V, Run>) => Entry<V> | Iterable<Entry<V>>,
  ): RewriteRules<V>;
  /** The same, but only where the guard accepts the run. */
  with<const Run extends readonly [RewriteStep<V>, ...RewriteStep<V>[]]>(
    run: Checked<V, Run>,
    guard: (run: MatchedRun<V, Run>) => unknown,
    handler: (run: MatchedRun<V, Run>) => Entry<V> | Iterable<Entry<V>>,
  ): RewriteRules<V>;
}

/** The options of `Chain.rewrite`. */
export interface RewriteOptions {
  /** Rules that still apply after this many rewrites throw. By default 10 × size + 10,000. */
  maxRewrites?: number | undefined;
}
