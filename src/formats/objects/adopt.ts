// Makes a kind's value of a plain value from outside, which is never changed. This file walks records
// and lists, and `values.ts` reads what is in them.
import { typeName } from '../../helpers/builtins.js';
import { asObject, hasKey } from '../../helpers/objects.js';
import { Fault } from '../../kind/fault.js';
import {
  blankRecord,
  furtherField,
  isPlainScalar,
  mapItems,
  notRecord,
} from '../../kind/fields.js';
import type { Field, Fields, Rules } from '../../kind/kind.js';
import { leafReader, nullTest, type Manner } from './values.js';

/** Gives a kind's value, with its records and lists copied, or a `Fault`. */
export type Adopter = (given: unknown) => unknown;

/** `tagField` is a key of the outermost record that is not one too many. */
export function adopter(rules: Rules, manner: Manner, tagField?: string): Adopter {
  const { sort, inner, fields } = rules;
  if (fields) return recordAdopter(rules, fields, manner, tagField);
  if (!inner) return leafReader(rules, manner);
  if (sort === 'list') {
    const item = adopter(inner, manner);
    return (given) => (Array.isArray(given) ? mapItems(given, item) : new Fault('an array', given));
  }
  const present = adopter(inner, manner, tagField);
  const isNull = manner.foreign ? nullTest(rules) : undefined;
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
  const refuses = extra === 'refuse' || (extra !== 'drop' && !manner.foreign);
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
