/** What Node, Bun and Deno have, and browsers lack. */
interface Host {
  process?: {
    on?(event: 'beforeExit', listener: () => void): unknown;
    off?(event: 'beforeExit', listener: () => void): unknown;
  };
  Deno?: { unrefTimer(timer: unknown): void };
}

const host = globalThis as Host;

const pending = new Set<() => void>();

// Nothing else is left to run, so waiting longer would only drop what the alarms guard. The new
// timer wakes the event loop, which makes `beforeExit` fire again for any later alarm.
function ringAll(): void {
  setTimeout(() => [...pending].forEach((ring) => ring()));
}

/**
 * Calls `callback` after `delay`, or sooner if the process is about to end for lack of work. It
 * never keeps the process alive. Returns the function that cancels it.
 */
export function setAlarm(delay: number, callback: () => void): () => void {
  const timer: number | { unref?(): unknown } = setTimeout(ring, delay);
  unref(timer);
  if (pending.add(ring).size === 1) host.process?.on?.('beforeExit', ringAll);

  function cancel(): void {
    clearTimeout(timer as number);
    if (pending.delete(ring) && pending.size === 0) host.process?.off?.('beforeExit', ringAll);
  }

  function ring(): void {
    cancel();
    callback();
  }

  return cancel;
}

function unref(timer: number | { unref?(): unknown }): void {
  if (typeof timer === 'object') timer.unref?.();
  else host.Deno?.unrefTimer(timer);
}
