// The arguments of a durable collector's calls, and their checks.
import type { Chain } from '../chain/chain.js';
import { dueOf, assertLimit, type Signal } from '../collector/options.js';
import type { ParseError } from '../errors.js';
import { reporter } from '../formats/options.js';
import { isIterable } from '../helpers/objects.js';
import { usageError, assertCount, assertOptions, assertSyncFunction } from '../helpers/usage.js';
import { escaped } from './connection.js';
import type { DeliverySettings } from './deliveries.js';
import type { StoredEntry, Upgrade } from './upgrade.js';

/** The options of `new DurableCollector`. */
export interface DurableCollectorOptions {
  /** Keeps these packets apart from those of other names in the same database. Default `'default'`. */
  name?: string | undefined;
  /** The number of stored nodes at which the collector is full. By default there is no limit. */
  capacity?: number | undefined;
  /** What a put does then: `'wait'`, the default, or `'dropOldest'`, which drops whole packets. */
  whenFull?: 'wait' | 'dropOldest' | undefined;
  /** How long a key stays known after its first put. The default is 24 hours. */
  keepKeysMs?: number | undefined;
  /**
   * Gets each stored entry, old or new, before the kinds read it, and returns the entry to read, as JSON.
   * The stored line never changes. If it throws, that packet is unreadable.
   */
  upgrade?: ((entry: StoredEntry) => { tag: string; value: unknown }) | undefined;
}

/** The options of `put`. */
export interface PutOptions {
  /** Tells this packet from all others. A packet whose key is known is a duplicate, and is not stored. */
  key?: string | undefined;
}

/** The options of `store`, for items of type `T`. A source of chains takes only `key`. */
export interface StoreOptions<T, V> {
  /** Gives an item's chain, which is not emptied. */
  packet: (item: T) => Chain<V>;
  /** Gives an item's key. An item whose key is known is a duplicate: it is yielded, but not stored. */
  key?: ((item: T) => string) | undefined;
}

/** The options of `close`. */
export interface CloseOptions {
  /** With `false`, loops over deliveries end before their next delivery, and what waits stays stored. */
  drain?: boolean | undefined;
}

/** The options of `deliveries`. */
export interface DeliveryOptions {
  /** Delivers once this many nodes are stored, and no more at a time. By default, what there is, up to 1,000 nodes or 16 MiB. */
  size?: number | undefined;
  /** Delivers once the oldest packet has waited this long. By default there is no time limit. */
  waitMs?: number | undefined;
  /** Ends the loop by throwing the signal's reason. */
  signal?: Signal | undefined;
  /** Receives the error of each packet that cannot be read, which is then set aside. */
  onError?: ((error: ParseError) => void) | undefined;
  /** Sets a packet aside once it has been delivered alone this many times and got no answer. */
  maxUnanswered?: number | undefined;
}

const DAY_MS = 24 * 60 * 60 * 1000;

export function collectorSettingsOf(options: DurableCollectorOptions): {
  name: string;
  capacity: number;
  drops: boolean;
  keepKeysMs: number;
  upgrade: Upgrade | undefined;
} {
  assertOptions(options, ['name', 'capacity', 'whenFull', 'keepKeysMs', 'upgrade']);
  const { name = 'default', capacity = Infinity, whenFull, keepKeysMs = DAY_MS, upgrade } = options;
  if (typeof name !== 'string') throw usageError('name', 'a string', name);
  assertLimit(capacity, whenFull);
  if (typeof keepKeysMs !== 'number' || !(keepKeysMs > 0)) {
    throw usageError('keepKeysMs', 'milliseconds above 0', keepKeysMs);
  }
  if (upgrade !== undefined) assertSyncFunction('upgrade', upgrade);
  return { name: escaped(name), capacity, drops: whenFull === 'dropOldest', keepKeysMs, upgrade };
}

export function deliverySettingsOf(options: DeliveryOptions): DeliverySettings {
  assertOptions(options, ['size', 'waitMs', 'signal', 'onError', 'maxUnanswered']);
  const { size, waitMs, signal } = dueOf(options);
  const { maxUnanswered = Infinity } = options;
  assertCount('maxUnanswered', maxUnanswered, 1);
  const most =
    options.size === undefined
      ? { nodes: 1000, bytes: 16 * 1024 * 1024 }
      : { nodes: Math.min(size, Number.MAX_SAFE_INTEGER), bytes: Number.MAX_SAFE_INTEGER };
  const report = reporter(options);
  return { size: Math.min(size, most.nodes), most, waitMs, signal, maxUnanswered, report };
}

/** A key as it is stored. */
export function storedKey(key: unknown): string {
  if (typeof key === 'string') return escaped(key);
  throw usageError(
    'key',
    'a string',
    key,
    'Join what tells a packet from all others: `${device} ${at}`.',
  );
}

export function idsOf(method: string, given: unknown): number[] {
  const ids = isIterable(given) ? [...given] : undefined;
  if (ids?.every((id): id is number => Number.isSafeInteger(id))) return ids;
  throw usageError(method, 'an array of ids', given);
}
