// Code that all users' kinds share cannot be specialised by the engine. So what is used often gets a
// function of its own: a quick way, which only says yes, and leaves all else to the general way.
import { evaluate } from './evaluate.js';

/** Runs the body of a function whose one parameter is `values`. */
export type Evaluate = (body: string, values: readonly unknown[]) => unknown;

/** Tests change these. */
export const generator = {
  evaluate,
  /** New code starts cold, so it takes about this many values to repay it. */
  warmUp: 5000,
};

/** Past this many tags, a look-up beats a row of comparisons. */
export const MOST_TAGS = 200;

/** Gives the name by which the source knows a value. */
export type Pass = (value: unknown) => string;

/** The only way for a user's text into the source. It is for tags and field names. */
export const quote = (name: string): string => JSON.stringify(name);

let serial = 0;

/** The function whose source `write` gives. */
export function generate(write: (pass: Pass) => string): unknown {
  const values: unknown[] = [];
  const source = write((value) => `$${values.push(value) - 1}`);
  const names = values.map((_, at) => `const $${at} = values[${at}];`).join('');
  // Functions of equal text would share what the engine has learnt of their calls.
  return generator.evaluate?.(`'use strict'; ${names} return ${source} // ${serial++}`, values);
}

/** A general way, which gives place to a quick one once it has been used enough. */
export class Warming<F> {
  #way: F;
  #left = generator.warmUp;

  constructor(
    general: F,
    /** Generates a function of the same type, or gives `undefined` if none is worth it. */
    private readonly makeQuick: () => unknown,
  ) {
    this.#way = general;
  }

  /** The way for this many values. */
  for(count: number): F {
    if (this.#left >= 0 && (this.#left -= count) < 0 && generator.evaluate) {
      try {
        this.#way = (this.makeQuick() as F | undefined) ?? this.#way;
      } catch {
        // This server forbids it.
      }
    }
    return this.#way;
  }
}
