// Runs a Standard Schema, on a value or on the JSON that stands for one.
import { dismissPromise, isDate } from '../helpers/builtins.js';
import { isObject } from '../helpers/objects.js';
import { cut } from '../helpers/show.js';
import { parseDate } from './date.js';
import { equal } from './equal.js';
import { Fault } from './fault.js';
import { parseBigint } from './number.js';

export type Validate<T> = (value: unknown) => Validation<T> | Promise<unknown>;

type Validation<T> =
  { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

interface Issue {
  message: string;
  path?: readonly unknown[] | undefined;
}

type Path = (string | number)[];

export const FITS_SCHEMA = 'a value that fits the schema';

/** The schema's output, or the fault of its first issue. */
export function validated<T>(validate: Validate<T>, value: unknown): T | Fault {
  const result = run(validate, value);
  // A Valibot failure has a `value` too.
  return result.issues ? faultOf(result.issues[0], value) : result.value;
}

/**
 * The same, but JSON holds dates and bigints as text. So where the schema refuses such a text, it
 * is offered what the text spells, and must then keep that as it is.
 */
export function validatedJson<T>(validate: Validate<T>, json: unknown): T | Fault {
  let result = run(validate, json);
  if (!result.issues) return result.value;

  const draft = new Draft(json);
  const offers = new Map<string, { issue: Issue; path: Path; reading: Date | bigint }>();
  while (result.issues) {
    const known = offers.size;
    for (const issue of result.issues) {
      const path = pathOf(issue);
      const reading = spelt(partAt(draft.value, path));
      if (reading === undefined) continue;
      draft.set(path, reading);
      offers.set(JSON.stringify(path), { issue, path, reading });
    }
    if (offers.size === known) {
      const [issue] = result.issues;
      const offer = offers.get(JSON.stringify(pathOf(issue)));
      if (!offer || !isDate(offer.reading)) return faultOf(offer?.issue ?? issue, json);
      // Either may be the reason: that it is no email address, or that the date is too early.
      const message = `${offer.issue.message}; as a date: ${issue?.message}`;
      return faultOf({ message, path: offer.path }, json);
    }
    result = run(validate, draft.value);
  }
  for (const { issue, path, reading } of offers.values()) {
    if (!equal(partAt(result.value, path), reading)) return faultOf(issue, json);
  }
  return result.value;
}

function run<T>(validate: Validate<T>, value: unknown): Validation<T> {
  const result = validate(value);
  if (dismissPromise(result)) {
    // Thrown, not returned: `add` must not take this for a refusal and try the next kind.
    throw new Fault(FITS_SCHEMA, value, 'The schema is asynchronous, or threw.').toError();
  }
  return result;
}

function spelt(json: unknown): Date | bigint | undefined {
  if (typeof json === 'number' && Number.isSafeInteger(json)) return BigInt(json);
  if (typeof json !== 'string') return undefined;
  return /^-?\d+$/.test(json) ? parseBigint(json) : parseDate(json);
}

function faultOf(issue: Issue | undefined, value: unknown): Fault {
  const path = pathOf(issue);
  const fault = new Fault(FITS_SCHEMA, partAt(value, path), cut(issue?.message ?? '', 160));
  return Object.assign(fault, { path });
}

function pathOf(issue: Issue | undefined): Path {
  return [...(issue?.path ?? [])].map((step) => {
    const key = isObject(step) ? step.key : step;
    return typeof key === 'number' ? key : String(key);
  });
}

function partAt(value: unknown, path: Path): unknown {
  return path.reduce((part, key) => (isObject(part) ? part[key] : part), value);
}

/** JSON that is being changed. The original is the caller's, so what changes is copied, once. */
class Draft {
  readonly #copies = new Set<unknown>();

  constructor(public value: unknown) {}

  set(path: Path, part: unknown): void {
    this.value = this.#with(this.value, path, part);
  }

  #with(holder: unknown, [key, ...rest]: Path, part: unknown): unknown {
    if (key === undefined || !isObject(holder)) return part;
    const copy = this.#copies.has(holder)
      ? holder
      : Array.isArray(holder)
        ? [...holder]
        : { ...holder };
    this.#copies.add(copy);
    Reflect.set(copy, key, this.#with(holder[key], rest, part));
    return copy;
  }
}
