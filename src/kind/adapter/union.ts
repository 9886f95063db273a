// The kinds of a discriminated union that a Standard Schema defines.
import { isObject } from '../../helpers/objects.js';
import { show } from '../../helpers/show.js';
import { usageError } from '../../helpers/usage.js';
import { createKind, type Kind } from '../kind.js';
import type { SchemaIssue, Validate } from './probes/probe.js';
import { schemaRules, validateOf, type Repeatable, type Schema } from './schema.js';
import { pathOf, run } from './validation.js';

/** What a discriminant can be. As a tag, it is its text. */
type Literal = string | number | boolean;

/** The members of `Union` that have this tag. In one that has several, the key is narrowed to it. */
type Member<Union, Key extends keyof Union, Tag> = Union extends unknown
  ? Tag extends Union[Key]
    ? Union[Key] extends Tag
      ? Union
      : { [Field in keyof Union]: Field extends Key ? Tag : Union[Field] }
    : never
  : never;

/** `Tags`, or else a text that the compiler shows in its error. */
type Complete<All, Tags extends readonly unknown[]> = [Exclude<All, Tags[number]>] extends [never]
  ? Tags
  : `Missing tag: ${Exclude<All, Tags[number]> & Literal}`;

/**
 * A kind for each member of a discriminated union, which acts as `kind.schema` of that member. `tags`
 * lists every value of the field `key`: one that is left out or misspelt does not compile.
 *
 * @example
 * const kinds = kindsOf(Event, 'type', ['add', 'remove', 'coupon', 'clear']);
 */
export function kindsOf<
  Input,
  Output,
  Key extends keyof Output & string,
  const Tags extends readonly (Output[Key] & Literal)[],
>(
  schema: Schema<Input, Output> & Repeatable<Input, Output>,
  key: Key,
  tags: Complete<Output[Key], Tags>,
): { [Tag in Tags[number] as `${Tag}`]: Kind<Member<Output, Key, Tag>> };
export function kindsOf(schema: Schema<unknown, unknown>, key: unknown, tags: unknown): object {
  const validate = validateOf('kindsOf', schema);
  if (typeof key !== 'string') throw usageError('kindsOf', 'the name of a field as key', key);
  if (!isTagList(tags)) {
    throw usageError('kindsOf', `a list of the values of ${show(key)}, each once`, tags);
  }
  const all = new Set<unknown>(tags);
  return Object.fromEntries(
    tags.map((tag) => {
      const rules = schemaRules(memberOf(validate, key, tag, all), {}, { discriminant: key });
      return [String(tag), createKind(rules)];
    }),
  );
}

function isTagList(tags: unknown): tags is Literal[] {
  if (!Array.isArray(tags) || tags.length === 0) return false;
  const areLiterals = tags.every((tag) => ['string', 'number', 'boolean'].includes(typeof tag));
  return areLiterals && new Set(tags.map(String)).size === tags.length;
}

/** The union's `validate`, for the values of one tag alone. */
function memberOf(
  validate: Validate<unknown>,
  key: string,
  tag: Literal,
  all: ReadonlySet<unknown>,
): Validate<unknown> {
  const refusal = { issues: [{ message: `Under this tag it must be ${show(tag)}.`, path: [key] }] };
  const tagIn = (value: unknown): unknown => (isObject(value) ? value[key] : undefined);
  return (value) => {
    // Else the error would be about the fields of another member.
    if (tagIn(value) !== tag && all.has(tagIn(value))) return refusal;
    const result = run(validate, value);
    if (result.issues) return { issues: result.issues.flatMap((issue) => ownIssues(issue, key)) };
    // A schema may fill in the key, or change it.
    return tagIn(result.value) === tag ? result : refusal;
  };
}

/** `z.union` makes one issue of each member's issues. Those of the member whose key fits say more. */
function ownIssues(issue: SchemaIssue, key: string): readonly SchemaIssue[] {
  if (pathOf(issue).length > 0 || !('errors' in issue) || !Array.isArray(issue.errors)) {
    return [issue];
  }
  const fitting = issue.errors.filter(
    (issues): issues is SchemaIssue[] =>
      Array.isArray(issues) &&
      issues.length > 0 &&
      issues.every((one: SchemaIssue) => pathOf(one)[0] !== key),
  );
  const [only, another] = fitting;
  return only && !another ? only : [issue];
}
