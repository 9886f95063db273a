// The plain objects that stand for tagged values.
import { isObject, isPlain } from '../../helpers/objects.js';
import { blankRecord, mapFields, mapItems, unknownField, unknownKey } from '../../kind/fields.js';
import { Issue, mismatch } from '../../kind/issue.js';
import { hasNested, type Rules, type ScalarShape } from '../../kind/rules.js';
import type { FieldOptions } from '../../kind/tagging.js';

export type Item = Record<string, unknown>;

/** What the items are written for. */
interface Target {
  /** Else a binary encoder gets them, which knows dates, bigints and bytes. */
  readonly isJson: boolean;
  /** Whether the options of nested kinds apply. */
  readonly isThirdParty: boolean;
}

/** The item of a tag and its value, or why there can be none. */
export function itemOf(
  tag: string,
  rules: Rules,
  value: unknown,
  { tagField, valueField, tagKeys }: FieldOptions,
  target: Target,
): Item | Issue {
  const form = formOf(rules, value, target);
  if (form instanceof Issue) return form;
  const key = tagKeys ? tag : tagField === undefined ? 'value' : valueField;
  const fields = key === undefined ? (form ?? {}) : { [key]: form };
  if (!isObject(fields) || !isPlain(fields)) {
    return mismatch('an object, to hold the tag too', value, 'For other values, pass valueField.');
  }
  return tagKeys ? fields : { [tagField ?? 'tag']: tag, ...fields };
}

/** Like a kind's `encode`, but what the target knows stays as it is. */
function formOf(rules: Rules, value: unknown, target: Target): unknown {
  if (target.isJson && !hasNested(rules)) return rules.encode(value);
  switch (rules.type) {
    case 'optional':
      return value === null ? null : formOf(rules.inner, value, target);
    case 'list':
      if (!Array.isArray(value)) return rules.check(value);
      return mapItems(value, (item) => formOf(rules.inner, item, target));
    case 'record': {
      if (!isObject(value)) return rules.check(value);
      const { fields, extra } = rules;
      const blank = blankRecord(fields);
      const unknown = extra === 'drop' ? undefined : unknownKey(value, blank);
      if (unknown !== undefined) return unknownField(unknown, value[unknown], extra);
      return mapFields(fields, blank, ({ name, rules: own }) => formOf(own, value[name], target));
    }
    case 'chain':
    case 'entry': {
      const options = target.isThirdParty ? rules.options : {};
      return rules.mapEntries(value, (tag, own, part) => itemOf(tag, own, part, options, target));
    }
    case 'codec':
      return rules.write(value);
    case 'adapter':
    case 'parser':
      return rules.converts ? rules.encode(value) : rules.check(value, value);
    case 'epoch':
    case 'oneOf':
      return rules.check(value);
    default:
      rules satisfies ScalarShape;
      return rules.check(value);
  }
}
