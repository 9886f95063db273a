// The types of `Chain.rewrite`.
import type { P } from 'ts-pattern';
import type { Entry } from '../node.js';
import type {
  EdgeObjection,
  ElementOf,
  End,
  ManyOptions,
  ManyStep,
  Narrow,
  NegatesNothing,
  NoSelect,
  Or,
  RunOf,
  Selects,
  Start,
  Stretch,
  Unless,
  Unnamed,
  WithoutEdges,
} from './types.js';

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

/** What is wrong with a step that fits `RewriteStep`, which lets unknown keys through. */
type Objection<V, Step> = Step extends PropertyKey | ManyStep | Start | End
  ? never
  : keyof Step extends 'tag' | 'value'
    ? true extends Selects<Step>
      ? NoSelect
      : NegatesNothing<keyof V, Step[keyof Step & 'tag']> extends true
        ? 'This P.not names no tag of the chain: is it misspelt?'
        : never
    : 'A step has only tag and value: a neighbour is a step of its own';

type Checked<V, Run extends readonly unknown[]> =
  RewriteStep<V> extends Run[number]
    ? Run
    : Unless<Objection<V, Run[number]> | EdgeObjection<Run>, Run>;

type CheckedStep<V, Step> = RewriteStep<V> extends Step ? Step : Unless<Objection<V, Step>, Step>;

/** The entries that a step matches. */
type Matched<V, Step> = Step extends { readonly tag: infer Tag }
  ? Or<MatchedTags<V, TagsOf<V, Tag>, Step>, MatchedTags<V, TagsOf<V, Tag>, unknown>>
  : MatchedTags<V, Step, unknown>;

type TagsOf<V, Tag> = Tag extends keyof V ? Tag : Or<Narrow<keyof V, Tag>, keyof V>;

type MatchedTags<V, Tag, Step> = Tag extends keyof V
  ? EntryOf<Tag, Step extends { readonly value: infer Value } ? Narrow<V[Tag], Value> : V[Tag]>
  : never;

type EntryOf<Tag, Value> = [Value] extends [never]
  ? never
  : { readonly tag: Tag; readonly value: Value };

type Elements<V, Steps> = {
  -readonly [At in keyof Steps]: ElementOf<Steps[At], Matched<V, Steps[At]>>;
};

type MatchedRun<V, Run> = Elements<V, WithoutEdges<Run>>;

/**
 * The builder of `Chain.rewrite`. A function from one builder to the next is a set of rules for the
 * chains over exactly the tags of `V`. To serve other chains too, share the handler.
 *
 * @example
 * const joinText = (run: { value: string }[]): Entry<{ text: string }> => ({
 *   tag: 'text',
 *   value: run.map(({ value }) => value).join(''),
 * });
 * const tidy = (r: RewriteRules<{ text: string; pause: number }>) =>
 *   r.with(['text', 'text'], joinText).with(['pause', r.end], () => []);
 */
export interface RewriteRules<in out V> {
  /** Replaces a run of neighbours with what the handler returns: an entry, several, or `[]`. */
  with<const Run extends RunOf<RewriteStep<V>>>(
    run: Checked<V, Run>,
    handler: (run: MatchedRun<V, Run>) => Entry<V> | Iterable<Entry<V>>,
  ): RewriteRules<V>;
  /** The same, but only where the guard accepts the run. */
  with<const Run extends RunOf<RewriteStep<V>>>(
    run: Checked<V, Run>,
    guard: (run: MatchedRun<V, Run>) => unknown,
    handler: (run: MatchedRun<V, Run>) => Entry<V> | Iterable<Entry<V>>,
  ): RewriteRules<V>;
  /** A step that takes all the neighbours that fit `step`, as one array. It never gives one back. */
  many<const Step extends RewriteStep<V>, const Min extends number>(
    this: void,
    step: CheckedStep<V, Step>,
    options: ManyOptions<Matched<V, Step>, Min>,
  ): Unnamed<ManyStep<Stretch<Matched<V, Step>, Min>>>;
  /** As the first step, it says that the run begins at the head. It has no element in the tuple. */
  readonly start: Unnamed<Start>;
  /** As the last step, it says that the run ends at the tail. It has no element in the tuple. */
  readonly end: Unnamed<End>;
}
