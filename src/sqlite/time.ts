/** How often a collector looks for what another process has done. */
export const POLL_MS = 100;

const host = globalThis as { setImmediate?(callback: () => void): unknown };

/** Calls back once the event loop has had a turn, and so once all that has arrived has been read. */
export function nextTurn(callback: () => void): void {
  if (host.setImmediate) host.setImmediate(callback);
  else setTimeout(callback);
}

/** Wakes those who wait for a change in this process. One in another shows only when time is up. */
export class Changes {
  readonly #waiting = new Set<() => void>();

  /** Calls back at the next change, or after `ms`. Gives the function that does so at once. */
  wait(ms: number, callback: () => void): () => void {
    const wake = (): void => {
      clearTimeout(timer);
      if (this.#waiting.delete(wake)) callback();
    };
    const timer = setTimeout(wake, ms);
    this.#waiting.add(wake);
    return wake;
  }

  announce(): void {
    for (const wake of [...this.#waiting]) wake();
  }
}
