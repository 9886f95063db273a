import { blankRecord } from '../kind/fields.js';
import type { Branch, Grammar } from './grammar.js';
import {
  BRANCH,
  DONE,
  LEAVE,
  LIST,
  PICK,
  RECORD,
  REPEAT,
  Step,
  TAKE,
  type Place,
} from './steps.js';

/** A grammar, laid out as steps. */
export interface Program {
  readonly start: Step;
  /** The first step of each group, in the order of the grammar. */
  readonly entrances: readonly Step[];
  readonly counters: number;
}

const NOWHERE: Place = { depth: -1, key: undefined, path: [], exit: undefined };

function inside(
  { depth, path, exit }: Place,
  key: string | undefined,
  segment: string | number,
): Place {
  return { depth: depth < 0 ? depth : depth + 1, key, path: [...path, segment], exit };
}

function route(step: Step, { first }: Grammar, target: Step): Step {
  step.tags.push(...first);
  step.routes.push(...first.map(() => target));
  return step;
}

function record(place: Place, blank: object, next: Step): Step {
  return place.depth < 0 ? next : Object.assign(new Step(RECORD, place, next), { blank });
}

/** The steps that match `outer`, from `min` to `max` times, and build the value of each `inner`. */
export function compile(outer: Grammar, inner: Grammar, min: number, max: number): Program {
  const entrances: Step[] = [];
  let counters = 0;

  function repeat(place: Place, least: number, most: number, next: Step): Step {
    const limits = { min: least, max: most === Infinity ? -1 : most };
    return Object.assign(new Step(REPEAT, place, next), { counter: counters++ }, limits);
  }

  function choice(grammar: Grammar, branches: readonly Branch[], place: Place, next: Step): Step {
    if (branches.every(([name, way]) => way.sort === 'tag' && way.tag === name)) {
      return route(new Step(PICK, place, next), grammar, next);
    }
    const ways = branches.map(([tag, way]) => {
      const first = steps(way, inside(place, 'value', 'value'), next);
      return { way, step: record(place, { tag, value: null }, first) };
    });
    const branch = new Step(BRANCH, place, ways.find(({ way }) => way.mayBeEmpty)?.step);
    for (const { way, step } of ways) route(branch, way, step);
    return branch;
  }

  /** The first of the steps that match a grammar, put its value in `place`, and go on to `next`. */
  function steps(grammar: Grammar, place: Place, next: Step): Step {
    if (grammar === inner && place.depth < 0) {
      const root = { depth: 0, key: undefined, path: place.path, exit: next };
      const first = steps(grammar, root, new Step(LEAVE, root, next));
      entrances.unshift(first);
      return first;
    }
    switch (grammar.sort) {
      case 'tag':
        return route(new Step(TAKE, place, next), grammar, next);
      case 'sequence':
        return steps(grammar.body, place, next);
      case 'fields': {
        const first = grammar.branches.reduceRight(
          (after, [name, field]) => steps(field, inside(place, name, name), after),
          next,
        );
        return record(place, blankRecord(grammar.branches.map(([name]) => ({ name }))), first);
      }
      case 'optional':
        // Every place starts as `null`, so the way past it has nothing to do.
        return route(new Step(BRANCH, place, next), grammar.body, steps(grammar.body, place, next));
      case 'choice':
        return choice(grammar, grammar.branches, place, next);
      case 'many': {
        const loop = repeat(place, grammar.min, grammar.max, next);
        route(
          loop,
          grammar.body,
          steps(grammar.body, inside(place, undefined, loop.counter), loop),
        );
        return Object.assign(new Step(LIST, place, loop), { counter: loop.counter });
      }
    }
  }

  const done = new Step(DONE, NOWHERE, undefined);
  if (max === 1) return { start: steps(outer, NOWHERE, done), entrances, counters };
  // Unlike a `many`, this repetition has no place in an error's path.
  const start = repeat(NOWHERE, min, max, done);
  route(start, outer, steps(outer, NOWHERE, start));
  return { start, entrances, counters };
}
