// A kind of your own that has no `parse` does not say what type it wants. It is offered the text
// first, and then what else the text can stand for.
import { isDate } from '../../../helpers/builtins.js';
import { parseBoolean } from '../../boolean.js';
import { parseDate } from '../../date.js';
import { equal } from '../../equal.js';
import { Issue, mismatch } from '../../issue.js';
import { parseBigint } from '../../number.js';
import { ANYTHING, NONSENSE, type Probe } from './probe.js';

/**
 * The value of `text`. A schema's own way of reading text is respected, but not one that ignores
 * what the text says: a fallback, or JavaScript's coercion of `'false'` to `true` and `''` to 0.
 * `jsonIn` gives the number or JSON in the text, if there is any.
 */
export function readText<T>(
  text: string,
  { offer }: Probe<T>,
  jsonIn: (text: string) => unknown,
): T | Issue {
  const asText = offer(text);
  if (asText === text) return asText;
  if (typeof asText === 'boolean' && offer('false') === true && offer('') === false) {
    const flag = parseBoolean(text);
    return flag === undefined ? mismatch('true or false', text) : offer(flag);
  }
  if (text.trim() === '' && (asText === 0 || asText === 0n) && offer('0') === asText) {
    // Blank text has been taken for zero, but says no more than nonsense does.
    const blind = offer(NONSENSE[0]);
    const hint = 'If it may be empty, wrap the kind in kind.optional.';
    return blind instanceof Issue ? mismatch('a number', text, hint) : blind;
  }
  if (!(asText instanceof Issue) && !isFallback(asText, offer)) return asText;

  const outcomes: (T | Issue)[] = [];
  for (const reading of otherReadings(text, jsonIn)) {
    const outcome = offer(reading);
    // A kind that takes anything but this number has not asked for a bigint.
    const evades = typeof reading === 'bigint' && offer(ANYTHING) === ANYTHING;
    if (evades && !(offer(NONSENSE[0]) instanceof Issue)) break;
    if (equal(outcome, reading)) return outcome;
    if (!isCoerced(reading, outcome)) outcomes.push(outcome);
  }
  // Text that has been a number on its way is not the text that was written.
  const changed = outcomes.filter((outcome) => typeof outcome !== 'string');
  const taken = changed.find((outcome) => !(outcome instanceof Issue) && !equal(outcome, asText));
  if (taken !== undefined) return taken;
  return asText instanceof Issue && changed[0] instanceof Issue ? changed[0] : asText;
}

/** Whether JavaScript has made a number or a time of something that is neither, as 0 of `null`. */
function isCoerced(reading: unknown, outcome: unknown): boolean {
  if (typeof reading === 'number' || typeof reading === 'bigint') return false;
  if (isDate(outcome)) return !isDate(reading);
  return typeof outcome === 'number' || typeof outcome === 'bigint';
}

/** Whether a schema gives this for text that it does not understand. */
function isFallback<T>(output: T, offer: Probe<T>['offer']): boolean {
  const blind = offer(NONSENSE[0]);
  if (blind instanceof Issue) return false;
  // A fallback may be new each time, as the present date is. Text that differs was only tidied.
  return equal(output, blind) || (typeof blind !== 'string' && !equal(blind, offer(NONSENSE[1])));
}

function* otherReadings(text: string, jsonIn: (text: string) => unknown): Generator<unknown> {
  const json = jsonIn(text);
  if (json !== undefined) yield json;
  const date = parseDate(text);
  if (date) yield date;
  const bigint = parseBigint(text);
  if (bigint !== undefined) yield bigint;
}
