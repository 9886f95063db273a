import { isObject, isPlain } from '../objects.js';
import { show, showAll } from '../show.js';
import { misuse } from '../usage.js';
import { Fault } from './fault.js';
import { createKind, rulesOf, type Infer, type Json, type Kind, type Rules } from './kind.js';

/** Parses JSON text; `undefined`, which no JSON stands for, if it is not JSON. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Completes the rules of a list or record, whose text is its JSON. */
function withJsonText<T>(rules: Omit<Rules<T>, 'parse' | 'format'>): Kind<T> {
  return createKind({
    ...rules,
    parse(text) {
      const json = parseJson(text);
      return json === undefined ? new Fault(`a ${rules.sort} as JSON`, text) : rules.decode(json);
    },
    format(value) {
      const json = rules.encode(value);
      return json instanceof Fault ? json : JSON.stringify(json);
    },
  });
}

/** The values of `kind`, or `null`. Empty text is `null`, so `''` cannot be written as text. */
export function optional<T>(kind: Kind<T>): Kind<T | null> {
  const inner = rulesOf(kind, 'kind.optional');
  const unlessBlank = <W>(value: unknown, written: W, blank: W, supply: string): W | Fault =>
    written === blank
      ? new Fault('a value that does not read back as null', value, `Supply ${supply}.`)
      : written;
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

/** Converts each item. With `share`, an array whose items all stay the same is returned itself. */
function mapItems<T>(
  list: unknown,
  convert: (item: unknown) => T | Fault,
  share = false,
): T[] | Fault {
  if (!Array.isArray(list)) return new Fault('an array', list);
  // Each item is either overwritten with a `T` or found to be one.
  let result = (share ? list : [...(list as unknown[])]) as T[];
  for (let index = 0; index < list.length; index++) {
    const item = convert(list[index]);
    if (item instanceof Fault) return item.at(index);
    if (Object.is(item, list[index])) continue;
    if (result === list) result = [...result];
    result[index] = item;
  }
  return result;
}

/** Arrays of the values of `kind`. */
export function list<T>(kind: Kind<T>): Kind<T[]> {
  const inner = rulesOf(kind, 'kind.list');
  return withJsonText({
    sort: 'list',
    inner,
    check: (value) => mapItems(value, inner.check, true),
    encode: (value) => mapItems(value, inner.encode),
    decode: (json) => mapItems(json, inner.decode),
  });
}

/** An object to copy and fill. As it owns each name, assigning to `__proto__` is safe too. */
export function blankRecord(fields: readonly { name: string }[]): Record<string, unknown> {
  return Object.fromEntries(fields.map(({ name }) => [name, null]));
}

/**
 * Objects with these fields. Like TypeScript, it accepts further fields and class instances; as
 * those would not come back, it refuses to write them.
 */
export function record<F extends Record<keyof F, Kind<unknown>>>(kinds: F): Kind<Infer<F>> {
  if (!isPlain(kinds)) throw misuse('kind.record', 'an object of kinds', kinds);
  const names = Object.keys(kinds);
  const fields = Object.entries(kinds).map(([name, kind]) => ({
    name,
    rules: rulesOf(kind, `field ${show(name)}`),
  }));
  const blank = blankRecord(fields);
  const expected = `an object with the fields ${showAll(names)}`;

  function check(value: unknown): unknown {
    if (!isObject(value) || Array.isArray(value)) return new Fault(expected, value);
    let result = value;
    for (const { name, rules } of fields) {
      const given = value[name];
      const kept = rules.check(given);
      if (kept instanceof Fault) return kept.at(name);
      if (!Object.is(kept, given)) result = { ...result, [name]: kept };
    }
    return result;
  }

  function convert(source: unknown, writing: boolean): unknown {
    const hint = writing ? 'To keep it, supply encode and decode with kind.custom.' : '';
    if (!isObject(source) || !isPlain(source)) return new Fault(expected, source, hint);
    for (const name in source) {
      if (!Object.hasOwn(blank, name))
        return new Fault('no such field', source[name], hint).at(name);
    }
    const result = { ...blank };
    for (const { name, rules } of fields) {
      // Stored records still open after an optional field was added to their kind.
      if (!writing && rules.sort === 'optional' && !Object.hasOwn(source, name)) continue;
      const field = writing ? rules.encode(source[name]) : rules.decode(source[name]);
      if (field instanceof Fault) return field.at(name);
      result[name] = field;
    }
    return result;
  }

  // Every field went through its own kind, which is what `Infer<F>` says of the whole.
  return withJsonText({
    sort: 'record',
    fields,
    check,
    encode: (value) => convert(value, true) as Json | Fault,
    decode: (json) => convert(json, false),
  }) as Kind<Infer<F>>;
}
