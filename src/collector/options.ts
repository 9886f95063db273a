import { usageError, assertChoice, assertCount, assertDelay } from '../helpers/usage.js';

/** The part of an `AbortSignal` that is used, so that neither Node's types nor the DOM's are needed. */
export interface Signal {
  readonly aborted: boolean;
  readonly reason?: unknown;
  addEventListener(type: 'abort', listener: () => void): void;
  removeEventListener(type: 'abort', listener: () => void): void;
}

/** When a consumer is served: once there are `size` nodes, or the oldest has waited `waitMs`. */
export interface Due {
  readonly size: number;
  readonly waitMs: number;
  readonly signal?: Signal | undefined;
}

/** Fills in the defaults of a consumer's options, and throws for one that is out of range. */
export function dueOf(options: { [Name in keyof Due]?: Due[Name] | undefined }): Due {
  const { waitMs = Infinity, size = waitMs === Infinity ? 1 : Infinity, signal } = options;
  assertCount('size', size, 1);
  if (waitMs !== Infinity) assertDelay('waitMs', waitMs);
  if (signal !== undefined && typeof signal?.addEventListener !== 'function') {
    throw usageError('signal', 'an AbortSignal', signal);
  }
  return { size, waitMs, signal };
}

/** Throws unless these two options can be those of a collector. */
export function assertLimit(capacity: number, whenFull: unknown): void {
  assertCount('capacity', capacity, 1);
  assertChoice('whenFull', whenFull, ['wait', 'dropOldest']);
}

/** Whether `count` more nodes fit. A packet larger than the capacity has room when it is alone. */
export function hasRoom(size: number, count: number, capacity: number): boolean {
  return size === 0 || size + count <= capacity;
}
