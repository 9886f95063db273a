// The engine. Each part of a shape is a step, which knows the step that comes after it. A node is
// offered to the step that waits, and goes from step to step until one takes it or none can.
import type { Path } from '../helpers/objects.js';
import { Expectation, Gap, type Draft, type Tagged, type Place, type Step } from './draft.js';
import { pathOf } from './place.js';

/** These two are offered in place of a node: to end the input, and to end only the present group. */
export const END: Tagged = { tag: Symbol('end'), value: undefined };
export const LEAVE: Tagged = { tag: Symbol('leave'), value: undefined };

/** The steps of a part, with the tags that can start it. */
interface Alternative {
  readonly first: readonly string[];
  readonly step: Step;
}

/** For so few tags, a loop beats `includes` and any set. */
function isAmong(tag: unknown, tags: readonly string[]): boolean {
  for (let at = 0; at < tags.length; at++) if (tags[at] === tag) return true;
  return false;
}

/** A step that must see the next node. */
export function waiting(take: Step['take'], expect: Step['expect']): Step {
  const step: Step = { take, arrive: (draft) => draft.waitAt(step), expect };
  return step;
}

/** Takes one node of these tags. It stores the value, or with `tagged` the tag too. */
export function node(tags: readonly string[], tagged: boolean, place: Place, next: Step): Step {
  return waiting(
    (draft, item) => {
      const { tag, value } = item;
      if (!isAmong(tag, tags)) return false;
      if (place.depth >= 0) {
        if (!draft.hold(item, place)) return false;
        draft.store(place, tagged ? { tag, value } : value);
      }
      next.arrive(draft);
      return true;
    },
    (draft, found) => found.add(tags, pathOf(draft, place)),
  );
}

/** Starts the record or list that `make` gives, for the next steps to fill. */
export function open(make: () => object, place: Place, next: Step): Step {
  if (place.depth < 0) return next;
  function begin(draft: Draft): Step {
    draft.store(place, (draft.open[place.depth + 1] = make()));
    return next;
  }
  return {
    take: (draft, item) => begin(draft).take(draft, item),
    arrive: (draft) => begin(draft).arrive(draft),
    expect: next.expect,
  };
}

/** Goes the way that the node can start, or else the way of `otherwise` if there is one. */
export function fork(
  alternatives: readonly Alternative[],
  otherwise: Step | undefined,
  place: Place,
): Step {
  const tags = alternatives.flatMap(({ first }) => first);
  return waiting(
    (draft, item) => {
      for (const { first, step } of alternatives) {
        if (isAmong(item.tag, first)) return step.take(draft, item);
      }
      return otherwise !== undefined && otherwise.take(draft, item);
    },
    (draft, found) => {
      found.add(tags, pathOf(draft, place));
      otherwise?.expect(draft, found);
    },
  );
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

/**
 * Takes the items of several repetitions, in any order, until all are full or a node fits none. A
 * `many` is the case of one. Gives the step that starts with no items, and the one for later items.
 */
export function repeat(parts: readonly Repetition[], next: Step): [start: Step, loop: Step] {
  function take(draft: Draft, item: Tagged): boolean {
    const { counts } = draft;
    let lacksOne = false;
    for (let at = 0; at < parts.length; at++) {
      // It is within both arrays.
      const part = parts[at] as Repetition;
      const count = counts[part.counter] ?? 0;
      if (isAmong(item.tag, part.first) && makeRoom(draft, item, part, count)) {
        return (bodies[at] as Step).take(draft, item);
      }
      lacksOne ||= count < part.min;
    }
    return !lacksOne && next.take(draft, item);
  }

  function makeRoom(draft: Draft, item: Tagged, part: Repetition, count: number): boolean {
    const { first, max, counter, replaces, field } = part;
    if (count < max) draft.counts[counter] = count + 1;
    else if (!field || !draft.fill(item.tag, counter, field.inner)) {
      if (!replaces || !draft.mayReplace) return false;
      draft.forget(first);
      return true;
    }
    if (field && item instanceof Gap) {
      draft.mayReplace = false;
      if (max < Infinity && mayAwait(draft, item, part)) {
        draft.awaited = [...draft.awaited, { gap: item, counter }];
      }
    }
    return true;
  }

  /** Whether a later node with the tag of this gap must be its resend, if the order is steady. */
  function mayAwait(draft: Draft, { tag }: Gap, part: Repetition): boolean {
    if (!new Expectation(draft, next).tags.has(tag)) return true;
    if (part.field?.shared.includes(tag) || draft.counts[part.counter] !== 1) return false;
    // It could begin these fields anew, unless a required one comes before it.
    return parts.some((other) => other !== part && other.min > 0 && draft.counts[other.counter]);
  }

  const isOwn = ({ counter }: { counter: number }): boolean =>
    parts.some((part) => part.counter === counter);

  function arrive(draft: Draft): void {
    for (const { counter, max } of parts) {
      if ((draft.counts[counter] ?? 0) < max) return draft.waitAt(loop);
    }
    if (draft.awaited.length > 0 && draft.awaited.some(isOwn)) draft.waitAt(loop);
    else next.arrive(draft);
  }

  function expect(draft: Draft, found: Expectation, counts: readonly number[]): void {
    const countOf = ({ counter }: Repetition): number => counts[counter] ?? 0;
    const lacking = parts.filter((part) => countOf(part) < part.min);
    // Those that must still come are named first.
    for (const part of [...lacking, ...parts]) {
      if (countOf(part) < part.max) found.add(part.first, part.pathAt(draft, countOf(part)));
    }
    if (lacking.length === 0) next.expect(draft, found);
  }

  function reset(draft: Draft): Draft {
    for (const { counter } of parts) draft.counts[counter] = 0;
    if (draft.awaited.length > 0) draft.awaited = draft.awaited.filter((one) => !isOwn(one));
    return draft;
  }

  const loop: Step = { take, arrive, expect: (draft, found) => expect(draft, found, draft.counts) };
  const bodies = parts.map(({ body }) => body(loop));
  const start: Step = {
    take: (draft, item) => take(reset(draft), item),
    arrive: (draft) => arrive(reset(draft)),
    expect: (draft, found) => expect(draft, found, []),
  };
  return [start, loop];
}

/** Opens again the list in a field, since other fields have come between its items. */
export function reopen({ depth, key = '' }: Place, next: Step): Step {
  if (depth < 0) return next;
  function take(draft: Draft, item: Tagged): boolean {
    // The record of the fields is open.
    draft.open[depth + 1] = (draft.open[depth] as Record<string, unknown>)[key];
    return next.take(draft, item);
  }
  return waiting(take, next.expect);
}

/** Ends a group, which is then handed over. */
export function leave(next: Step): Step {
  function arrive(draft: Draft): void {
    draft.finish(next);
    next.arrive(draft);
  }
  return {
    take(draft, item) {
      if (item === LEAVE) return (arrive(draft), true);
      draft.finish(next);
      return next.take(draft, item);
    },
    arrive,
    expect(draft, found) {
      found.mayLeave = true;
      next.expect(draft, found);
    },
  };
}

/** Wants the input to end. */
export const done = waiting(
  (_, item) => item === END,
  (_, found) => void (found.mayEnd = true),
);
