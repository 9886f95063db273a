import type { Program, Step } from './program.js';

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

/** In place of a slot: a node that no step takes, or the end of the input. */
export const NO_SLOT = -1;

/** Runs a program, one node at a time. It holds the present group and nothing else. */
export class Machine {
  /** The step that waits for the next node. After a node that did not fit, it is where it was. */
  step: Step;
  /** The latest step outside any group, or that enters one. */
  anchor: Step;
  /** How many nodes the present group has. */
  size = 0;
  /** Those nodes, at the start of an array that is used again for each group. */
  readonly #held: Item[] = [];
  /** The group's value, then the record or list that is open at each depth inside it. */
  readonly #open: Record<string, unknown>[] = [{ value: null }];
  /** How many items each list has begun. */
  readonly #counts: number[] = [];

  constructor(
    readonly program: Program,
    private readonly maxNodes: number,
    /** Receives each group's value. */
    private readonly groups: unknown[],
  ) {
    this.step = this.anchor = program.start;
    for (let counter = 0; counter < program.counters; counter++) this.#counts.push(0);
  }

  /** Takes a node of this slot, or says why not. With `NO_SLOT`, it goes as far as needs no node. */
  advance(slot: number, item: Item | undefined): 'taken' | 'misfit' | 'too large' {
    let taken = false;
    // Once the node is taken, it goes on to the next step that needs one, so a group that can hold
    // no more is yielded without waiting.
    for (let step: Step | undefined = this.step; step !== undefined;) {
      if (taken && this.#waitsAt(step)) {
        this.step = step;
        return 'taken';
      }
      switch (step.action) {
        case 'take':
          if (step.index !== slot || item === undefined) return 'misfit';
          if (step.depth >= 0) {
            if (this.size === this.maxNodes) return 'too large';
            this.#held[this.size++] = item;
            this.#store(step, item.value);
          } else if (step.next) this.anchor = step.next;
          taken = true;
          break;
        case 'branch':
          step = (slot === NO_SLOT ? undefined : step.routes[slot]) ?? step.next;
          continue;
        case 'repeat': {
          const count = this.#count(step.index);
          const body: Step | undefined = slot === NO_SLOT ? undefined : step.routes[slot];
          if (body !== undefined && count < step.max) {
            this.#counts[step.index] = count + 1;
            step = body;
            continue;
          }
          if (count < step.min) return 'misfit';
          break;
        }
        case 'record':
          this.#store(step, (this.#open[step.depth + 1] = { ...step.blank }));
          break;
        case 'list':
          this.#counts[step.index] = 0;
          // It is only ever pushed to, by steps that have no key.
          if (step.depth >= 0) this.#store(step, (this.#open[step.depth + 1] = [] as never));
          break;
        case 'enter':
          this.anchor = step;
          this.#root().value = null;
          break;
        case 'leave':
          this.groups.push(this.#root().value);
          this.size = 0;
          if (step.next) this.anchor = step.next;
          break;
        case 'done':
          return 'misfit';
      }
      step = step.next;
    }
    return 'misfit';
  }

  #waitsAt({ action, index, max }: Step): boolean {
    if (action === 'repeat') return this.#count(index) < max;
    return action === 'take' || action === 'branch' || action === 'done';
  }

  #count(counter: number): number {
    return this.#counts[counter] ?? 0;
  }

  #root(): Record<string, unknown> {
    // It is there from the start.
    return this.#open[0] as Record<string, unknown>;
  }

  #store({ depth, key }: Step, value: unknown): void {
    // An earlier step has opened it: a list if this step has no key, and else a record.
    const holder: unknown = this.#open[depth];
    if (key === undefined) (holder as unknown[]).push(value);
    else (holder as Record<string, unknown>)[key] = value;
  }

  /** What could come at a step. It changes nothing. */
  expected(from: Step = this.step): Expectation {
    const tags: string[] = [];
    let path: Expectation['path'] | undefined;
    let fresh = -1;
    let step: Step | undefined = from;
    for (; step !== undefined && step.action !== 'done'; step = step.next) {
      if (step.action === 'list') fresh = step.index;
      const repeats = step.action === 'repeat';
      const count = repeats && step.index !== fresh ? this.#count(step.index) : 0;
      if (step.tags.length === 0 || (repeats && count === step.max)) continue;
      tags.push(...step.tags);
      path ??= [
        ...step.path.map((segment) =>
          typeof segment === 'string' ? segment : this.#count(segment) - 1,
        ),
        ...(repeats && step !== this.program.again ? [count] : []),
      ];
      if (step.action === 'take' || count < step.min) break;
    }
    return { tags: [...new Set(tags)], mayEnd: step?.action === 'done', path: path ?? [] };
  }

  /** Gives up the present group, and returns its nodes. */
  abandon(): Item[] {
    const nodes = this.#held.slice(0, this.size);
    this.step = this.anchor = (this.size > 0 && this.anchor.exit) || this.anchor;
    this.size = 0;
    return nodes;
  }

  /** After a fault, moves to a step that takes this tag, if there is one. Returns whether. */
  resumeAt(tag: unknown): boolean {
    const { again, entrances } = this.program;
    const fits = (step: Step): boolean => this.expected(step).tags.some((one) => one === tag);
    const step = [this.step, again, ...entrances].find(fits);
    if (!step) return false;
    // The lists around it count as begun, so that one fault is not reported twice.
    for (const counter of [again.index, ...step.path]) {
      if (typeof counter === 'number' && step !== again) this.#counts[counter] ||= 1;
    }
    this.step = this.anchor = step;
    return true;
  }
}
