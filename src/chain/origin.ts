/** A bad record that a reader has skipped, with its tags as far as the reader could tell them. */
export class Skip {
  constructor(readonly tags: readonly string[]) {}
}

/** Skips that came in a row, in their order. Neighbours with the same tags are counted. */
export type Skips = { readonly skip: Skip; count: number }[];

/** So that an endless run of bad records takes no more memory. */
export const MOST_SKIPS = 1000;

/** Stands for the rest of a longer run. */
export const TOO_MANY = new Skip([]);

export function addSkip(skips: Skips = [], skip: Skip): Skips {
  const last = skips.at(-1);
  if (last?.skip === TOO_MANY) return skips;
  if (last && JSON.stringify(last.skip.tags) === JSON.stringify(skip.tags)) last.count++;
  else skips.push({ skip: skips.length < MOST_SKIPS ? skip : TOO_MANY, count: 1 });
  return skips;
}

/**
 * The lines from which a reader took a chain's nodes. They are kept beside the nodes, as runs, so
 * that a node stays small and a file with one record a line needs three numbers in all.
 */
export class Origin {
  /** The runs before the present one, three numbers each: first index, first line, and step. */
  #earlier: number[] | undefined;
  #start = 0;
  #line = 0;
  /** How many lines lie from one node of the run to the next: 0 in a packet, mostly 1. */
  #step = 0;
  #size = 0;
  /** What the reader skipped, by the index of the next node. */
  skips: Map<number, Skips> | undefined;

  /** Notes that a bad record was skipped before the next node. */
  skip(skip: Skip): void {
    this.skips ??= new Map();
    this.skips.set(this.#size, addSkip(this.skips.get(this.#size), skip));
  }

  /** Notes the line of the next node. */
  add(line: number): void {
    const length = this.#size++ - this.#start;
    if (length === 0) this.#line = line;
    else if (length === 1) this.#step = line - this.#line;
    else if (line !== this.#line + length * this.#step) {
      (this.#earlier ??= []).push(this.#start, this.#line, this.#step);
      this.#start += length;
      this.#line = line;
    }
  }

  /** The line of the node at `index`; `undefined` for one that was appended later. */
  lineAt(index: number): number | undefined {
    if (index >= this.#size) return undefined;
    if (index >= this.#start) return this.#line + (index - this.#start) * this.#step;
    const runs = this.#earlier ?? [];
    let low = 0;
    let high = runs.length / 3;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((runs[middle * 3] ?? 0) <= index) low = middle;
      else high = middle;
    }
    const at = low * 3;
    return (runs[at + 1] ?? 0) + (index - (runs[at] ?? 0)) * (runs[at + 2] ?? 0);
  }
}
