import { tryJson } from '../helpers/text.js';
import { keepDigits, withDigits } from './digits.js';
import type { Read } from './fields.js';
import { Issue } from './issue.js';
import { createKind, type Kind } from './kind.js';
import type { ListShape, NestedShape, RecordShape, Rules } from './rules.js';

/** The functions of a kind that turn a value into JSON, or back. */
export type Conversion = 'encode' | 'decode' | 'accept';

/** A kind made of others: a `converter` takes each of its parts to or from JSON, and that is its text too. */
export function composite<T>(
  shape: (ListShape | RecordShape | NestedShape) & Pick<Rules, 'check'>,
  converter: (conversion: Conversion) => Read,
): Kind<T> {
  // Each is made at its first use, as a kind may be made anew for each request.
  function lazily(conversion: Conversion): Read {
    let read: Read | undefined;
    return (given) => (read ??= converter(conversion))(given);
  }
  const encode = lazily('encode');
  const decode = lazily('decode');
  const rules = {
    ...shape,
    encode,
    decode,
    accept: lazily('accept'),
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
