// Kinds whose values are held as one thing, and written as another.
import { isValidDate } from '../helpers/builtins.js';
import { usageError } from '../helpers/usage.js';
import { Issue, mismatch } from './issue.js';
import { createKind, rulesOf, type Kind } from './kind.js';
import type { CodecShape } from './rules.js';
import { scalars } from './scalars.js';

/** A valid date, or the text that `JSON.stringify` makes of one, which is what a typed client sends. */
function dateIn(value: unknown): Date | undefined {
  const date = typeof value === 'string' ? new Date(value) : value;
  return isValidDate(date) && (date === value || date.toJSON() === value) ? date : undefined;
}

export function encoded<T>(shape: CodecShape<T>): Kind<T> {
  const { type, input, read, write } = shape;
  function written<R>(value: unknown, finish: (raw: unknown) => R | Issue): R | Issue {
    const raw = write(value);
    return raw instanceof Issue ? raw : finish(raw);
  }
  return createKind({
    ...shape,
    // What can be written is a `T`.
    check: (value) => written(value, () => value as T),
    parse: (text) => read(input.parse(text)),
    decode: (json) => read(input.decode(json)),
    accept(value) {
      // A codec's output may look like an input, so it takes only those.
      const date = type === 'epoch' && dateIn(value);
      return date ? (date as T) : read(input.accept(value));
    },
    format: (value) => written(value, input.format),
    encode: (value) => written(value, input.encode),
  });
}

/** A `Date`, whose text and JSON is the number of seconds or milliseconds since 1970. */
export function epoch(unit: 's' | 'ms'): Kind<Date> {
  if (unit !== 's' && unit !== 'ms') throw usageError('kind.epoch', "'s' or 'ms'", unit);
  const scale = unit === 's' ? 1000 : 1;
  const expected = `a time, as ${unit === 's' ? 'seconds' : 'milliseconds'} since 1970`;

  function read(count: unknown): Date | Issue {
    // A CSV reader's ambiguity about a decimal sign has its own sentence.
    if (count instanceof Issue) {
      return count.detail.type === 'mismatch' ? mismatch(expected, count.detail.received) : count;
    }
    if (typeof count !== 'number') return mismatch(expected, count);
    // In two parts, since a product would round. Digits past the millisecond are dropped.
    const whole = Math.floor(count);
    const nearest = whole * scale + Math.round((count - whole) * scale);
    const date = new Date(nearest / scale > count ? nearest - 1 : nearest);
    return isValidDate(date) ? date : mismatch(expected, count, 'No date is that far from 1970.');
  }

  return encoded({
    type: 'epoch',
    input: { ...rulesOf(scalars.float, 'kind.epoch'), type: 'float' },
    read,
    write: (date) => (isValidDate(date) ? date.getTime() / scale : mismatch('a valid date', date)),
  });
}
