// Values of `kind.chain` and `kind.entry` are walked by recursion, which this keeps within the stack.
import { memoize } from '../helpers/memoize.js';
import { isObject } from '../helpers/objects.js';
import { customIssue, Issue } from './issue.js';
import { layersOf, type ConvertEntry, type Field, type LeafShape, type Rules } from './rules.js';

const MAX_LEVELS = 500;

/**
 * How many nested kinds, records, lists and optionals may lie one inside another in a value that is
 * written. A new process can read that many, which it cannot with many more.
 */
const MAX_LAYERS = 3000;

/** The values that are being walked, from the outside in, and the kind of each. */
const openValues: unknown[] = [];
const openKinds: object[] = [];
/** For each of them, the layers from the outermost down to the next. */
const layers: number[] = [];

/**
 * Starts on a nested value, unless it lies too deep or inside itself. The caller then catches with
 * `overflowIssue`, and calls `leave`. A wrapper that did so would take stack at every level.
 */
export function enter(kind: object, value: unknown): Issue | undefined {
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
  layers[level] = layersAbove(level);
  return undefined;
}

const layersAbove = (level: number): number => (level > 0 ? (layers[level - 1] ?? 0) : 0);

export function leave(): void {
  openValues.pop();
  openKinds.pop();
}

/** The issue of a stack overflow, once it has reached the outermost level. Throws any other error on. */
export function overflowIssue(error: unknown): Issue {
  const isOverflow = error instanceof RangeError && /stack/i.test(error.message);
  if (!isOverflow || openValues.length > 1) throw error;
  return customIssue('it nests too deep for the call stack.');
}

/** Counts the layers of the entry that is walked next. Gives an issue if they are too many. */
export function countLayers(rules: Rules): Issue | undefined {
  const level = openValues.length - 1;
  const total = layersAbove(level) + layersOf(rules);
  layers[level] = total;
  if (total <= MAX_LAYERS) return undefined;
  return customIssue(
    `it nests more than ${MAX_LAYERS} deep, counting its records, lists and optionals.`,
  );
}

/** Gives a function that says why a value cannot be walked to its end, if it cannot. */
export function depthChecker(): (rules: Rules, value: unknown) => Issue | undefined {
  /** For each nested kind, its values that have passed, and below how many levels and layers. */
  const passed = memoize<Rules, Map<unknown, [number, number]>>(() => new Map());
  const entryIssue: ConvertEntry = (_, rules, value) => depthIssue(rules, value);

  // An iterator here would take much stack.
  function depthIssue(rules: Rules, value: unknown): Issue | undefined {
    if (!isObject(value) || layersOf(rules) === 0) return undefined;
    switch (rules.type) {
      case 'optional':
        return depthIssue(rules.inner, value);
      case 'list':
        for (let at = 0; Array.isArray(value) && at < value.length; at++) {
          const issue = depthIssue(rules.inner, value[at]);
          if (issue) return issue.at(at);
        }
        return undefined;
      case 'record':
        for (let at = 0; at < rules.fields.length; at++) {
          const { name, rules: part } = rules.fields[at] as Field;
          const issue = depthIssue(part, value[name]);
          if (issue) return issue.at(name);
        }
        return undefined;
      case 'chain':
      case 'entry': {
        if (isAsDeep(passed(rules).get(value))) return undefined;
        const result = rules.mapEntries(value, entryIssue);
        if (result instanceof Issue) return result;
        passed(rules).set(value, [openValues.length, layersAbove(openValues.length)]);
        return undefined;
      }
      default:
        rules satisfies LeafShape;
        return undefined;
    }
  }
  return depthIssue;
}

/** Whether a depth is at least the present one. */
const isAsDeep = (depth?: [levels: number, layers: number]): boolean =>
  depth !== undefined &&
  depth[0] >= openValues.length &&
  depth[1] >= layersAbove(openValues.length);
