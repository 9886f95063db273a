import { TagchainError } from '../../errors.js';
import { misuse } from '../../helpers/usage.js';
import type { ReadOptions } from '../options.js';
import type { Tags } from '../tags.js';

/** Where the tag and value lie, in objects that are not `{"tag":…,"value":…}`. */
export interface FieldOptions {
  /** The key that says what each object is. */
  tagField?: string | undefined;
  /** With `tagField`, the key that holds the value. By default the value is the whole object. */
  valueField?: string | undefined;
}

/** How JSON Lines are read. `V` matters only to `tags`. */
export interface JsonLinesOptions<V = unknown> extends ReadOptions, FieldOptions {
  /** With `tagField`, maps its text to a tag, or to `null` to pass the object over. */
  tags?: Tags<V, Readonly<Record<string, unknown>>> | undefined;
  /** The size, in UTF-8 bytes, past which a line is refused. Default 16 MiB. */
  maxLineBytes?: number | undefined;
}

/** Throws unless the two fields are keys that differ, and what needs `tagField` has it. */
export function needFields(options: FieldOptions & { tags?: unknown }): void {
  const { tagField, valueField, tags } = options;
  for (const [name, key] of Object.entries({ tagField, valueField })) {
    if (key !== undefined && typeof key !== 'string') throw misuse(name, 'the name of a key', key);
  }
  if (tagField === undefined && (valueField !== undefined || tags !== undefined)) {
    throw new TagchainError(
      'USAGE',
      'options: valueField and tags need tagField, the key that says what each object is.',
    );
  }
  if (tagField !== undefined && tagField === valueField) {
    throw misuse('valueField', 'another key than tagField', valueField);
  }
}
