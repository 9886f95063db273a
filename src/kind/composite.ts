import { tryJson } from '../helpers/text.js';
import { keepDigits, withDigits } from './digits.js';
import { Fault } from './fault.js';
import { createKind, type Kind, type Rules } from './kind.js';

/** The functions of a kind that turn a value into JSON, or back. */
export type Conversion = 'encode' | 'decode' | 'accept';

/** A list or record: `convert` takes each of its parts to or from JSON, and that is its text too. */
export function composite<T>(
  shape: Pick<Rules, 'sort' | 'inner' | 'fields' | 'extra' | 'check'>,
  convert: (conversion: Conversion, source: unknown) => unknown,
): Kind<T> {
  const rules = {
    ...shape,
    encode: (value) => convert('encode', value),
    decode: (json) => convert('decode', json),
    accept: (value) => convert('accept', value),
    parse: (text) => convert('decode', keepDigits(rules, tryJson(text), withDigits(text)) ?? text),
    format(value) {
      const json = convert('encode', value);
      return json instanceof Fault ? json : JSON.stringify(json);
    },
    // Every part goes through its own kind, which is what `T` says of the whole.
  } as Rules<T>;
  return createKind(rules);
}
