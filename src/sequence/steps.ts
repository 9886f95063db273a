// What a step does. The first five look at the next node.
/** Stores the node's value. */
export const TAKE = 0;
/** Stores the node's tag and value. */
export const PICK = 1;
/** Chooses a way by the node's tag. */
export const BRANCH = 2;
/** Goes through its body once more if the node can start it, and else goes on. */
export const REPEAT = 3;
/** Wants the input to end. */
export const DONE = 4;
/** Starts a record. */
export const RECORD = 5;
/** Starts a list. */
export const LIST = 6;
/** Ends a group that is to be yielded. */
export const LEAVE = 7;

type Action =
  | typeof TAKE
  | typeof PICK
  | typeof BRANCH
  | typeof REPEAT
  | typeof DONE
  | typeof RECORD
  | typeof LIST
  | typeof LEAVE;

/** Where a value goes. Outside a group that is to be yielded, it goes nowhere. */
export interface Place {
  /** The depth of the record or list that holds it, or -1. */
  readonly depth: number;
  /** Its field, or `undefined` for a list's item. */
  readonly key: string | undefined;
  /** The way to it: field names, and for each list the number of its counter. */
  readonly path: readonly (string | number)[];
  /** The step after the group that it is in. */
  readonly exit: Step | undefined;
}

/** One step of a program. All steps have all fields, which keeps the machine's loop fast. */
export class Step {
  readonly depth: number;
  readonly key: string | undefined;
  readonly path: Place['path'];
  readonly exit: Step | undefined;
  /** The tags that it takes or has a route for. */
  readonly tags: string[] = [];
  /** For `BRANCH` and `REPEAT`, the step for each of the tags. */
  readonly routes: Step[] = [];
  /** For `LIST` and `REPEAT`, the number of the counter of its items. */
  counter = -1;
  min = 0;
  /** -1 if there is no limit, since `Infinity` would make this a slower sort of number. */
  max = -1;
  /** For `RECORD`, the object to copy. */
  blank: object = {};

  /** `next` is the step that follows; for `BRANCH` and `REPEAT`, when no route applies. */
  constructor(
    readonly action: Action,
    place: Place,
    readonly next: Step | undefined,
  ) {
    this.depth = place.depth;
    this.key = place.key;
    this.path = place.path;
    this.exit = place.exit;
  }

  /** The index of a tag among its own, or -1. For so few, a loop beats `indexOf` and any map. */
  find(tag: unknown): number {
    const { tags } = this;
    for (let at = 0; at < tags.length; at++) if (tags[at] === tag) return at;
    return -1;
  }
}
