import { composite } from './composite.js';
import { Fault } from './fault.js';
import { rulesOf, type Kind } from './kind.js';

/** Arrays of the values of `kind`. */
export function list<T>(kind: Kind<T>): Kind<T[]> {
  const inner = rulesOf(kind, 'kind.list');

  /** The array itself, unless the kind stores another value for an item. */
  function check(source: unknown): unknown {
    if (!Array.isArray(source)) return new Fault('an array', source);
    let copy: unknown[] | undefined;
    for (let index = 0; index < source.length; index++) {
      const given: unknown = source[index];
      const kept = inner.check(given);
      if (kept instanceof Fault) return kept.at(index);
      if (!Object.is(kept, given)) (copy ??= Array.from<unknown>(source))[index] = kept;
    }
    return copy ?? source;
  }

  return composite({ sort: 'list', inner, check }, (conversion, source) =>
    Array.isArray(source) ? mapItems(source, inner[conversion]) : new Fault('an array', source),
  );
}

/** A new array of each item's result, or the first fault, with its index. */
export function mapItems<T>(items: readonly T[], convert: (item: T) => unknown): unknown[] | Fault {
  const results: unknown[] = [];
  for (const item of items) {
    const result = convert(item);
    if (result instanceof Fault) return result.at(results.length);
    results.push(result);
  }
  return results;
}
