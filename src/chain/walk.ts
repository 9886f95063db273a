import { setTypeName } from '../helpers/builtins.js';
import { SyncIterator } from '../helpers/iterator.js';
import { hasTag, type Node } from '../node.js';
import type { List } from './list.js';

/** Walks a list. An iterator class, because a generator costs twice as much a node. */
export class Walk<V> extends SyncIterator<Node<V>> {
  static {
    setTypeName(this.prototype, 'Chain Iterator');
  }

  readonly #list: List<V>;
  readonly #version: number;
  // The link is followed as late as possible, so that a node appended meanwhile is seen.
  #last: Node<V> | null;
  #ended = false;

  /** With `last`, it goes on from a walk that began at `version`. */
  constructor(list: List<V>, last: Node<V> | null = null, version = list.version) {
    super();
    this.#list = list;
    this.#last = last;
    this.#version = version;
  }

  next(): IteratorResult<Node<V>> {
    let node: Node<V> | null = null;
    if (!this.#ended) {
      this.#list.expect(this.#version);
      node = this.#last = this.#list.after(this.#last);
      this.#ended = node === null;
    }
    // One literal for both outcomes lets the engine leave the object out altogether.
    return { done: node === null, value: node ?? undefined } as IteratorResult<Node<V>>;
  }
}

/** An array of each node's result. A loop, because `Array.from` is several times slower. */
export function mapNodes<V, R>(list: List<V>, convert: (node: Node<V>) => R): R[] {
  const results: R[] = [];
  for (const node of new Walk(list)) results.push(convert(node));
  return results;
}

export function* valuesOf<V, T extends keyof V>(nodes: Iterable<Node<V>>, tag: T): Generator<V[T]> {
  for (const node of nodes) if (hasTag(node, tag)) yield node.value;
}

export function* drain<V>(list: List<V>): Generator<Node<V>> {
  for (let node = list.shift(); node; node = list.shift()) {
    const { version } = list;
    yield node;
    list.expect(version);
  }
}
