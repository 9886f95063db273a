// Keeps the time for `idleMs`. The clock runs only while the source is waited for, so a slow consumer
// makes no group expire.
import type { Groups } from './groups.js';

/** A timer that is later than this was held up by other work, and so was any data that has come. */
const LATE_MS = 10;

export class IdleTimer {
  /** One timer serves many waits. It is never too late for them, as deadlines only move on. */
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** Ends the present wait, and says whether groups may expire. */
  #wake: ((mayExpire: boolean) => void) | undefined;
  #wasLate = false;

  constructor(
    private readonly groups: Groups,
    private readonly idleMs: number,
  ) {}

  /** Waits for a read, or until the oldest group may have expired. */
  async during(reading: Promise<unknown>): Promise<void> {
    const { groups, idleMs } = this;
    const { oldest, clock } = groups;
    if (!oldest) {
      this.stop();
      await reading;
      return;
    }
    const start = performance.now();
    const deadline = oldest.seen + idleMs;
    const isFresh = this.#timer === undefined;
    if (isFresh) this.#set(start, Math.max(Math.ceil(deadline - clock), 0));
    const rang = await new Promise<boolean>((resolve, reject) => {
      this.#wake = resolve;
      reading.then(() => resolve(false), reject);
    });
    this.#wake = undefined;
    groups.clock = clock + (performance.now() - start);
    if (!rang) return;
    // The timer's word counts, where the two clocks differ.
    if (isFresh) groups.clock = Math.max(groups.clock, deadline);
    groups.expire(idleMs);
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  #set(now: number, delay: number): void {
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      // Timers run before sockets are read, so those get one more turn.
      this.#wasLate = !this.#wasLate && performance.now() - now > delay + LATE_MS;
      this.#wake?.(!this.#wasLate);
    }, delay);
  }
}
