// Types that exist to put a missing case, or a mend, into the first line of a compile error.

/** No builder is this. It is the error for one that has `.exhaustive()` or `.otherwise()` at its end. */
export type EndWithWith =
  'End with a .with() for every case. Leave out .exhaustive(); for .otherwise(f), write .with(P._, f)';

/** The nodes that a builder has no case for. Before ts-pattern 5.8, it also has those of split tags. */
type Unmatched<Builder> = Builder extends { narrow(): infer Narrowed }
  ? LeftOver<Narrowed>
  : LeftOver<Builder>;

type LeftOver<Builder> = Builder extends { otherwise(handler: (node: infer N) => never): unknown }
  ? N
  : unknown;

/** The open end keeps it a template, which the compiler prints without escaping the quotes. */
type Missing<N> = N extends { tag: infer Tag extends string | number }
  ? `Missing case: "${Tag}"${string}`
  : 'Missing case';

/**
 * The `this` of a call of `matcher`. The compiler checks it before the arguments, and in one line.
 * ts-pattern makes a builder's `exhaustive` a function only once no case is missing.
 */
export type AllCases<Exhaustive, Builder> = [Exhaustive] extends [() => unknown]
  ? unknown
  : Missing<Unmatched<Builder>>;
