/**
 * Text that comes in pieces. They are joined a block at a time, as each costs some 30 bytes, and pieces
 * that die young cost the garbage collector nothing.
 */
export class Joiner {
  readonly #blocks: string[] = [];
  #pieces: string[] = [];

  constructor(private readonly separator = '') {}

  add(piece: string): void {
    if (this.#pieces.length === 1024) {
      this.#blocks.push(this.#pieces.join(this.separator));
      this.#pieces = [];
    }
    this.#pieces.push(piece);
  }

  text(): string {
    const last = this.#pieces.join(this.separator);
    return this.#blocks.length === 0 ? last : [...this.#blocks, last].join(this.separator);
  }
}
