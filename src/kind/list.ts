import { partAt } from '../helpers/objects.js';
import { composite } from './composite.js';
import { asArray, listReader } from './fields.js';
import { Issue, mismatch } from './issue.js';
import { rulesOf, type Kind } from './kind.js';
import { hasAdapter } from './rules.js';

/** Arrays of the values of `kind`. */
export function list<T>(kind: Kind<T>): Kind<T[]> {
  const inner = rulesOf(kind, 'kind.list');

  /** The array itself, unless the kind stores another value for an item. */
  function check(source: unknown, prior: unknown): unknown {
    if (!Array.isArray(source)) return mismatch('an array', source);
    // Items may have moved.
    const before = Array.isArray(prior) && hasAdapter(inner) ? new Set(prior) : undefined;
    let copy: unknown[] | undefined;
    for (let index = 0; index < source.length; index++) {
      const given: unknown = source[index];
      const kept = inner.check(
        given,
        before && (before.has(given) ? given : partAt(prior, [index])),
      );
      if (kept instanceof Issue) return kept.at(index);
      if (!Object.is(kept, given)) (copy ??= Array.from<unknown>(source))[index] = kept;
    }
    return copy ?? source;
  }

  return composite({ type: 'list', inner, check }, (conversion) =>
    listReader(inner[conversion], asArray),
  );
}
