/** A queue that is mostly empty. It keeps its array, which `shift` would shrink and `push` regrow. */
export class Outbox {
  readonly #items: unknown[] = [null];
  #first = 0;
  #end = 0;

  get isEmpty(): boolean {
    return this.#first === this.#end;
  }

  /** The oldest item of a queue that is not empty. */
  get first(): unknown {
    return this.#items[this.#first];
  }

  push(item: unknown): void {
    this.#items[this.#end++] = item;
  }

  shift(): unknown {
    const item = this.#items[this.#first++];
    if (this.isEmpty) this.#first = this.#end = 0;
    return item;
  }
}
