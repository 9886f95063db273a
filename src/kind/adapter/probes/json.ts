// Finds the dates, bigints and -0 that a schema wants in some JSON.
import { isDate } from '../../../helpers/builtins.js';
import { isObject, partAt, type Path } from '../../../helpers/objects.js';
import { parseDate } from '../../date.js';
import { equal } from '../../equal.js';
import type { Issue } from '../../issue.js';
import { exactNumber, parseBigint } from '../../number.js';
import { issueOf, pathOf, refusals, run } from '../validation.js';
import { ANYTHING, NUMBERS, type Probe, type SchemaIssue, type Validate } from './probe.js';

/** A part that the schema has refused, and what else it can stand for. */
interface Offer {
  readonly issue: SchemaIssue;
  readonly path: Path;
  readonly part: unknown;
  readonly reading: Date | bigint | number;
}

/**
 * The value of some JSON, which holds dates, bigints and -0 as text. So where the schema refuses the type
 * of such a part, it is offered what the part spells, and must then keep that as it is.
 */
export function readJson<T>(probe: Probe<T>, json: unknown): T | Issue {
  const validate = probe.schema;
  if (!validate) return probe.offer(json);
  let result = run(validate, json);
  if (!result.issues) return result.value;

  let draft = json;
  const offers = new Map<string, Offer>();
  while (result.issues) {
    const fresh = result.issues.flatMap((issue) => {
      const path = pathOf(issue);
      const part = partAt(draft, path);
      const earlier = offers.get(JSON.stringify(path));
      // A part gets one offer. Only "-0" spells two things: -0, and failing that 0n.
      const reading = earlier && !Object.is(part, -0) ? undefined : spelt(part);
      return reading === undefined ? [] : [{ issue: earlier?.issue ?? issue, path, part, reading }];
    });
    const due = forWrongType(validate, draft, fresh);
    if (due.length === 0) {
      const [issue] = result.issues;
      const offer = offers.get(JSON.stringify(pathOf(issue)));
      // A schema that has got the type that it asked for has another reason now.
      if (!offer || (isAskedFor(offer) && !isDate(offer.reading))) return issueOf(issue, json);
      if (!isDate(offer.reading)) return issueOf(offer.issue, json);
      // Either may be the reason: that it is no email address, or that the date is too early.
      const message = `${offer.issue.message}; as a date: ${issue?.message}`;
      return issueOf({ message, path: offer.path }, json);
    }
    for (const offer of due) offers.set(JSON.stringify(offer.path), offer);
    draft = replaced(draft, due, ({ reading }) => reading);
    result = run(validate, draft);
  }
  for (const offer of offers.values()) {
    const kept = isAskedFor(offer) || equal(partAt(result.value, offer.path), offer.reading);
    if (!kept) return issueOf(offer.issue, json);
  }
  return result.value;
}

/** Whether the issue names the type of the reading, as those of Zod, Valibot and ArkType do. */
function isAskedFor({ issue, part, reading }: Offer): boolean {
  // A coercing schema has read the part in its own way, and `received` says what that gave.
  if (
    !('expected' in issue) ||
    ('received' in issue && /Invalid|NaN/.test(String(issue.received)))
  ) {
    return false;
  }
  const type = isDate(reading) ? 'date' : typeof reading;
  return type !== typeof part && String(issue.expected).toLowerCase().replace(/^a /, '') === type;
}

/**
 * The offers for parts whose type was refused, and not their value: a refusal of 0 must not be got
 * round with 0n. The schema shows which it was by what else it takes in that place.
 */
function forWrongType(validate: Validate<unknown>, value: unknown, offers: Offer[]): Offer[] {
  const unclear = offers.filter((offer) => !isAskedFor(offer));
  if (unclear.length === 0) return offers;

  function takes(madeUp: (part: unknown) => unknown): (offer: Offer) => boolean {
    const draft = replaced(value, unclear, ({ part }) => madeUp(part));
    const refused = new Set(refusals(validate, draft).map((path) => JSON.stringify(path)));
    return ({ path }) => !refused.has(JSON.stringify(path)) && !refused.has('[]');
  }

  const takesAnything = takes(() => ANYTHING);
  const takesSameType = NUMBERS.map((number) =>
    takes((part) =>
      typeof part === 'string' ? `${number}?` : typeof part === 'bigint' ? BigInt(number) : number,
    ),
  );
  // Text is how we write dates and bigints, so a schema that takes some text still gets those.
  const stands = (offer: Offer): boolean =>
    takesSameType.some((test) => test(offer)) &&
    (typeof offer.part !== 'string' || takesAnything(offer));
  return offers.filter((offer) => isAskedFor(offer) || !stands(offer));
}

function spelt(part: unknown): Offer['reading'] | undefined {
  if (typeof part === 'number' && Number.isSafeInteger(part)) return BigInt(part);
  // A binary decoder gives a bigint or a number by how many bytes were sent.
  if (typeof part === 'bigint') return exactNumber(part);
  if (typeof part !== 'string') return undefined;
  if (part === '-0') return -0;
  return /^-?\d+$/.test(part) ? parseBigint(part) : parseDate(part);
}

/** JSON with some parts replaced. The original is the caller's, so what changes is copied, once. */
function replaced(json: unknown, offers: Offer[], partFor: (offer: Offer) => unknown): unknown {
  const copies = new Set<unknown>();
  function put(holder: unknown, [key, ...rest]: Path, part: unknown): unknown {
    if (key === undefined || !isObject(holder)) return part;
    const copy = copies.has(holder) ? holder : Array.isArray(holder) ? [...holder] : { ...holder };
    copies.add(copy);
    Reflect.set(copy, key, put(holder[key], rest, part));
    return copy;
  }
  return offers.reduce((value, offer) => put(value, offer.path, partFor(offer)), json);
}
