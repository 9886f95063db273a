import { KindError } from '../errors.js';
import { messageOf, printable, show } from '../helpers/show.js';

/**
 * Why a value does not fit. Rules return one instead of throwing, because trying kinds in turn is
 * ordinary work and an exception costs microseconds.
 */
export class Issue {
  tag: string | undefined;
  /** What the user's conversion threw, if it did. The name lets a fault serve as `ErrorOptions`. */
  declare cause?: unknown;
  /** The index, in its packet, of the entry at fault. */
  declare entry?: number;
  /** The tags of the whole record at fault, as far as they could be told, if that is not just `tag`. */
  declare tags?: readonly string[];
  readonly path: (string | number)[] = [];

  constructor(
    readonly expected: string,
    readonly received: unknown,
    readonly hint = '',
  ) {}

  /** Notes the field or index in which the fault lies, from the inside out. */
  at(key: string | number): this {
    this.path.unshift(key);
    return this;
  }

  /** Notes the tag under which the value was offered. */
  under(tag: unknown): this {
    if (typeof tag === 'string') this.tag = tag;
    return this;
  }

  /** Says where and what, after the wider `place` if there is one. */
  describe(place?: string): string {
    const places = place ? [place] : [];
    const { tag, path } = this;
    const of = tag === undefined ? '' : ` of ${show(tag)}`;
    if (path.length > 0) places.push(`field ${show(path.join('.'))}${of}`);
    else if (of) places.push(`tag ${show(tag)}`);
    return printable(places.length > 0 ? `${places.join(', ')}: ${this.reason()}` : this.reason());
  }

  reason(): string {
    return `expected ${this.expected}, got ${show(this.received)}. ${this.hint}`.trim();
  }

  toError(place?: string): KindError {
    const details = { ...this, received: show(this.received) };
    return new KindError(this.describe(place), details, this);
  }
}

/** Passes a result on, or throws it if it is a fault. */
export function orThrow<T>(result: T | Issue, place?: string): T {
  if (result instanceof Issue) throw result.toError(place);
  return result;
}

/** What is expected of a value that is to be written, and the conversions that would allow it. */
export const roundTrips = (supply: string): string =>
  `a value that comes back the same (supply ${supply})`;

/** Runs the user's code on `input`, and turns what it throws into a fault. */
export function attempt<R>(expected: string, input: unknown, run: () => R | Issue): R | Issue {
  try {
    return run();
  } catch (cause) {
    return Object.assign(new Issue(expected, input, messageOf(cause)), { cause });
  }
}
