import { ChangedError } from '../errors.js';
import { setNext, type Node } from '../node.js';
import type { Origin } from './origin.js';

/** What has moved all the nodes out of a list: a collector, or `APPEND_CHAIN`. */
export interface Emptier {
  readonly closed: boolean;
}

export const APPEND_CHAIN: Emptier = { closed: false };

/** The links of a chain, with no knowledge of kinds. Every change of structure happens here. */
export class List<V> {
  head: Node<V> | null = null;
  tail: Node<V> | null = null;
  size = 0;
  /** Counts the changes that a walk cannot follow, which is all but appending. */
  version = 0;
  /** Counts the times that values were replaced, which a walk can follow. */
  updates = 0;
  /** The lines of the nodes that a reader appended. They hold only while `version` is 0. */
  origin: Origin | undefined = undefined;
  /** What last emptied it, and its version after that. Adding a node and removing it changes the version. */
  emptied: { readonly by: Emptier; readonly version: number } | undefined = undefined;

  /** Throws if the structure has changed since `version` was read. */
  expect(version: number): void {
    if (this.version !== version) throw new ChangedError();
  }

  /** The node that follows `node`, where `null` stands for the place before the head. */
  after(node: Node<V> | null): Node<V> | null {
    return node === null ? this.head : node.next;
  }

  append(node: Node<V>): void {
    if (this.tail === null) this.head = node;
    else setNext(this.tail, node);
    this.tail = node;
    this.size++;
  }

  insertAfter(before: Node<V> | null, node: Node<V>): void {
    setNext(node, this.after(before));
    this.#link(before, node);
    if (before === this.tail) this.tail = node;
    this.size++;
    this.version++;
  }

  /** Unlinks `node`, which follows `before`. */
  remove(before: Node<V> | null, node: Node<V>): void {
    this.#link(before, node.next);
    setNext(node, null);
    if (node === this.tail) this.tail = before;
    this.size--;
    this.version++;
  }

  shift(): Node<V> | undefined {
    const node = this.head;
    if (node === null) return undefined;
    this.head = node.next;
    if (this.head === null) this.tail = null;
    else setNext(node, null);
    this.size--;
    this.version++;
    return node;
  }

  /** Moves all the nodes of `other` to the end. */
  join(other: List<V>): void {
    if (other.size === 0) return;
    this.#link(this.tail, other.head);
    this.tail = other.tail;
    this.size += other.size;
    other.clear();
  }

  clear(): void {
    if (this.size > 0) this.version++;
    this.head = this.tail = null;
    this.size = 0;
  }

  reverse(): void {
    if (this.size > 0) this.version++;
    let node = this.head;
    this.tail = node;
    this.head = null;
    while (node !== null) {
      const following: Node<V> | null = node.next;
      setNext(node, this.head);
      this.head = node;
      node = following;
    }
  }

  /** Links these nodes, which may be its own, in place of all that it has. */
  replaceAll(nodes: readonly Node<V>[]): void {
    for (let node = this.head, next; node !== null; node = next) {
      next = node.next;
      setNext(node, null);
    }
    this.clear();
    for (let at = 1; at < nodes.length; at++) {
      setNext(nodes[at - 1] as Node<V>, nodes[at] as Node<V>);
    }
    this.head = nodes[0] ?? null;
    this.tail = nodes.at(-1) ?? null;
    this.size = nodes.length;
  }

  #link(before: Node<V> | null, node: Node<V> | null): void {
    if (before === null) this.head = node;
    else setNext(before, node);
  }
}

/**
 * Moves the first `count` nodes, of which `last` is the last, to the empty list `target`. Only a
 * collector needs this, and a bundler cannot leave out a method.
 */
export function moveFront<V>(list: List<V>, target: List<V>, last: Node<V>, count: number): void {
  target.head = list.head;
  target.tail = last;
  target.size = count;
  list.head = last.next;
  if (list.head === null) list.tail = null;
  list.size -= count;
  list.version++;
  setNext(last, null);
}
