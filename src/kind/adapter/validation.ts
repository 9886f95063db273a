// Runs a Standard Schema on a value.
import { dismissPromise } from '../../helpers/builtins.js';
import { isObject, partAt, type Path } from '../../helpers/objects.js';
import { cut } from '../../helpers/show.js';
import { Issue, mismatch } from '../issue.js';
import type { SchemaIssue, Validate, Validation } from './probes/probe.js';

export const FITS_SCHEMA = 'a value that fits the schema';

/** The schema's output, or an `Issue` for the first thing that it refuses. */
export function validated<T>(validate: Validate<T>, value: unknown): T | Issue {
  const result = run(validate, value);
  // A Valibot failure has a `value` too.
  return result.issues ? issueOf(result.issues[0], value) : result.value;
}

/** The paths of the parts that the schema refuses. If it throws, that is the whole. */
export function refusals(validate: Validate<unknown>, value: unknown): Path[] {
  try {
    return Array.from(run(validate, value).issues ?? [], pathOf);
  } catch {
    return [[]];
  }
}

export function run<T>(validate: Validate<T>, value: unknown): Validation<T> {
  const result = validate(value);
  if (!dismissPromise(result)) return result;
  // Thrown, not returned: `add` must not take this for a refusal and try the next kind.
  const hint = 'The schema is asynchronous, or threw, as it does on a value that nests too deep.';
  throw mismatch('an answer from the schema', result, hint).toError();
}

export function issueOf(issue: SchemaIssue | undefined, value: unknown): Issue {
  const path = pathOf(issue);
  return mismatch(FITS_SCHEMA, partAt(value, path), cut(issue?.message ?? '', 160)).at(...path);
}

export function pathOf(issue: SchemaIssue | undefined): Path {
  return [...(issue?.path ?? [])].map((step) => {
    const key = isObject(step) ? step.key : step;
    return typeof key === 'number' ? key : String(key);
  });
}
