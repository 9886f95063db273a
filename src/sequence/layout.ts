// Lays a grammar out as steps. It goes from the end to the start, as each step is given its next.
import { blankRecord } from '../kind/fields.js';
import {
  Draft,
  Expectation,
  type Keeper,
  type Place,
  type Repetition,
  type Step,
} from './draft.js';
import { emptyValue, occurrence, tagsOf, type Branch, type Grammar } from './grammar.js';
import { inside, OUTSIDE, pathOf } from './place.js';
import { done, fork, leave, node, open, reopen, repeat, waiting } from './steps.js';

/** The steps that match `outer`, and build the value of each `inner` that it is or has. */
export class StepLayout {
  /** The grammar of a group. */
  readonly inner: Grammar;
  /** The tags that stand in more than one place of a group. */
  readonly #shared: readonly string[];
  readonly #start: Step;
  /** The first step of each group, in the order of the grammar, and the counters around it. */
  readonly #entrances: { step: Step; around: number[] }[] = [];
  /** What a draft starts with: a count for each repetition, and a holder for each depth. */
  readonly #counts: number[] = [0];
  readonly #open: unknown[] = [null];

  /** `outer` comes once or, with `atLeast`, that many times or more. */
  constructor(outer: Grammar, inner: Grammar, atLeast?: number) {
    this.inner = inner;
    this.#shared = tagsOf(inner)
      .sort()
      .filter((tag, at, tags) => tag === tags[at + 1]);
    const body = (next: Step): Step => this.#steps(outer, OUTSIDE, next);
    // Unlike a `many`, this repetition has no place in an error's path.
    const limits = { first: outer.first, min: atLeast ?? 1, max: Infinity, counter: 0 };
    this.#start =
      atLeast === undefined ? body(done) : repeat([{ ...limits, body, pathAt: () => [] }], done)[1];
  }

  draft(keeper: Keeper): Draft {
    return new Draft(this.#start, this.#counts.slice(), this.#open.slice(), keeper);
  }

  /** After an issue, moves a draft to a step that takes this tag, if there is one. Returns whether. */
  resume(draft: Draft, tag: unknown): boolean {
    const near = [draft.step, this.#start].map((step) => ({ step, around: [] }));
    const found = [...near, ...this.#entrances].find(({ step }) =>
      new Expectation(draft, step).tags.has(tag),
    );
    if (!found) return false;
    // The lists around it count as begun, so that one issue is not reported twice.
    for (const counter of found.around) draft.counts[counter] ||= 1;
    draft.waitAt(found.step);
    return true;
  }

  /** The first of the steps that match a grammar, put its value in `place`, and go on to `next`. */
  #steps(grammar: Grammar, place: Place, next: Step): Step {
    if (grammar === this.inner && place.depth < 0) return this.#group(grammar, place, next);
    while (this.#open.length <= place.depth) this.#open.push(null);
    switch (grammar.type) {
      case 'tag':
        return node(grammar.first, false, place, next);
      case 'sequence':
        return this.#steps(grammar.body, place, next);
      case 'fields': {
        const blank = blankOf(grammar.branches);
        const first = grammar.branches.reduceRight(
          (after, [name, field]) => this.#steps(field, inside(place, name), after),
          next,
        );
        return open(() => ({ ...blank }), place, first);
      }
      case 'optional':
        return this.#optional(grammar.body, place, next);
      case 'choice':
        return this.#choice(grammar.branches, place, next);
      case 'many':
        return open(() => [], place, repeat([this.#repetition(grammar, place)], next)[0]);
      case 'anyOrder':
        return this.#anyOrder(grammar, place, next);
    }
  }

  #group(grammar: Grammar, { path }: Place, next: Step): Step {
    const step = this.#steps(grammar, { depth: 0, key: undefined, path, exit: next }, leave(next));
    this.#entrances.unshift({
      step,
      around: [0, ...path.filter((part) => typeof part === 'number')],
    });
    // Nothing is opened before its first node, so that a stray one cannot leave it half made.
    return grammar.first.length > 0 ? waiting(step.take, step.expect) : step;
  }

  /** Every place starts as `null`, so the way past it has nothing to do. */
  #optional(body: Grammar, place: Place, next: Step): Step {
    return fork([{ first: body.first, step: this.#steps(body, place, next) }], next, place);
  }

  #choice(branches: readonly Branch[], place: Place, next: Step): Step {
    if (
      branches.every(
        ([name, alternative]) => alternative.type === 'tag' && alternative.tag === name,
      )
    ) {
      return node(
        branches.flatMap(([, { first }]) => first),
        true,
        place,
        next,
      );
    }
    const alternatives = branches.map(([tag, alternative]) => {
      const step = this.#steps(alternative, inside(place, 'value'), next);
      return { ...alternative, step: open(() => ({ tag, value: null }), place, step) };
    });
    return fork(alternatives, alternatives.find(({ mayBeEmpty }) => mayBeEmpty)?.step, place);
  }

  #anyOrder(
    { branches, replaces }: Grammar & { type: 'anyOrder' },
    place: Place,
    next: Step,
  ): Step {
    const shared = this.#shared;
    const parts = branches.map(([name, field]) => {
      const own = inside(place, name);
      const part = this.#repetition(field, own);
      if (field.type !== 'many') {
        return { ...part, replaces, field: { inner: tagsOf(field), shared } };
      }
      const body = (loop: Step): Step => reopen(own, part.body(loop));
      return { ...part, body, field: { inner: [], shared } };
    });
    const blank = blankOf(branches);
    // A field that never comes has no step that could give it its value.
    const filled = branches.filter(([, field]) => emptyValue(field) !== null);
    function make(): object {
      const record = { ...blank };
      for (const [name, field] of filled) record[name] = emptyValue(field);
      return record;
    }
    return open(make, place, repeat(parts, next)[0]);
  }

  /** A `many`, or a field of `anyOrder`. */
  #repetition(grammar: Grammar, place: Place): Repetition {
    const { body, min, max } = occurrence(grammar);
    const counter = this.#counts.push(0) - 1;
    const isList = grammar.type === 'many';
    return {
      first: body.first,
      min,
      max,
      counter,
      body: (loop) => this.#steps(body, isList ? inside(place, counter) : place, loop),
      pathAt: (draft, count) => [...pathOf(draft, place), ...(isList ? [count] : [])],
    };
  }
}

const blankOf = (branches: readonly Branch[]): Record<string, unknown> =>
  blankRecord(branches.map(([name]) => ({ name })));
