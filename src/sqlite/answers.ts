// The three answers to a delivery, and what they mean for the deliveries that follow.
import type { Chain } from '../chain/chain.js';
import { TagchainError } from '../errors.js';
import { dismissPromise } from '../helpers/builtins.js';
import { isObject, isPlain } from '../helpers/objects.js';
import { messageOf, show } from '../helpers/show.js';
import { usageError, assertDelay, assertSyncFunction } from '../helpers/usage.js';
import { attempt } from '../kind/issue.js';
import type { Notes } from './notes.js';
import type { Packets } from './packets.js';

/** Packets that stay stored until they are answered for. A delivery takes exactly one answer. */
export interface Delivery<V> {
  /** Oldest first, and each one whole. */
  readonly packets: Chain<V>[];
  /** A number for each packet: rising, and never used for another. It is the same at every delivery. */
  readonly ids: number[];
  /**
   * Removes the packets. What `write` does on the same connection is one transaction with that: if it
   * throws, nothing is removed, nothing of its work is kept, and this was no answer. It cannot be async.
   */
  done(this: void, write?: () => unknown): void;
  /**
   * Says that the receiver is at fault. The same packets come again after `ms`, or else after a pause
   * that doubles from 100 ms to a minute until the next `done`. Nothing is set aside for this.
   */
  retry(this: void, ms?: number): void;
  /**
   * Says that something in these packets is at fault. They come again at once in smaller deliveries.
   * A packet that is rejected alone is set aside with the reason, which is a text or an error.
   */
  reject(this: void, reason: unknown): void;
}

const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 60_000;

export const usage = (sentence: string): Error => new TagchainError('USAGE', sentence);

/** The answers of one loop over deliveries. */
export class Answers {
  /** The ids of the deliveries that are to come again, the next one last. */
  readonly again: (readonly number[])[] = [];
  /** When the pause of a `retry` ends, by `performance.now()`. */
  resumeAt = 0;
  #pauseMs = FIRST_PAUSE_MS;

  constructor(
    private readonly packets: Packets,
    private readonly notes: Notes,
    private readonly onAnswer: () => void,
  ) {}

  /** The answers for these packets. `takeBack` removes the note that they got none, if there is one. */
  for(ids: readonly number[], takeBack?: () => void): Pick<Delivery<never>, AnswerName> {
    let given: AnswerName | undefined;
    const answer = (name: AnswerName, write: (() => void) | undefined): void => {
      if (given) throw usage(`${name}: ${given} has been called already for this delivery.`);
      given = name;
      try {
        if (write) this.packets.db.transactionNow(write);
      } catch (error) {
        given = undefined;
        throw error;
      }
      this.onAnswer();
    };
    return {
      done: (write) => {
        if (write !== undefined) assertSyncFunction('done', write);
        answer('done', () => this.#remove(ids, write));
        this.#pauseMs = FIRST_PAUSE_MS;
      },
      retry: (ms) => {
        if (ms !== undefined) assertDelay('retry', ms);
        answer('retry', takeBack);
        this.again.push(ids);
        this.resumeAt = performance.now() + (ms ?? this.#nextPause());
      },
      reject: (reason) => {
        const text = textOf(reason);
        const [only, another] = ids;
        if (only !== undefined && another === undefined) {
          return answer('reject', () => this.notes.setAside(only, text));
        }
        answer('reject', takeBack);
        this.again.push(...halves(ids).reverse());
      },
    };
  }

  #remove(ids: readonly number[], write: (() => unknown) | undefined): void {
    if (this.packets.remove(ids) !== ids.length) {
      throw usage(
        'done: another consumer has taken these packets, or they were dropped, so nothing was saved. Run one consumer for each name.',
      );
    }
    if (dismissPromise(write?.())) {
      throw usage(
        'done: the function gave a promise, which a transaction cannot wait for. Await that work before you call done().',
      );
    }
  }

  /** With jitter, so that gateways which lost one receiver together do not return together. */
  #nextPause(): number {
    const pause = this.#pauseMs * (1 - Math.random() / 4);
    this.#pauseMs = Math.min(this.#pauseMs * 2, LONGEST_PAUSE_MS);
    return pause;
  }
}

type AnswerName = 'done' | 'retry' | 'reject';

/** The first half is never empty, unless the whole is. */
export function halves<T>(items: readonly T[]): [T[], T[]] {
  const middle = Math.ceil(items.length / 2);
  return [items.slice(0, middle), items.slice(middle)];
}

/** Whatever a `catch` may hold will do. */
function textOf(reason: unknown): string {
  if (reason === undefined) throw usageError('reject', 'a reason, as a text or an error', reason);
  if (typeof reason === 'string') return reason;
  if (isPlain(reason) || Array.isArray(reason)) {
    // Such as the parsed body of a response.
    const json = attempt('', reason, () => JSON.stringify(reason));
    if (typeof json === 'string') return json;
  }
  if (!isObject(reason) || typeof reason.message !== 'string') return show(reason);
  // An `AggregateError` often has no message of its own.
  const parts = Array.isArray(reason.errors) ? reason.errors.map(messageOf).join('; ') : '';
  return reason.message || parts || String(reason.name);
}
