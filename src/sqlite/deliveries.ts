import type { Chain } from '../chain/chain.js';
import type { Due } from '../collector/options.js';
import { ParseError } from '../errors.js';
import { DONE, Pause, type Polled, type Pull } from '../helpers/iteration.js';
import { Answers, halves, usage, type Delivery } from './answers.js';
import { isBusy, isDiskFull } from './connection.js';
import type { PacketLines } from './lines.js';
import type { Notes } from './notes.js';
import { ONE_PACKET, type Packets, type Portion, type StoredRow } from './packets.js';
import type { Puts, Consumer } from './puts.js';
import { nextTurn, POLL_MS } from './time.js';

/** The options of one loop, checked. */
export interface DeliverySettings extends Due {
  readonly most: Portion;
  readonly maxUnanswered: number;
  readonly report: (error: ParseError) => unknown;
}

/** One loop over deliveries. It keeps no place in the table, but always starts at the oldest row. */
export class Deliveries<V> implements Pull<Delivery<V>>, Consumer {
  holdsUpTo = 0;
  isWaiting = false;
  readonly #answers: Answers;
  /** The wait for the user's `onError`. */
  readonly #pause = new Pause();
  #wake: (() => void) | undefined;
  /** Whether the event loop has had a turn since the last delivery. Else a backlog would starve it. */
  #rested = true;
  /** The packet that has been reported, while the database is too busy to set it aside. */
  #reported = 0;
  /** The oldest packet, and when this loop first saw it. */
  #seen = { id: 0, at: 0 };

  constructor(
    private readonly packets: Packets,
    private readonly notes: Notes,
    private readonly lines: PacketLines<V>,
    private readonly puts: Puts,
    private readonly settings: DeliverySettings,
  ) {
    this.#answers = new Answers(packets, notes, () => {
      this.holdsUpTo = 0;
      puts.changes.announce();
    });
  }

  take(): Polled<Delivery<V>> {
    const { signal } = this.settings;
    if (signal?.aborted) throw signal.reason;
    if (this.puts.isStopped) return DONE;
    if (this.holdsUpTo > 0) {
      throw usage(
        'deliveries: call done(), retry() or reject() on a delivery before you ask for the next. To leave it for later, break out of the loop.',
      );
    }
    this.puts.consumers.add(this);
    const pauseMs = this.#answers.resumeAt - performance.now();
    this.isWaiting = !this.#pause.promise && pauseMs <= 0;
    // The second is for the signal and for `close`.
    if (this.#pause.promise) return Promise.race([this.#pause.promise, this.#wait(POLL_MS)]);
    if (pauseMs > 0) return this.#wait(Math.ceil(pauseMs));
    if (!this.#rested) {
      this.#rested = true;
      return new Promise<void>(nextTurn);
    }
    try {
      return this.#look();
    } catch (error) {
      if (isBusy(error)) return this.#wait(POLL_MS / 10);
      throw error;
    }
  }

  #look(): Polled<Delivery<V>> {
    const { packets, puts, settings } = this;
    const { nodes } = packets.counts();
    const again = this.#answers.again.at(-1);
    if (again) return this.#deliverAgain(again);

    const { isOver } = puts;
    const [oldest] = packets.isMade ? packets.oldest(ONE_PACKET) : [];
    if (!oldest) return isOver ? DONE : this.#wait(POLL_MS);
    const unanswered = this.#unanswered();
    if (unanswered.size > 0) return this.#narrowDown(oldest.id, unanswered);

    if (this.#seen.id !== oldest.id) this.#seen = { id: oldest.id, at: performance.now() };
    // The second clock is for when the first has been set back.
    const waited = Math.max(Date.now() - oldest.putAt, performance.now() - this.#seen.at);
    const isDue = isOver || puts.isFull || nodes >= Math.min(settings.size, puts.capacity);
    if (isDue || waited >= settings.waitMs) return this.#deliver(packets.oldest(settings.most));
    return this.#wait(Math.min(settings.waitMs - waited, POLL_MS));
  }

  /** Some of them may have been dropped since, or no longer be readable. */
  #deliverAgain(ids: readonly number[]): Polled<Delivery<V>> {
    const rows = this.packets.inLine(ids);
    const step = this.#deliver(rows);
    if (rows.length === 0 || this.holdsUpTo > 0) this.#answers.again.pop();
    return step;
  }

  #unanswered(): Map<number, number> {
    return this.settings.maxUnanswered === Infinity
      ? new Map<never, never>()
      : this.notes.unanswered();
  }

  /** Delivers half of what got no answer, or sets the oldest packet aside if that is to blame. */
  #narrowDown(oldest: number, unanswered: Map<number, number>): Polled<Delivery<V>> {
    const { packets, notes, settings } = this;
    const times = unanswered.get(oldest) ?? 0;
    if (times < settings.maxUnanswered) {
      const [last = oldest] = unanswered.keys();
      return this.#deliver(halves(packets.oldest(settings.most).filter(({ id }) => id <= last))[0]);
    }
    const reason = `it was delivered alone ${times === 1 ? 'once' : `${times} times`} and got no answer.`;
    packets.db.transaction(() => {
      // The larger deliveries that it was in are explained too.
      for (const [id, alone] of unanswered) if (alone === 0) notes.setUnanswered(id, undefined);
      notes.setAside(oldest, reason);
    });
    this.puts.changes.announce();
    return this.#goOn();
  }

  /** Delivers the rows up to the first that cannot be read. If that is the very first, reports it. */
  #deliver(rows: readonly StoredRow[]): Polled<Delivery<V>> {
    const packets: Chain<V>[] = [];
    const ids: number[] = [];
    for (const row of rows) {
      const packet = this.lines.read(row);
      if (packet instanceof ParseError) {
        if (ids.length === 0) return this.#setAside(row.id, packet);
        break;
      }
      packets.push(packet);
      ids.push(row.id);
    }
    const last = ids.at(-1);
    // Another process has just taken them.
    if (last === undefined) return this.#goOn();
    const answers = this.#answers.for(ids, this.#note(last, ids.length === 1));
    this.holdsUpTo = last;
    this.isWaiting = this.#rested = false;
    return { done: false, value: { packets, ids: [...ids], ...answers } };
  }

  /** With `maxUnanswered`, notes in advance that a delivery got no answer. Gives what takes that back. */
  #note(last: number, isAlone: boolean): (() => void) | undefined {
    if (this.settings.maxUnanswered === Infinity) return undefined;
    const { packets, notes } = this;
    const before = notes.unanswered().get(last);
    try {
      packets.db.transaction(() => notes.setUnanswered(last, (before ?? 0) + (isAlone ? 1 : 0)));
    } catch (error) {
      // Only deliveries can free the room, so they go on without a note.
      if (isDiskFull(error)) return undefined;
      throw error;
    }
    return () => notes.setUnanswered(last, before);
  }

  /** It is reported first, so that a crash or a failing `onError` cannot hide it. */
  #setAside(id: number, error: ParseError): Promise<unknown> {
    if (this.#reported !== id) {
      // As a promise, what it throws cannot be taken for a busy database.
      this.#pause.until(new Promise((resolve) => resolve(this.settings.report(error))));
      this.#reported = id;
    } else {
      this.packets.db.transaction(() => this.notes.setAside(id, error.message));
      this.#reported = 0;
      this.puts.changes.announce();
    }
    return this.#goOn();
  }

  #goOn(): Promise<void> {
    this.#rested = false;
    return Promise.resolve();
  }

  #wait(ms: number): Promise<void> {
    const { signal } = this.settings;
    return new Promise((resolve) => {
      const wake = this.puts.changes.wait(ms, () => {
        signal?.removeEventListener('abort', wake);
        resolve();
      });
      signal?.addEventListener('abort', (this.#wake = wake));
    });
  }

  release(): void {
    this.puts.consumers.delete(this);
    this.#wake?.();
  }
}
