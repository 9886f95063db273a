// Code that all users' kinds share cannot be specialised by the engine. So what is used often gets a
// function of its own: a fast path, which only says yes, and leaves all else to the general path.
import { evaluate } from './evaluate.js';

/** Tests change these. */
export const generator = {
  evaluate,
  /** New code starts cold, so it takes about this many values to repay it. */
  warmUp: 5000,
};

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

/** A fast path, which is generated once the general one has been used enough. */
export class LazyCompiled<F> {
  #fast: F | undefined;
  #left = generator.warmUp;

  constructor(
    tags: readonly string[],
    private readonly write: (pass: Pass) => string,
  ) {
    // Past this many tags, a look-up beats a row of comparisons.
    if (tags.length > 200) this.#left = -1;
  }

  /**
   * Counts some uses, and gives the fast path if there is one by now. Call it from another place than
   * the general path: the engine does not inline a call that has had two targets.
   */
  after(uses: number): F | undefined {
    return this.#fast ?? this.#count(uses);
  }

  #count(uses: number): F | undefined {
    if (this.#left < 0 || (this.#left -= uses) >= 0) return undefined;
    try {
      // The source is written for this type.
      if (generator.evaluate) this.#fast = generate(this.write) as F;
    } catch {
      // This server forbids it.
    }
    return this.#fast;
  }
}
