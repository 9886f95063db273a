import type { Step } from './steps.js';

/** A node, or an entry whose value has been checked. */
export interface Item {
  readonly tag: unknown;
  readonly value: unknown;
}

/** What `by` gives. */
export type Key = string | number | bigint;

/** Who is told what becomes of a draft. */
export interface Keeper {
  /** Whether the draft may hold one more node. */
  reserve(draft: Draft): boolean;
  /** Takes the value of a group that has ended, and that had `size` nodes. */
  deliver(value: unknown, size: number): void;
}

/** A group in the making. This is all the state that one key has. */
export class Draft {
  /** The step after the present group, where reading goes on if that breaks. */
  exit: Step | undefined = undefined;
  /** The number of the group's nodes. They are at the start of `nodes`, which is used again. */
  size = 0;
  readonly nodes: Item[] = [];

  // The rest is for `by` and `idleMs`.
  key: Key | undefined = undefined;
  /** The index of the group's first node. */
  began = 0;
  /** The line of its last node, and how long the source had been waited for when that came. */
  line: number | undefined = undefined;
  seen = 0;
  /** Its neighbours, in the order in which groups last had a node. */
  older: Draft | undefined = undefined;
  newer: Draft | undefined = undefined;

  constructor(
    /** The step that waits for the next node. After a node that did not fit, it is where it was. */
    public step: Step,
    /** How many items each repetition has begun. */
    readonly counts: number[],
    /** The group's value, and then the record or list that is open at each depth inside it. */
    readonly open: unknown[],
    readonly keeper: Keeper,
  ) {}

  waitAt(step: Step): void {
    this.step = step;
    if (this.size === 0) this.exit = undefined;
  }

  /** Counts a node in, if there is room. */
  hold(item: Item, exit: Step | undefined): boolean {
    if (!this.keeper.reserve(this)) return false;
    this.nodes[this.size++] = item;
    this.exit = exit;
    return true;
  }

  finish(exit: Step): void {
    this.keeper.deliver(this.open[0], this.size);
    this.open[0] = null;
    this.size = 0;
    this.exit = exit;
  }

  /** Gives up the group, and returns its nodes. */
  abandon(): Item[] {
    const nodes = this.nodes.slice(0, this.size);
    if (this.size > 0) this.open[0] = null;
    this.size = 0;
    this.waitAt(this.exit ?? this.step);
    return nodes;
  }
}
