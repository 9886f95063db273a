/**
 * Items in order, split at a place that moves. Those before the place lie at the start of one array,
 * and the others at its end, so a step or an edit at the place is O(1).
 */
export class GapBuffer<T> {
  /** How many items lie before the place. */
  passed = 0;
  /** The index of the first item after the place. */
  next = 0;

  constructor(public items: T[]) {}

  get isAtEnd(): boolean {
    return this.next === this.items.length;
  }

  /** Moves the place past one item. There must be one. */
  forward(): void {
    this.items[this.passed++] = this.items[this.next++] as T;
  }

  /** Moves the place back by `count` items, or to the start. */
  back(count: number): void {
    const { items } = this;
    for (let left = Math.min(count, this.passed); left > 0; left--) {
      items[--this.next] = items[--this.passed] as T;
    }
  }

  /** Removes the items right after the place, and returns them. */
  remove(count: number): T[] {
    const removed = new Array<T>(count);
    for (let at = 0; at < count; at++) removed[at] = this.items[this.next++] as T;
    return removed;
  }

  /** Adds an item right after the place. */
  insert(item: T): void {
    if (this.next === this.passed) {
      const { items, next } = this;
      const gap = new Array<T>(items.length + 1);
      this.items = items.slice(0, next).concat(gap, items.slice(next));
      this.next += gap.length;
    }
    this.items[--this.next] = item;
  }
}
