// The state of one group in the making, and what the steps of a shape see of it.
import type { Path } from '../helpers/objects.js';

/** A node, or an entry whose value has been checked. */
export interface Tagged {
  readonly tag: unknown;
  readonly value: unknown;
}

/** Keeps the place of a record that the reader has skipped. It goes through the steps as a node does. */
export class Gap implements Tagged {
  readonly value: unknown = this;
  /** Where it lies, for an error. */
  path: Path | undefined;

  constructor(readonly tag: string) {}
}

/** What `by` gives. */
export type GroupKey = string | number | bigint;

/** One part of a shape, which knows the step that comes after it. */
export interface Step {
  /** Takes a node, or passes it on. `false` if it does not fit. */
  readonly take: (draft: Draft, item: Tagged) => boolean;
  /** Goes on as far as it can without a node, so that a group that can hold no more ends now. */
  readonly arrive: (draft: Draft) => void;
  /** Notes what could come here. It changes nothing else. */
  readonly expect: (draft: Draft, found: Expectation) => void;
}

/** What could come at some step. */
export class Expectation {
  readonly tags = new Set<unknown>();
  /** The place of the first of the tags. */
  path: Path | undefined;
  /** Whether the group could end here, and whether the input could. */
  mayLeave = false;
  mayEnd = false;

  constructor(draft: Draft, step = draft.step) {
    step.expect(draft, this);
  }

  add(tags: readonly string[], path: Path): void {
    for (const tag of tags) this.tags.add(tag);
    if (tags.length > 0) this.path ??= path;
  }
}

/** Where a part of a shape lies: for its value in the group, and for its name in an error. */
export interface Place {
  /** 0 for the group itself, and more inside it. -1 outside, where values are not kept. */
  readonly depth: number;
  /** Its field, or `undefined` for a list's item. */
  readonly key: string | undefined;
  /** The way to it: field names, and for each list the number of its counter. */
  readonly path: Readonly<Path>;
  /** The step after the group that it is in. */
  readonly exit: Step | undefined;
}

/** A part that comes from `min` to `max` times. */
export interface Repetition {
  readonly first: readonly string[];
  readonly min: number;
  readonly max: number;
  /** Whether an item that is one too many takes the place of the last. */
  readonly replaces?: boolean;
  /** Only for a field of `anyOrder`, where a skipped record may be resent later. */
  readonly field?: {
    /** The tags of the nodes that would be lost if the field began again. */
    readonly inner: readonly string[];
    /** The tags that stand in more than one place of the group. */
    readonly shared: readonly string[];
  };
  /** The index of its count in a draft. */
  readonly counter: number;
  /** Makes the steps of one item, which lead back to `loop`. */
  readonly body: (loop: Step) => Step;
  /** The path of the item that would come after `count` others. */
  readonly pathAt: (draft: Draft, count: number) => Path;
}

/** What skipped records have done to a group. `recovery/damage.ts` has the rules. */
export interface Damage {
  /** Whether `repeats: 'replace'` holds. Beside a gap, a repeat may be of the next group. */
  mayReplace: boolean;
  /** The gaps in an `anyOrder` that a later node may fill, each with its field. */
  awaited: readonly { readonly gap: Gap; readonly part: Repetition }[];
  hasFilled: boolean;
  /** The draft that has the group's nodes, which a trial has not. */
  readonly nodesOf: Draft;
}

/** Who is told what becomes of a draft. */
export interface Keeper {
  /** Whether the sender may send a skipped record again. */
  readonly resends: boolean;
  /** Whether the draft may hold one more node. */
  reserve(draft: Draft): boolean;
  /** Notes that a draft holds one node less. */
  release(): void;
  /** Takes the value of a group that has ended, and that had `size` nodes. */
  deliver(value: unknown, size: number): void;
  /** Takes a group that has ended, and in which a skipped record lay. */
  deliverDamaged(draft: Draft): void;
}

/** A group in the making. This is all the state that one key has. */
export class Draft {
  /** The step after the present group, where reading goes on if that breaks. */
  exit: Step | undefined = undefined;
  /** The number of the group's nodes. They are at the start of `nodes`, which is used again. */
  size = 0;
  readonly nodes: Tagged[] = [];

  /** There is one if a skipped record lay in the group. */
  damage: Damage | undefined = undefined;

  // The rest is for `by` and `idleMs`.
  key: GroupKey | undefined = undefined;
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
  hold(item: Tagged, { exit }: Place): boolean {
    if (!this.keeper.reserve(this)) return false;
    this.nodes[this.size++] = item;
    this.exit = exit;
    return true;
  }

  /** Lets go of the last node that has one of these tags, as another takes its place. */
  forget(tags: readonly unknown[]): void {
    for (let at = this.size - 1; at >= 0; at--) {
      if (tags.includes(this.nodes[at]?.tag)) return this.drop(at);
    }
  }

  drop(at: number): void {
    this.nodes.splice(at, 1);
    this.size--;
    this.keeper.release();
  }

  store({ depth, key }: Place, value: unknown): void {
    const { open } = this;
    // An earlier step has opened the holder: a list if this place has no key, and else a record.
    if (depth === 0) open[0] = value;
    else if (key === undefined) (open[depth] as unknown[]).push(value);
    else (open[depth] as Record<string, unknown>)[key] = value;
  }

  finish(exit: Step): void {
    if (this.damage) this.keeper.deliverDamaged(this);
    else this.keeper.deliver(this.open[0], this.size);
    this.damage = undefined;
    this.open[0] = null;
    this.size = 0;
    this.exit = exit;
  }

  /** Gives up the group, and returns its nodes. */
  abandon(): Tagged[] {
    const nodes = this.nodes.slice(0, this.size);
    if (this.size > 0) this.open[0] = null;
    this.size = 0;
    this.damage = undefined;
    this.waitAt(this.exit ?? this.step);
    return nodes;
  }
}
