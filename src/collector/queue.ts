interface Link<T> {
  readonly item: T;
  next: Link<T> | undefined;
}

/** First in, first out. Each step is O(1), which shifting a long array is not. */
export class Queue<T> {
  #head: Link<T> | undefined;
  #tail: Link<T> | undefined;
  #size = 0;

  get size(): number {
    return this.#size;
  }

  /** The oldest item, or `undefined` if there is none. */
  get first(): T | undefined {
    return this.#head?.item;
  }

  push(item: T): void {
    const link: Link<T> = { item, next: undefined };
    if (this.#tail) this.#tail.next = link;
    else this.#head = link;
    this.#tail = link;
    this.#size++;
  }

  /** Removes the oldest item, if there is one. */
  shift(): void {
    const link = this.#head;
    if (!link) return;
    this.#head = link.next;
    if (!this.#head) this.#tail = undefined;
    // Else a link in the engine's old generation would keep all later ones from being collected young.
    link.next = undefined;
    this.#size--;
  }

  clear(): void {
    this.#head = this.#tail = undefined;
    this.#size = 0;
  }

  forEach(visit: (item: T) => void): void {
    for (let link = this.#head; link; link = link.next) visit(link.item);
  }
}
