// Values of `kind.chain` and `kind.entry` are walked by recursion, which this keeps within the stack.
import { isObject } from '../helpers/objects.js';
import { mapItems } from './fields.js';
import { customIssue, Issue } from './issue.js';
import { hasNested, type LeafShape, type Rules } from './rules.js';

const MAX_LEVELS = 500;

/** The values that are being walked, from the outside in, and the kind of each. */
const openValues: unknown[] = [];
const openKinds: object[] = [];

/** Visits a nested value, unless it lies too deep or inside itself. */
export function descend<R>(kind: object, value: unknown, visit: (value: unknown) => R): R | Issue {
  const level = openValues.length;
  if (level === MAX_LEVELS) {
    return customIssue(`it nests more than ${MAX_LEVELS} levels deep, or holds itself.`);
  }
  // A walk that goes in circles soon meets what it met at half its depth, so no search is needed.
  if (level > 0 && openValues[level >> 1] === value && openKinds[level >> 1] === kind) {
    return customIssue('it holds itself, so it nests without end.');
  }
  openValues.push(value);
  openKinds.push(kind);
  try {
    return visit(value);
  } catch (error) {
    // Each level may have any number of records and lists.
    if (level > 0 || !(error instanceof RangeError && /stack/i.test(error.message))) throw error;
    return customIssue('it nests too deep for the call stack.');
  } finally {
    openValues.pop();
    openKinds.pop();
  }
}

/** Why a value cannot be walked to its end, if it cannot. */
export function depthIssue(rules: Rules, value: unknown): Issue | undefined {
  const result = hasNested(rules) && walk(rules, value);
  return result instanceof Issue ? result : undefined;
}

function walk(rules: Rules, value: unknown): unknown {
  if (!isObject(value)) return undefined;
  switch (rules.type) {
    case 'optional':
      return walk(rules.inner, value);
    case 'list':
      return Array.isArray(value) && mapItems(value, (item) => depthIssue(rules.inner, item));
    case 'record':
      for (const { name, rules: part } of rules.fields) {
        const issue = depthIssue(part, value[name]);
        if (issue) return issue.at(name);
      }
      return undefined;
    case 'chain':
    case 'entry':
      return rules.mapEntries(value, (_, inner, part) => depthIssue(inner, part));
    default:
      rules satisfies LeafShape;
      return undefined;
  }
}
