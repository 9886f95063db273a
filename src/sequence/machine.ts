import type { Outbox } from './outbox.js';
import type { Program } from './program.js';
import { BRANCH, DONE, LEAVE, LIST, PICK, RECORD, REPEAT, TAKE, type Step } from './steps.js';

/** A node, or an entry whose value has been checked. */
export interface Item {
  readonly tag: unknown;
  readonly value: unknown;
}

/** What could come at some step. */
export interface Expectation {
  readonly tags: readonly string[];
  readonly mayEnd: boolean;
  /** The place of the first of the tags. */
  readonly path: (string | number)[];
}

/** Runs a program, one node at a time. It holds the present group and nothing else. */
export class Machine {
  /** The step that waits for the next node. After a node that did not fit, it is where it was. */
  private step: Step;
  /** Where to go on after a fault, if not in a group: `step`, or past a group that has ended since. */
  private anchor: Step;
  /** The present group's value. */
  private group: unknown = null;
  /** How many nodes it has. */
  private size = 0;
  /** Those nodes, at the start of an array that is used again for each group. */
  private readonly held: (Item | undefined)[] = [undefined];
  /** The record or list that is open at each depth inside it, from 1. */
  private readonly open: unknown[] = [null, null, null, null];
  /** How many items each list has begun. */
  private readonly counts: number[] = [];

  constructor(
    private readonly program: Program,
    private readonly maxNodes: number,
    /** Receives each group's value. */
    private readonly groups: Outbox,
  ) {
    this.step = this.anchor = program.start;
    for (let counter = 0; counter < program.counters; counter++) this.counts.push(0);
  }

  /** Whether the present group can have no more nodes, by `maxNodes`. */
  get isFull(): boolean {
    return this.size === this.maxNodes;
  }

  /** Takes a node, if it fits. */
  advance(item: Item): boolean {
    const { tag } = item;
    const { counts } = this;
    let step: Step | undefined = this.step;
    while (step !== undefined) {
      const { action } = step;
      if (action <= PICK) {
        if (step.find(tag) < 0) return false;
        if (step.depth >= 0) {
          if (this.isFull) return false;
          this.held[this.size++] = item;
          this.store(step, action === TAKE ? item.value : { tag, value: item.value });
        }
        this.settle(step.next);
        return true;
      }
      if (action === DONE) return false;
      if (action > DONE) {
        step = this.perform(step);
        continue;
      }
      const at = step.find(tag);
      if (action === BRANCH) {
        step = at < 0 ? step.next : step.routes[at];
        continue;
      }
      const count = counts[step.counter] ?? 0;
      if (at >= 0 && count !== step.max) {
        counts[step.counter] = count + 1;
        step = step.routes[at];
      } else step = count < step.min ? undefined : step.next;
    }
    return false;
  }

  /** Takes the end of the input, which `expected` must allow. */
  finish(): void {
    for (let step: Step | undefined = this.step; step !== undefined;) {
      step = step.action > DONE ? this.perform(step) : step.next;
    }
  }

  /** Goes on to the next step that needs a node, so a group that can hold no more is yielded now. */
  private settle(from: Step | undefined): void {
    for (let step = from; step !== undefined;) {
      if (step.action > DONE) step = this.perform(step);
      else if (step.max > 0 && this.counts[step.counter] === step.max) step = step.next;
      else {
        this.step = this.anchor = step;
        return;
      }
    }
  }

  /** Does a step that needs no node, and returns the next. */
  private perform(step: Step): Step | undefined {
    if (step.action === LEAVE) {
      this.groups.push(this.group);
      this.group = null;
      this.size = 0;
      this.anchor = step.next ?? step;
      return step.next;
    }
    if (step.action === LIST) this.counts[step.counter] = 0;
    if (step.depth >= 0) {
      const value = step.action === RECORD ? { ...step.blank } : [];
      this.open[step.depth + 1] = value;
      this.store(step, value);
    }
    return step.next;
  }

  private store({ depth, key }: Step, value: unknown): void {
    // An earlier step has opened the holder: a list if this step has no key, and else a record.
    if (depth === 0) this.group = value;
    else if (key === undefined) (this.open[depth] as unknown[]).push(value);
    else (this.open[depth] as Record<string, unknown>)[key] = value;
  }

  /** What could come at a step. It changes nothing. */
  expected(from: Step = this.step): Expectation {
    const countOf = (counter: number): number => this.counts[counter] ?? 0;
    const tags: string[] = [];
    let path: Expectation['path'] | undefined;
    let fresh = -1;
    let step: Step | undefined = from;
    for (; step !== undefined && step.action !== DONE; step = step.next) {
      if (step.action === LIST) fresh = step.counter;
      const repeats = step.action === REPEAT;
      const count = repeats && step.counter !== fresh ? countOf(step.counter) : 0;
      if (step.tags.length === 0 || count === step.max) continue;
      tags.push(...step.tags);
      path ??= [
        ...step.path.map((segment) =>
          typeof segment === 'string' ? segment : countOf(segment) - 1,
        ),
        ...(repeats && step !== this.program.start ? [count] : []),
      ];
      if (step.action <= PICK || count < step.min) break;
    }
    return { tags: [...new Set(tags)], mayEnd: step?.action === DONE, path: path ?? [] };
  }

  /** Gives up the present group, and returns its nodes. */
  abandon(): Item[] {
    const nodes = this.held.slice(0, this.size).filter((item) => item !== undefined);
    if (this.size > 0) this.group = null;
    this.step = this.anchor = (this.size > 0 && this.step.exit) || this.anchor;
    this.size = 0;
    return nodes;
  }

  /** After a fault, moves to a step that takes this tag, if there is one. Returns whether. */
  resumeAt(tag: unknown): boolean {
    const { start, entrances } = this.program;
    const fits = (step: Step): boolean => this.expected(step).tags.some((one) => one === tag);
    const step = [this.step, start, ...entrances].find(fits);
    if (!step) return false;
    // The lists around it count as begun, so that one fault is not reported twice.
    for (const counter of [start.counter, ...step.path]) {
      if (typeof counter === 'number' && step !== start) this.counts[counter] ||= 1;
    }
    this.step = this.anchor = step;
    return true;
  }
}
