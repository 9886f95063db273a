import { Skip } from '../chain/origin.js';
import { ParseError } from '../errors.js';
import { detached } from '../helpers/text.js';
import { Issue } from '../kind/issue.js';
import type { Table } from '../kind/table.js';

/** What a reader has made of a record, or of a part of one. */
type ReadResult = Issue | { readonly tag: unknown } | readonly ReadResult[] | null | undefined;

/** The tags of the nodes that were found, and of those that were meant to be. */
export function tagsIn(found: ReadResult): readonly string[] {
  if (!found) return [];
  if (!('tag' in found) && !(found instanceof Issue)) return found.flatMap(tagsIn);
  if (found instanceof Issue && found.tags) return found.tags;
  return typeof found.tag === 'string' ? [found.tag] : [];
}

const costs = new WeakMap<ParseError, readonly string[]>();

/** What a sequence is told when the record of this error is skipped. */
export function skipOf<V>(error: ParseError, table: Table<V>): Skip {
  return new Skip(costs.get(error)?.flatMap((tag) => table.find(tag)?.tag ?? []) ?? []);
}

/** The error for an issue in the record that starts on `line`, or that is the item of that number. */
export function parseError(issue: Issue, line: number, text: string, unit = 'line'): ParseError {
  const field = issue.path.length > 0 ? issue.path.join('.') : undefined;
  const place = `${unit} ${line}${issue.entry === undefined ? '' : `, entry ${issue.entry}`}`;
  const error = new ParseError(
    issue.describe(place),
    { line, field, text: detached(text) },
    issue.thrown,
  );
  costs.set(error, tagsIn(issue));
  return error;
}
