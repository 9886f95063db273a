import { FIELD_OPTIONS, type FieldOptions } from '../../kind/tagging.js';
import type { ErrorOptions } from '../options.js';
import type { Tags } from '../tags.js';

/** How plain values are read. `V` matters only to `tags`. */
export interface ObjectOptions<V = unknown> extends ErrorOptions, FieldOptions {
  /** Maps the text of `tagField`, or a key of `tagKeys`, to a tag; or to `null` to skip it. */
  tags?: Tags<V, Readonly<Record<string, unknown>>> | undefined;
  /** In place of `tagField`, gives an item's tag, or `null` to skip it. `undefined` is an error. */
  tagOf?: ((item: unknown) => string | null | undefined) | undefined;
}

export const OBJECT_OPTIONS = [...FIELD_OPTIONS, 'tags', 'tagOf', 'onError'];
