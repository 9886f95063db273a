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

  /** Reads the next items, until so many are left. */
  forwardTo(place: number): void {
    const { items } = this;
    let { read } = this;
    for (let next = items.length - this.unread; next < items.length - place; next++) {
      const item = items[next];
      items[next] = undefined;
      items[read++] = item;
    }
    this.read = read;
    this.unread = place;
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

  /** Puts an item, or an array of items, for all the next ones that come before this place. */
  replaceTo(place: number, others: unknown): void {
    let { items } = this;
    for (let at = this.unread; at > place; at--) items[items.length - at] = undefined;
    if (!Array.isArray(others)) {
      items[items.length - ++place] = others;
    } else {
      const { read } = this;
      const count = others.length;
      if (read + count + place > items.length) {
        const gap = new Array<unknown>(items.length + count);
        this.items = items = items.slice(0, read).concat(gap, items.slice(read));
      }
      for (let at = count; at > 0;) items[items.length - ++place] = others[--at];
    }
    this.unread = place;
  }

  /** Reads the rest, and gives all the items. */
  finish(): unknown[] {
    this.forwardTo(0);
    return this.items.length > this.read ? this.items.slice(0, this.read) : this.items;
  }
}
