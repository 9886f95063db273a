// The plain objects that stand for tagged values.
import { memoize } from '../../helpers/memoize.js';
import { isObject, isPlain } from '../../helpers/objects.js';
import {
  asArray,
  blankRecord,
  listReader,
  notRecord,
  recordReader,
  unknownField,
  unknownKey,
  type Read,
} from '../../kind/fields.js';
import { Issue, mismatch } from '../../kind/issue.js';
import { checkerOf } from '../../kind/prior-output.js';
import {
  layersOf,
  type ConvertEntry,
  type RecordShape,
  type Rules,
  type ScalarShape,
} from '../../kind/rules.js';
import type { FieldOptions } from '../../kind/tagging.js';

export type Item = Record<string, unknown>;

/**
 * What the items are written for. Unlike JSON, a binary encoder knows dates, bigints and bytes. The
 * options of nested kinds apply only in a third-party format.
 */
export type Target = `${'JSON' | 'encoder'}, ${'own' | 'third-party'}`;

/** The item of a tag and its value, or why there can be none. */
export function itemOf(
  tag: string,
  rules: Rules,
  value: unknown,
  options: FieldOptions,
  target: Target,
): Item | Issue {
  const form = formWriter(rules, target)(value);
  return form instanceof Issue ? form : tagged(tag, form, value, options);
}

function tagged(tag: string, form: unknown, value: unknown, options: FieldOptions): Item | Issue {
  const { tagField, valueField, tagKeys } = options;
  const key = tagKeys ? tag : tagField === undefined ? 'value' : valueField;
  const fields = key === undefined ? (form ?? {}) : { [key]: form };
  if (!isObject(fields) || !isPlain(fields)) {
    const hint = 'For other values, pass valueField beside that tagField.';
    return mismatch('an object, to hold the tag too', value, hint);
  }
  return tagKeys ? fields : { [tagField ?? 'tag']: tag, ...fields };
}

const writersOf = memoize<Rules, Map<Target, Read>>(() => new Map());

/** Like a kind's `encode`, but what the target knows stays as it is. Made once for each kind. */
function formWriter(rules: Rules, target: Target): Read {
  const known = writersOf(rules);
  let write = known.get(target);
  if (!write) known.set(target, (write = newFormWriter(rules, target)));
  return write;
}

function newFormWriter(rules: Rules, target: Target): Read {
  if (target.startsWith('JSON') && layersOf(rules) === 0) return rules.encode;
  switch (rules.type) {
    case 'optional': {
      const write = formWriter(rules.inner, target);
      return (value) => (value === null ? null : write(value));
    }
    case 'list':
      return listReader(formWriter(rules.inner, target), asArray);
    case 'record':
      return recordWriter(rules, (part) => formWriter(part, target));
    case 'chain':
    case 'entry': {
      const options = target.endsWith('third-party') ? rules.options : {};
      const convert: ConvertEntry = (tag, own, part) => itemOf(tag, own, part, options, target);
      return (value) => rules.mapEntries(value, convert);
    }
    case 'codec':
      return rules.write;
    case 'adapter':
    case 'parser':
      return rules.converts ? rules.encode : (value) => rules.check(value, value);
    case 'epoch':
    case 'oneOf':
      return checkerOf(rules);
    default:
      rules satisfies ScalarShape;
      return checkerOf(rules);
  }
}

function recordWriter(shape: RecordShape, readerOf: (rules: Rules) => Read): Read {
  const { fields, extra } = shape;
  const blank = blankRecord(fields);
  return recordReader(shape, { readerOf, isWriting: true }, (value) => {
    if (!isObject(value)) return notRecord(fields, value);
    const unknown = extra === 'drop' ? undefined : unknownKey(value, blank);
    return unknown === undefined ? value : unknownField(unknown, value[unknown], extra);
  });
}
