import { KindError } from '../errors.js';
import type { Path } from '../helpers/objects.js';
import { messageOf, printable, show } from '../helpers/show.js';

/** What is wrong. */
type Detail =
  /** A value is not what was expected. */
  | {
      readonly type: 'mismatch';
      readonly expected: string;
      readonly received: unknown;
      readonly hint: string;
    }
  /** Anything else, in a sentence of its own. */
  | { readonly type: 'custom'; readonly message: string }
  /** Text has two readings. It must be reported, and never be taken for something else. */
  | { readonly type: 'ambiguity'; readonly message: string };

/**
 * What is wrong, and where. Rules return one instead of throwing, because trying kinds in turn is
 * ordinary work and an exception costs microseconds.
 */
export class Issue {
  tag: string | undefined;
  readonly path: Path = [];
  /** The index of the bad entry in its packet. */
  entry: number | undefined;
  /** The tags of the whole bad record, as far as they are known, if that is not just `tag`. */
  tags: readonly string[] | undefined;
  /** What the user's code threw, if it did. */
  thrown: { readonly cause: unknown } | undefined;

  constructor(readonly detail: Detail) {}

  /** Notes the fields or indexes in which the issue lies, from the inside out. */
  at(...keys: Path): this {
    this.path.unshift(...keys);
    return this;
  }

  /** Notes the tag under which the value was offered. */
  under(tag: unknown): this {
    if (typeof tag === 'string') this.tag = tag;
    return this;
  }

  inEntry(index: number): this {
    this.entry = index;
    return this;
  }

  /** Notes the tags of the nodes that the record would have given. */
  costing(tags: readonly string[]): this {
    this.tags = tags;
    return this;
  }

  causedBy(cause: unknown): this {
    this.thrown = { cause };
    return this;
  }

  /** Says where and what, after the wider `place` if there is one. */
  describe(place?: string): string {
    const places = place ? [place] : [];
    const { tag, path } = this;
    const of = tag === undefined ? '' : ` of ${show(tag)}`;
    if (path.length > 0) places.push(`field ${showPath(path)}${of}`);
    else if (of) places.push(`tag ${show(tag)}`);
    return printable(places.length > 0 ? `${places.join(', ')}: ${this.reason()}` : this.reason());
  }

  reason(): string {
    const { detail } = this;
    switch (detail.type) {
      case 'mismatch':
        return `expected ${detail.expected}, got ${show(detail.received)}. ${detail.hint}`.trim();
      case 'custom':
      case 'ambiguity':
        return detail.message;
    }
  }

  toError(place?: string): KindError {
    const { detail, tag, path } = this;
    const { expected = '', received } = detail.type === 'mismatch' ? detail : {};
    const fields = { tag, path, expected, received: show(received) };
    return new KindError(this.describe(place), fields, this.thrown);
  }
}

/** A long path keeps both its ends. */
function showPath(path: Path): string {
  const text = path.join('.');
  return JSON.stringify(text.length > 100 ? `${text.slice(0, 40)}…${text.slice(-60)}` : text);
}

export const mismatch = (expected: string, received: unknown, hint = ''): Issue =>
  new Issue({ type: 'mismatch', expected, received, hint });

export const customIssue = (message: string): Issue => new Issue({ type: 'custom', message });

export const ambiguity = (message: string): Issue => new Issue({ type: 'ambiguity', message });

export const isAmbiguity = (issue: Issue): boolean => issue.detail.type === 'ambiguity';

/** What an issue says beyond "expected this, got that". */
export const hintOf = ({ detail }: Issue): string =>
  detail.type === 'mismatch' ? detail.hint : detail.message;

/** The same issue in other words. */
export function reworded(issue: Issue, detail: Detail): Issue {
  const { tag, path, entry, tags, thrown } = issue;
  const copy = new Issue(detail).under(tag).at(...path);
  copy.entry = entry;
  copy.tags = tags;
  copy.thrown = thrown;
  return copy;
}

/** Passes a result on, or throws it if it is an issue. */
export function orThrow<T>(result: T | Issue, place?: string): T {
  if (result instanceof Issue) throw result.toError(place);
  return result;
}

/** What is expected of a value that is to be written, and the conversions that would allow it. */
export const roundTrips = (supply: string): string => `a value that round-trips (supply ${supply})`;

/** Runs the user's code on `input`, and turns what it throws into an issue. */
export function attempt<R>(expected: string, input: unknown, run: () => R | Issue): R | Issue {
  try {
    return run();
  } catch (cause) {
    return mismatch(expected, input, messageOf(cause)).causedBy(cause);
  }
}
