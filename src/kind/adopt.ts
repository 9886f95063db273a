// Makes a kind's value of a plain value from outside, which is never changed.
import { isDate, typeName } from '../helpers/builtins.js';
import { asObject, hasKey } from '../helpers/objects.js';
import { Fault } from './fault.js';
import { blankRecord, furtherField, isPlainScalar, mapItems, notRecord } from './fields.js';
import type { Field, Fields, Rules } from './kind.js';

/** Gives a kind's value, with its records and lists copied, or a `Fault`. */
export type Adopter = (given: unknown) => unknown;

/** How much is made of what is given. */
export interface Manner {
  /** The adopter of a kind that is no record, list or optional. */
  readonly leaf: (rules: Rules) => Adopter;
  /** Whether a record passes over further keys, unless it has `extra: 'refuse'`. */
  readonly passesOver: boolean;
  /** The test for what else an optional reads as `null`. */
  readonly nullTest?: ((optional: Rules) => (given: unknown) => boolean) | undefined;
}

/** Takes a kind's own values and their JSON. A codec takes its input. */
export const HELD_OR_JSON: Manner = {
  passesOver: true,
  leaf({ sort, codec, check, decode }) {
    return (given) => {
      const isInput = codec && !(sort === 'epoch' && isDate(given));
      const kept = isInput ? decode(given) : check(given);
      return kept instanceof Fault && !isInput ? decode(given) : kept;
    };
  },
};

/** `tagField` is a key of the outermost record that is not one too many. */
export function adopter(rules: Rules, manner: Manner, tagField?: string): Adopter {
  const { sort, inner, fields } = rules;
  if (fields) return recordAdopter(rules, fields, manner, tagField);
  if (!inner) return manner.leaf(rules);
  if (sort === 'list') {
    const item = adopter(inner, manner);
    return (given) => (Array.isArray(given) ? mapItems(given, item) : new Fault('an array', given));
  }
  const present = adopter(inner, manner, tagField);
  const isNull = manner.nullTest?.(rules);
  return (given) =>
    given === null || given === undefined || isNull?.(given) ? null : present(given);
}

function recordAdopter(
  { extra }: Rules,
  fields: Fields,
  manner: Manner,
  tagField?: string,
): Adopter {
  const blank = blankRecord(fields);
  const adopters = fields.map(({ rules }) => adopter(rules, manner));
  const refuses = extra === 'refuse' || (extra !== 'drop' && !manner.passesOver);
  return (original) => {
    const given = asObject(original);
    if (given === undefined) return notRecord(fields, original);
    if (refuses) {
      const name = Object.keys(given).find((key) => key !== tagField && !Object.hasOwn(blank, key));
      if (name !== undefined) return furtherField(name, given[name], extra);
    }
    const record = { ...blank };
    for (let at = 0; at < fields.length; at++) {
      // It is within both arrays.
      const field = fields[at] as Field;
      const { name } = field;
      let value = given[name];
      if (field.rules.missing !== undefined || !isPlainScalar(field, value)) {
        const present = hasKey(given, name);
        // A date or a Set would pass for a record whose fields are all absent.
        if (!present && typeName(given) !== 'Object') return notRecord(fields, given);
        value = (adopters[at] as Adopter)(present ? value : undefined);
        if (value instanceof Fault) return value.at(name);
      }
      record[name] = value;
    }
    return record;
  };
}
