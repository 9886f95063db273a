import type { List } from '../chain/list.js';
import { Walk } from '../chain/walk.js';
import { setTypeName } from '../helpers/builtins.js';
import type { Node } from '../node.js';
import { isAmong, type DirectReader, type Position } from './direct.js';

/**
 * Walks the groups of a chain. It reads them directly as long as another group follows, and leaves
 * the rest, which is the last group or a fault, to `rest`. A class, as a generator is slower.
 */
export class GroupWalk<V> implements IterableIterator<unknown> {
  static {
    setTypeName(this.prototype, 'Sequence Iterator');
  }

  readonly #at: Position = { node: null, fits: true };
  /** The version of the list, once the walk has begun. */
  #version = -1;
  #rest: Iterator<unknown> | undefined;

  constructor(
    private readonly list: List<V>,
    private readonly first: readonly string[],
    private readonly read: DirectReader,
    /** Gives the groups of `nodes`, which follow `skipped` others. */
    private readonly rest: (nodes: Iterable<unknown>, skipped: number) => Iterator<unknown>,
  ) {}

  next(): IteratorResult<unknown> {
    if (this.#rest) return this.#rest.next();
    const at = this.#at;
    if (this.#version < 0) {
      this.#version = this.list.version;
      at.node = this.list.head;
    }
    this.list.expect(this.#version);
    const start = at.node;
    const value = this.read(at);
    // A misfit leaves no node, and a group that is empty leaves none that starts one.
    if (isAmong(at.node, this.first)) return { done: false, value };
    return this.#handOver(start).next();
  }

  #handOver(start: Position['node']): Iterator<unknown> {
    let before: Node<V> | null = null;
    let skipped = 0;
    for (let node = this.list.head; node !== null && node !== start; node = node.next) {
      before = node;
      skipped++;
    }
    return (this.#rest = this.rest(new Walk(this.list, before), skipped));
  }

  return(): IteratorResult<unknown> {
    this.#rest = [].values();
    return { done: true, value: undefined };
  }

  [Symbol.iterator](): this {
    return this;
  }
}
