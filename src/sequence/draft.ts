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

/** Who is told what becomes of a draft. */
export interface Keeper {
  /** Whether the draft may hold one more node. */
  reserve(draft: Draft): boolean;
  /** Notes that a draft holds one node less. */
  release(): void;
  /** Takes the value of a group that has ended, and that had `size` nodes. */
  deliver(value: unknown, size: number): void;
  /** Takes a group that has ended, and in which a skipped record lay. */
  deliverDamaged(draft: Draft): void;
}

const NONE = [] as const;

/** A group in the making. This is all the state that one key has. */
export class Draft {
  /** The step after the present group, where reading goes on if that breaks. */
  exit: Step | undefined = undefined;
  /** The number of the group's nodes. They are at the start of `nodes`, which is used again. */
  size = 0;
  readonly nodes: Tagged[] = [];

  /** Whether a skipped record lay in the group. */
  isDamaged = false;
  /** Whether `repeats: 'replace'` holds. Beside a gap, a repeat may be of the next group. */
  mayReplace = true;
  /** The gaps in an `anyOrder` that a later node may fill, each with the counter of its field. */
  awaited: readonly { readonly gap: Gap; readonly counter: number }[] = NONE;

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
      if (tags.includes(this.nodes[at]?.tag)) return this.#drop(at);
    }
  }

  /**
   * Lets a node take the place of an awaited gap, if there is one for it. There is none if its field
   * has gone on to hold nodes, of the tags `inner`, as those would be lost.
   */
  fill(tag: unknown, counter: number, inner: readonly unknown[]): boolean {
    const found = this.awaited.find((one) => one.counter === counter && one.gap.tag === tag);
    if (!found || this.hasNodesAfter(found.gap, inner)) return false;
    this.awaited = this.awaited.filter((one) => one !== found);
    const at = this.nodes.indexOf(found.gap);
    if (at >= 0) this.#drop(at);
    return true;
  }

  hasNodesAfter(gap: Gap, tags: readonly unknown[]): boolean {
    const at = this.nodes.indexOf(gap);
    const later = at < 0 ? [] : this.nodes.slice(at, this.size);
    return later.some((node) => !(node instanceof Gap) && tags.includes(node.tag));
  }

  #drop(at: number): void {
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
    if (this.isDamaged) {
      this.keeper.deliverDamaged(this);
      this.#clearDamage();
    } else this.keeper.deliver(this.open[0], this.size);
    this.open[0] = null;
    this.size = 0;
    this.exit = exit;
  }

  /** Gives up the group, and returns its nodes. */
  abandon(): Tagged[] {
    const nodes = this.nodes.slice(0, this.size);
    if (this.size > 0) this.open[0] = null;
    this.size = 0;
    this.#clearDamage();
    this.waitAt(this.exit ?? this.step);
    return nodes;
  }

  #clearDamage(): void {
    this.isDamaged = false;
    this.mayReplace = true;
    this.awaited = NONE;
  }
}
