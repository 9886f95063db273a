// The engine. Each part of a shape is a step, which knows the step that comes after it. A node is
// offered to the step that waits, and goes from step to step until one takes it or none can.
import { Gap, type Draft, type Expectation, type Place } from './draft.js';
import type { Repetition, Step, Tagged } from './draft.js';
import { pathOf } from './place.js';
import { fillGap, isAwaiting, onGapInField, stopAwaiting } from './recovery/damage.js';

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
    const { damage } = draft;
    if (count < part.max) draft.counts[part.counter] = count + 1;
    else if (!damage || !fillGap(draft, damage, item.tag, part)) {
      if (!part.replaces || damage?.mayReplace === false) return false;
      draft.forget(part.first);
      return true;
    }
    if (part.field && item instanceof Gap) onGapInField(draft, item, part, parts, next);
    return true;
  }

  function arrive(draft: Draft): void {
    for (const { counter, max } of parts) {
      if ((draft.counts[counter] ?? 0) < max) return draft.waitAt(loop);
    }
    if (draft.damage && isAwaiting(draft.damage, parts)) draft.waitAt(loop);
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
    if (draft.damage) stopAwaiting(draft.damage, parts);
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
