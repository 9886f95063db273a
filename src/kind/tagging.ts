// The options that say how third-party data tags its items.
import { TagchainError } from '../errors.js';
import { assertChoice, assertSyncFunction, usageError } from '../helpers/usage.js';

/** Where the tag and value lie, in objects that are not `{ tag, value }`. */
export interface FieldOptions {
  /** The key that says what each object is. */
  tagField?: string | undefined;
  /** With `tagField` or `tagOf`, the key that holds the value. By default that is the whole object. */
  valueField?: string | undefined;
  /** In place of those, each tag is a key with its value under it, as in `{ door: { open: true } }`. */
  tagKeys?: boolean | undefined;
}

export const FIELD_OPTIONS = ['tagField', 'valueField', 'tagKeys'];

/** Whether the items are third-party data, and not `{ tag, value }`. */
export const isThirdParty = ({
  tagField,
  tagOf,
  tagKeys,
}: FieldOptions & { tagOf?: unknown }): boolean =>
  tagField !== undefined || tagOf !== undefined || tagKeys === true;

/** Throws unless the options name one way to find the tag, and what needs `tagField` has it. */
export function assertFieldOptions(
  options: FieldOptions & { tags?: unknown; tagOf?: unknown },
): void {
  const { tagField, valueField, tags, tagOf, tagKeys } = options;
  assertKey('tagField', tagField);
  assertKey('valueField', valueField);
  assertChoice('tagKeys', tagKeys, [true, false]);
  if (tagKeys) {
    if (tagField === undefined && valueField === undefined && tagOf === undefined) return;
    throw new TagchainError(
      'USAGE',
      'options: with tagKeys the key is the tag, so leave out tagField, valueField and tagOf.',
    );
  }
  if (tagOf !== undefined) {
    assertSyncFunction('tagOf', tagOf);
    if (tagField === undefined && tags === undefined) return;
    throw new TagchainError(
      'USAGE',
      'options: tagOf gives the tag, so leave out tagField and tags.',
    );
  }
  if (tagField === undefined && (valueField !== undefined || tags !== undefined)) {
    throw new TagchainError(
      'USAGE',
      'options: valueField and tags need tagField, the key that says what each object is.',
    );
  }
  if (tagField !== undefined && tagField === valueField) {
    throw usageError('valueField', 'another key than tagField', valueField);
  }
}

function assertKey(name: string, key: unknown): void {
  if (key !== undefined && typeof key !== 'string') {
    throw usageError(name, 'the name of a key', key);
  }
}

/** For an item of a nested kind that is not `{ tag, value }`. */
export const NESTED_OPTIONS_HINT =
  'The JSON and object readers take other items, if you give tagField or tagKeys both to the reader and to kind.chain or kind.entry.';
