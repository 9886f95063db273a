// Types that exist to put a missing case, or a fix, into the first line of a compile error.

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
type MissingCase<N> = N extends { tag: infer Tag extends string | number }
  ? `Missing case: "${Tag}"${string}`
  : 'Missing case';

/**
 * The `this` of a call of `matcher`. The compiler checks it before the arguments, and in one line.
 * ts-pattern makes a builder's `exhaustive` a function only once no case is missing.
 */
export type AllCases<Exhaustive, Builder> = [Exhaustive] extends [() => unknown]
  ? unknown
  : MissingCase<Unmatched<Builder>>;

/**
 * Any `this`, inside a wrapper that is typed `typeof matcher`, whose own caller has been checked.
 * There, `Wrapped` is inferred as a type parameter. In every other call it stays `never`.
 */
export type InWrapper<Wrapped> = Wrapped extends unknown ? unknown : never;

/** The result of a matcher, until it is inferred. */
export type NotInferred = { readonly '~notInferred': true };

/**
 * A builder after its last case. It asks for `exhaustive` only once `R` is known. Else the compiler
 * would work that member out for a last `.with` that is still generic, at five times the cost.
 */
export type Finished<R, Exhaustive, Wrapped> = { run: () => R; '~wrapped'?: Wrapped } & ([
  R,
  keyof R,
] extends [NotInferred, keyof NotInferred]
  ? unknown
  : { exhaustive: Exhaustive });

/** `R`, which is not to be inferred from where the matcher goes. `NoInfer` would stay in hover text. */
export type FromCases<R> = [R][R extends unknown ? 0 : never];
