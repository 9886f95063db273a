/**
 * Items in order, split into read and unread ones. The former lie at the start of one array and the
 * latter at its end, so a step or an edit between them is O(1). The gap holds nothing alive.
 *
 * A read item goes by its index. An unread one goes by its place: 1 for the last, 2 for the one before,
 * and so on. No edit changes the index or the place of an item that stays where it is.
 */
export class GapBuffer {
  /** How many items are read, and how many are unread. The latter is the place of the next item. */
  read = 0;
  unread: number;

  constructor(private items: unknown[]) {
    this.unread = items.length;
  }

  atIndex(index: number): unknown {
    return this.items[index];
  }

  atPlace(place: number): unknown {
    return this.items[this.items.length - place];
  }

  /** Reads the next item. There must be one. */
  forward(): void {
    const { items } = this;
    const next = items.length - this.unread--;
    const item = items[next];
    items[next] = undefined;
    items[this.read++] = item;
  }

  /** Makes the items from this index on unread. */
  backTo(index: number): void {
    const { items } = this;
    while (this.read > index) {
      const item = items[--this.read];
      items[this.read] = undefined;
      items[items.length - ++this.unread] = item;
    }
  }

  /** Removes the next items, until so many are left. */
  removeTo(place: number): void {
    while (this.unread > place) this.items[this.items.length - this.unread--] = undefined;
  }

  /** Adds an item as the next one. */
  insert(item: unknown): void {
    const { items, read } = this;
    if (read + this.unread === items.length) {
      this.items = items.slice(0, read).concat(new Array(items.length + 1), items.slice(read));
    }
    this.items[this.items.length - ++this.unread] = item;
  }

  /** All the items, once all are read. */
  finish(): unknown[] {
    if (this.items.length > this.read) this.items.length = this.read;
    return this.items;
  }
}
