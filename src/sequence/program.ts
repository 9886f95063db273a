import { blankRecord } from '../kind/record.js';
import type { Table } from '../kind/table.js';
import type { Grammar } from './grammar.js';

/**
 * What a step does. Three look at the next node: `take` stores its value, `branch` picks a way by
 * its tag, and `repeat` does so once more or goes on. `record` and `list` start a value; `enter` and
 * `leave` lie around a group that is to be yielded; `done` wants the input to end.
 */
type Action = 'take' | 'branch' | 'repeat' | 'record' | 'list' | 'enter' | 'leave' | 'done';

/** The way to a value: field names, and for each list the number of its counter. */
export type Path = readonly (string | number)[];

/** Where a value goes. Outside a group that is to be yielded, it goes nowhere. */
interface Place {
  /** The depth of the record or list that holds it, or -1. */
  readonly depth: number;
  /** Its field, or `undefined` for a list's item. */
  readonly key: string | undefined;
  readonly path: Path;
}

/** One step of a program. All steps have all fields, which keeps the machine's loop fast. */
export class Step {
  readonly depth: number;
  readonly key: string | undefined;
  readonly path: Path;
  /** For `take`, the tag; for `branch` and `repeat`, the tags that have a route. */
  tags: readonly string[] = [];
  /** The step for each slot of the table. */
  routes: (Step | undefined)[] = [];
  /** For `take`, the slot; for `list` and `repeat`, the counter. */
  index = -1;
  min = 0;
  max = 0;
  /** For `record`, the object to copy. */
  blank: object = {};
  /** For `enter`, the step after the group. */
  exit: Step | undefined = undefined;

  /** `next` is the step that follows; for `branch` and `repeat`, when no route applies. */
  constructor(
    readonly action: Action,
    place: Place,
    readonly next: Step | undefined,
  ) {
    this.depth = place.depth;
    this.key = place.key;
    this.path = place.path;
  }
}

/** A grammar, laid out as steps. */
export interface Program {
  readonly start: Step;
  /** The step that starts the whole grammar once more. */
  readonly again: Step;
  /** Each step that starts a group, in the order of the grammar. */
  readonly entrances: readonly Step[];
  readonly counters: number;
}

const NOWHERE: Place = { depth: -1, key: undefined, path: [] };

/** The steps that match `outer`, from `min` to `max` times, and build the value of each `inner`. */
export function compile<V>(
  table: Table<V>,
  outer: Grammar,
  inner: Grammar,
  min: number,
  max: number,
): Program {
  const entrances: Step[] = [];
  let counters = 0;

  function route(step: Step, { first }: Grammar, target: Step): void {
    step.tags = [...step.tags, ...first];
    for (const tag of first) step.routes[table.slot(tag).index] = target;
  }

  function decision(action: Action, place: Place, next: Step | undefined): Step {
    return Object.assign(new Step(action, place, next), {
      routes: table.slots.map(() => undefined),
    });
  }

  function record(place: Place, blank: object, next: Step): Step {
    return place.depth < 0 ? next : Object.assign(new Step('record', place, next), { blank });
  }

  function inside(
    { depth, path }: Place,
    key: string | undefined,
    segment: string | number,
  ): Place {
    return { depth: depth < 0 ? depth : depth + 1, key, path: [...path, segment] };
  }

  function steps(grammar: Grammar, place: Place, next: Step): Step {
    if (grammar === inner && place.depth < 0) {
      const root = { depth: 0, key: 'value', path: place.path };
      const enter = new Step('enter', place, steps(grammar, root, new Step('leave', place, next)));
      enter.exit = next;
      entrances.unshift(enter);
      return enter;
    }
    switch (grammar.sort) {
      case 'tag': {
        const { tag, index } = table.slot(grammar.tag);
        return Object.assign(new Step('take', place, next), { tags: [tag], index });
      }
      case 'sequence':
        return steps(grammar.body, place, next);
      case 'fields': {
        const first = grammar.branches.reduceRight(
          (after, [name, field]) => steps(field, inside(place, name, name), after),
          next,
        );
        return record(place, blankRecord(grammar.branches.map(([name]) => ({ name }))), first);
      }
      case 'optional': {
        // A record starts with `null` in every field, so the way past it has nothing to do.
        const branch = decision('branch', place, next);
        route(branch, grammar.body, steps(grammar.body, place, next));
        return branch;
      }
      case 'choice': {
        const ways = grammar.branches.map(([tag, choice]) => {
          const first = steps(choice, inside(place, 'value', 'value'), next);
          return { choice, step: record(place, { tag, value: null }, first) };
        });
        const branch = decision(
          'branch',
          place,
          ways.find(({ choice }) => choice.mayBeEmpty)?.step,
        );
        for (const { choice, step } of ways) route(branch, choice, step);
        return branch;
      }
      case 'many': {
        const index = counters++;
        const repeat = Object.assign(decision('repeat', place, next), {
          index,
          min: grammar.min,
          max: grammar.max,
        });
        route(repeat, grammar.body, steps(grammar.body, inside(place, undefined, index), repeat));
        return Object.assign(new Step('list', place, repeat), { index });
      }
    }
  }

  const done = new Step('done', NOWHERE, undefined);
  if (max === 1) {
    const start = steps(outer, NOWHERE, done);
    return { start, again: start, entrances, counters };
  }
  // Unlike a `many`, this repetition has no place in an error's path.
  const again = Object.assign(decision('repeat', NOWHERE, done), { index: counters++, min, max });
  route(again, outer, steps(outer, NOWHERE, again));
  return { start: again, again, entrances, counters };
}
