// Checks the options of one reading, and sets up its parts.
import { TagchainError, type SequenceError } from '../errors.js';
import {
  MAX_DELAY,
  usageError,
  assertChoice,
  assertCount,
  assertFunction,
  assertSyncFunction,
} from '../helpers/usage.js';
import type { Table } from '../kind/table.js';
import type { BrokenGroup } from './broken.js';
import type { Tagged } from './draft.js';
import { Groups } from './groups.js';
import { EntryInput } from './input.js';
import type { StepLayout } from './layout.js';

/** The options, less the types that tie them to the kinds. */
export interface RunOptions {
  ignore?: unknown;
  onError?: ((error: SequenceError) => unknown) | undefined;
  within?: object | undefined;
  by?: ((item: Tagged) => unknown) | undefined;
  maxKeys?: number | undefined;
  maxNodes?: number | undefined;
  onSkip?: unknown;
  resends?: boolean | undefined;
  idleMs?: number | undefined;
}

/** One reading of one input. */
export interface Run<V> {
  readonly table: Table<V>;
  readonly input: EntryInput<V>;
  readonly groups: Groups;
  readonly ignore: readonly unknown[];
  readonly idleMs: number;
  readonly recovers: boolean;
  /** Tells the user's `onError` and gives its result, or else throws. */
  readonly report: (brokenGroup: BrokenGroup) => unknown;
}

/** More nodes than fit in memory, and still a small integer, which the engine compares fastest. */
export const NO_LIMIT = 2 ** 30 - 1;

export function ignoredTags<V>(table: Table<V>, { ignore = [] }: RunOptions): readonly unknown[] {
  if (!Array.isArray(ignore)) throw usageError('ignore', 'an array of tags', ignore);
  for (const tag of ignore) table.slot(tag);
  return ignore;
}

export function startRun<V>(
  table: Table<V>,
  layout: StepLayout,
  options: RunOptions,
  mostNodes: number,
): Run<V> {
  const {
    onError,
    by,
    maxKeys = 100_000,
    maxNodes = mostNodes,
    idleMs = Infinity,
    resends = true,
  } = options;
  const ignore = ignoredTags(table, options);
  if (onError !== undefined) assertFunction('onError', onError);
  if (by !== undefined) assertSyncFunction('by', by);
  if (by && options.within) {
    throw new TagchainError(
      'USAGE',
      'options: by cannot go with within, as groups that interleave have no order. Leave out within, and list the outer tags in ignore.',
    );
  }
  assertCount('maxKeys', maxKeys, 1);
  assertCount('maxNodes', maxNodes, 1);
  assertChoice('onSkip', options.onSkip, ['pass', 'break']);
  assertChoice('resends', resends, [true, false]);
  if (typeof idleMs !== 'number' || !(idleMs === Infinity || (idleMs > 0 && idleMs <= MAX_DELAY))) {
    throw usageError('idleMs', `milliseconds above 0, up to ${MAX_DELAY}`, idleMs);
  }

  const recovers = onError !== undefined;
  const breaksOnSkip = options.onSkip === 'break';
  const groups = new Groups({ layout, by, maxKeys, maxNodes, recovers, breaksOnSkip, resends });
  const input = new EntryInput(groups, { table, ignore, keyed: by !== undefined });
  function report(brokenGroup: BrokenGroup): unknown {
    if (!onError) throw brokenGroup.toError();
    return onError(brokenGroup.toError());
  }
  return { table, input, groups, ignore, idleMs, recovers, report };
}
