import { tryJson } from '../helpers/text.js';
import { keepDigits, withDigits } from './digits.js';
import type { Read } from './fields.js';
import { Issue } from './issue.js';
import { createKind, type Kind } from './kind.js';
import type { ListShape, NestedShape, RecordShape, Rules } from './rules.js';

/** The functions of a kind that turn a value into JSON, or back. */
export type Conversion = 'encode' | 'decode' | 'accept';

/**
 * A kind made of others: a `converter` takes each of its parts to or from JSON, and that is its text too.
 * A kind may be made anew for each request, so a converter puts off any work until its first use.
 */
export function composite<T>(
  shape: (ListShape | RecordShape | NestedShape) & Pick<Rules, 'check'>,
  converter: (conversion: Conversion) => Read,
): Kind<T> {
  const encode = converter('encode');
  const decode = converter('decode');
  const rules = {
    ...shape,
    encode,
    decode,
    accept: converter('accept'),
    parse(text) {
      const digits = withDigits(text);
      return decode(keepDigits(rules, tryJson(text), digits) ?? text);
    },
    format(value) {
      const json = encode(value);
      return json instanceof Issue ? json : JSON.stringify(json);
    },
    // Every part goes through its own kind, which is what `T` says of the whole.
  } as Rules<T>;
  return createKind(rules);
}
