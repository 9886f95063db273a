import { isObject, isPlain } from '../helpers/objects.js';
import { showAll } from '../helpers/show.js';
import { parseJson } from '../helpers/text.js';
import { Fault, lasting } from './fault.js';
import {
  createKind,
  fieldsOf,
  rulesOf,
  type Fields,
  type Infer,
  type Kind,
  type Rules,
} from './kind.js';

/** The functions of a kind that take any value and give another. */
type Step = 'check' | 'encode' | 'decode';

/** A list or record: `convert` takes each of its parts through a step, and its text is its JSON. */
function composite<T>(
  shape: Pick<Rules, 'sort' | 'inner' | 'fields'>,
  convert: (step: Step, source: unknown) => unknown,
): Kind<T> {
  // Every part goes through its own kind, which is what `T` says of the whole.
  return createKind({
    ...shape,
    check: (value) => convert('check', value),
    encode: (value) => convert('encode', value),
    decode: (json) => convert('decode', json),
    parse: (text) => convert('decode', parseJson(text) ?? text),
    format(value) {
      const json = convert('encode', value);
      return json instanceof Fault ? json : JSON.stringify(json);
    },
  } as Rules<T>);
}

/** The values of `kind`, or `null`. Empty text is `null`, so `''` cannot be written as text. */
export function optional<T>(kind: Kind<T>): Kind<T | null> {
  const inner = rulesOf(kind, 'kind.optional');
  const unlessBlank = <W>(value: unknown, written: W, blank: W, supply: string): W | Fault =>
    written === blank ? new Fault(lasting(supply), value, 'It reads as null.') : written;
  return createKind({
    sort: 'optional',
    inner,
    check: (value) => (value === null ? null : inner.check(value)),
    parse: (text) => (text === '' ? null : inner.parse(text)),
    decode: (json) => (json === null ? null : inner.decode(json)),
    format: (value) =>
      value === null ? '' : unlessBlank(value, inner.format(value), '', 'parse and format'),
    encode: (value) =>
      value === null ? null : unlessBlank(value, inner.encode(value), null, 'encode and decode'),
  });
}

/** Arrays of the values of `kind`. */
export function list<T>(kind: Kind<T>): Kind<T[]> {
  const inner = rulesOf(kind, 'kind.list');
  return composite({ sort: 'list', inner }, (step, source) => {
    if (!Array.isArray(source)) return new Fault('an array', source);
    const result: unknown[] = [];
    let same = step === 'check';
    for (const given of source) {
      const part = inner[step](given);
      if (part instanceof Fault) return part.at(result.length);
      same &&= Object.is(part, given);
      result.push(part);
    }
    return same ? (source as unknown[]) : result;
  });
}

/** An object to copy and fill. As it owns each name, assigning to `__proto__` is safe too. */
export function blankRecord(fields: Fields): Record<string, unknown> {
  return Object.fromEntries(fields.map(({ name }) => [name, null]));
}

/**
 * Objects with these fields. Like TypeScript, it accepts further fields and class instances; as
 * those would not come back, it refuses to write them.
 */
export function record<F extends Record<keyof F, Kind<unknown>>>(kinds: F): Kind<Infer<F>> {
  const fields = fieldsOf(kinds);
  const blank = blankRecord(fields);
  const expected = `an object with the fields ${showAll(Object.keys(kinds))}`;
  return composite({ sort: 'record', fields }, (step, source) => {
    if (!isObject(source) || Array.isArray(source)) return new Fault(expected, source);
    let same = step === 'check';
    const extra = same
      ? undefined
      : Object.keys(source).find((name) => !Object.hasOwn(blank, name));
    if (extra !== undefined) {
      return new Fault('no such field (or supply encode and decode)', source[extra]).at(extra);
    }
    if (!same && !isPlain(source)) return new Fault(lasting('encode and decode'), source);
    // Where a schema changes a field, the further ones are kept.
    const result = { ...(same ? source : blank) };
    for (const { name, rules } of fields) {
      // Stored records still open after an optional field was added to their kind.
      if (step === 'decode' && rules.sort === 'optional' && !Object.hasOwn(source, name)) continue;
      const part = rules[step](source[name]);
      if (part instanceof Fault) return part.at(name);
      same &&= Object.is(part, source[name]);
      result[name] = part;
    }
    return same ? source : result;
  });
}
