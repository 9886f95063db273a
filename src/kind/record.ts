import { typeName } from '../helpers/builtins.js';
import { hasKey, isObject, isPlain } from '../helpers/objects.js';
import { optionsOrIndex, needChoice } from '../helpers/usage.js';
import { composite, type Conversion } from './composite.js';
import { Fault } from './fault.js';
import { blankRecord, fitsAsDeclared, furtherField, mendFor, notRecord } from './fields.js';
import { fieldsOf, type Infer, type Kind } from './kind.js';

interface RecordOptions {
  /**
   * What to do with a field that is not listed: `'drop'` stores a copy without it, and `'refuse'`
   * throws. By default the value is held as it is, but cannot be written.
   */
  extra?: 'drop' | 'refuse' | undefined;
}

/** Objects with these fields. See `extra` for objects that have more, and for class instances. */
export function record<F extends Record<keyof F, Kind<unknown>>>(
  kinds: F,
  options: RecordOptions | number = {},
): Kind<Infer<F>> {
  const { extra } = optionsOrIndex(options, ['extra']);
  needChoice('extra', extra, ['drop', 'refuse']);
  const fields = fieldsOf(kinds);
  const blank = blankRecord(fields);

  /** What the object has that would not come back: a further field, or a class. */
  function surplus(source: Record<string, unknown>): Fault | undefined {
    const name = Object.keys(source).find((key) => !Object.hasOwn(blank, key));
    if (name !== undefined) return furtherField(name, source[name], extra);
    return isPlain(source) ? undefined : new Fault('a plain object', source, mendFor(extra));
  }

  function check(source: unknown, held?: unknown): unknown {
    if (!isObject(source) || Array.isArray(source)) return notRecord(fields, source);
    const exact = fitsAsDeclared(fields, source);
    if (exact && extra === undefined) return source;
    const fault = extra === 'refuse' && !(exact && isPlain(source)) && surplus(source);
    if (fault) return fault;

    let copy = extra === 'drop' ? { ...blank } : undefined;
    for (const { name, rules } of fields) {
      const given = source[name];
      const kept = rules.check(given, isObject(held) ? held[name] : undefined);
      if (kept instanceof Fault) return kept.at(name);
      // Where a schema changes a field, the further ones are kept.
      if (!copy && !Object.is(kept, given)) copy = { ...source, ...listed(source) };
      if (copy) copy[name] = kept;
    }
    return copy ?? source;
  }

  /** The listed fields as own properties, though a class may have them as getters. */
  function listed(source: Record<string, unknown>): Record<string, unknown> {
    return Object.fromEntries(fields.map(({ name }) => [name, source[name]]));
  }

  function convert(conversion: Conversion, source: unknown): unknown {
    if (!isObject(source) || Array.isArray(source)) return notRecord(fields, source);
    const passesOver = extra === 'drop' || (conversion === 'accept' && !extra);
    const fault = !passesOver && surplus(source);
    if (fault) return fault;
    const result = { ...blank };
    for (const { name, rules, optional } of fields) {
      // Stored records still open after an optional field was added to their kind.
      if (conversion !== 'encode' && optional && !hasKey(source, name)) {
        // A Map or a date would pass for a record whose fields are all absent.
        if (typeName(source) !== 'Object') return notRecord(fields, source);
        continue;
      }
      const part = rules[conversion](source[name]);
      if (part instanceof Fault) return part.at(name);
      result[name] = part;
    }
    return result;
  }

  return composite({ sort: 'record', fields, extra, check }, convert);
}
