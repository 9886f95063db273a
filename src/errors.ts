/** What went wrong, in a form that programs can test. Messages may be reworded; codes stay. */
export type ErrorCode = 'KIND' | 'PARSE' | 'CHANGED' | 'CLOSED' | 'USAGE';

/** The base of every error that tagchain raises. */
export class TagchainError extends Error {
  override name = 'TagchainError';
  /** The stable name of what went wrong. */
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** A value does not fit its kind, or a tag is not the one expected. Its `code` is `'KIND'`. */
export class KindError extends TagchainError {
  override name = 'KindError';
  /** The tag under which the value was offered, if there was one. */
  readonly tag: string | undefined;
  /** The field names and list indexes that lead to the issue inside the value. */
  readonly path: readonly (string | number)[];
  /** What would have fitted, in words. */
  readonly expected: string;
  /** A short description of what came. */
  readonly received: string;

  constructor(
    message: string,
    details: Pick<KindError, 'tag' | 'path' | 'expected' | 'received'>,
    options?: { cause?: unknown },
  ) {
    super('KIND', message, options);
    this.tag = details.tag;
    this.path = details.path;
    this.expected = details.expected;
    this.received = details.received;
  }
}

/** Nodes do not come in the order that a sequence says. Its `code` is `'KIND'`. */
export class SequenceError extends KindError {
  override name = 'SequenceError';
  /** How many nodes of the input came before the issue. */
  readonly index: number;
  /** The nodes that the issue has cost: the broken group, and any that could not start another. */
  readonly entries: readonly { readonly tag: string; readonly value: unknown }[];
  /** For nodes straight from a reader, the line of the one at fault, or else of the last one. */
  readonly line: number | undefined;
  /** With `by`, the key of the broken group. */
  readonly key: string | number | bigint | undefined;

  constructor(
    message: string,
    details: Pick<
      SequenceError,
      'tag' | 'path' | 'expected' | 'received' | 'index' | 'entries' | 'line'
    > & { key?: SequenceError['key'] },
  ) {
    super(message, details);
    this.index = details.index;
    this.entries = details.entries;
    this.line = details.line;
    this.key = details.key;
  }
}

/** A record of the input cannot be read. Its `code` is `'PARSE'`. */
export class ParseError extends TagchainError {
  override name = 'ParseError';
  /** The line on which the record starts, from 1, as an editor counts. */
  readonly line: number;
  /** The field at fault, or in XML the value's name, if the issue lies in one. */
  readonly field: string | undefined;
  /** The record as it was: a CSV row, a JSON line, or the text of an XML value. */
  readonly text: string;

  constructor(
    message: string,
    details: { line: number; field?: string | undefined; text: string },
    options?: { cause?: unknown },
  ) {
    super('PARSE', message, options);
    this.line = details.line;
    this.field = details.field;
    this.text = details.text;
  }
}

/** A chain's structure changed under a walk or a cursor. Its `code` is `'CHANGED'`. */
export class ChangedError extends TagchainError {
  override name = 'ChangedError';

  constructor() {
    super('CHANGED', 'the chain changed during a walk. Edit through one cursor, or walk a clone.');
  }
}
