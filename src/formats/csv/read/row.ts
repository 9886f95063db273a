import { dismissPromise } from '../../../helpers/builtins.js';
import { messageOf, show } from '../../../helpers/show.js';
import { detached } from '../../../helpers/text.js';
import { customIssue, Issue } from '../../../kind/issue.js';
import { splitRow, type Split } from '../split.js';

/** One row of a file, split into cells. */
export interface Row extends Omit<Split, 'flaw'> {
  /** The row as it was in the file. */
  readonly text: string;
  readonly line: number;
  readonly delimiter: string;
  /** Why the row could not be split beyond `cells`. */
  readonly issue: Issue | undefined;
}

/** What the meaning of rows has to say about how they are split. */
export interface Meaning {
  /** Whether a cell may be in quotes. */
  readonly quotes: boolean;
  /** Whether these cells hold a known tag, or are a header. */
  recognizes(this: void, cells: readonly string[]): boolean;
  /** Whether the rows of some tag end in a rest. */
  readonly hasRest: boolean;
  /** The index of the cell that is the rest of a row that starts like this, or -1. */
  restAt(cells: readonly string[]): number;
}

/** Splits a row as its tag's layout says. In the rest of a row, a quote is no flaw. */
export function splitBy(meaning: Meaning, text: string, delimiter: string): Split {
  const split = splitRow(text, delimiter, meaning.quotes);
  const restAt = meaning.restAt(split.cells);
  return restAt < 0 ? split : splitRow(text, delimiter, meaning.quotes, restAt);
}

export function rowOf(
  text: string,
  line: number,
  delimiter: string,
  split: Split,
  issue?: Issue,
): Row {
  const { cells, padding, startsQuoted, hasRest } = split;
  return { text, line, delimiter, cells, padding, startsQuoted, hasRest, issue };
}

/** A row that has no cells, as something went wrong before it was split. */
export function failedRow(text: string, line: number, issue: Issue): Row {
  const split = { cells: [], padding: 0, startsQuoted: false, flaw: undefined, hasRest: false };
  return rowOf(text, line, '', split, issue);
}

/** Whether `failedRow` has made this row. */
export const hasFailed = ({ delimiter }: Row): boolean => delimiter === '';

/** What the user's `prepare` makes of a row: its new text, `null` to skip it, or why it fails. */
export function prepared(prepare: (text: string) => unknown, text: string): string | null | Issue {
  try {
    const result = prepare(detached(text));
    if (typeof result === 'string' || result === null) return result;
    const got = dismissPromise(result) ? 'a promise' : show(result);
    return customIssue(`prepare must return the row's text or null, but gave ${got}.`);
  } catch (cause) {
    return customIssue(messageOf(cause)).causedBy(cause);
  }
}
