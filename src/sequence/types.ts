// The types that turn a shape into the type of its value.

declare const carries: unique symbol;

/** A piece of a shape that gives a `T`, out of nodes with the tags of `V`. */
export interface Part<V, T> {
  /** Only a type. With the tags as a union, a part over fewer kinds fits where more are allowed. */
  readonly [carries]: { readonly tags: keyof V; readonly value: T };
}

/** Says which nodes come in which order: a tag, an object of shapes, a part, or a sequence. */
export type Shape<Tag> = Tag | AnyPart<Tag> | NamedShapes<Tag>;

type NamedShapes<Tag> = { readonly [name: string]: Shape<Tag> };

/** Shapes go by the tags alone, so that a compile error lists those and not every value's type. */
interface AnyPart<Tag> {
  readonly [carries]: { readonly tags: Tag; readonly value: unknown };
}

/** The value that a shape gives. */
export type Value<V, S> = S extends keyof V
  ? V[S]
  : S extends { readonly [carries]: { readonly value: infer T } }
    ? T
    : { -readonly [N in keyof S]: Value<V, S[N]> };

/** What `sequence` hands to its `build` function. */
export interface Parts<V> {
  /** The shape's value, or `null` if the next node does not start it. */
  optional<const S extends Shape<keyof V>>(this: void, shape: S): Part<V, Value<V, S> | null>;
  /** An array of as many as come: at least `min`, by default 0, and at most `max`. */
  many<const S extends Shape<keyof V>>(
    this: void,
    shape: S,
    options?: { min?: number | undefined; max?: number | undefined },
  ): Part<V, Value<V, S>[]>;
  /** One node of any of these tags, as `{ tag, value }`; or one of these groups, under its name. */
  oneOf<const C extends readonly (keyof V | NamedShapes<keyof V>)[]>(
    this: void,
    ...choices: C
  ): Part<V, Chosen<V, C[number]>>;
  /**
   * An object whose fields come in any order. The items of a `many` may be scattered among the others.
   * It ends when every field is full, or at the first node that none can take. With
   * `repeats: 'replace'`, a node for a field that is full replaces it.
   */
  anyOrder<const S extends NamedShapes<keyof V>>(
    this: void,
    fields: S,
    options?: { repeats?: 'replace' | undefined },
  ): Part<V, Value<V, S>>;
}

// One signature for both forms of `oneOf`, as overloads would bury a misspelt tag in a long error.
type Chosen<V, C> = C extends keyof V
  ? { tag: C; value: V[C] }
  : { [N in keyof C]: { tag: N extends number ? `${N}` : N; value: Value<V, C[N]> } }[keyof C];
