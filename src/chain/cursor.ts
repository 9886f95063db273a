import type { Table } from '../kind/table.js';
import type { Node, ValueFor } from '../node.js';
import { usageError } from '../helpers/usage.js';
import type { List } from './list.js';

/**
 * A place in a chain at which to edit. It is on a node or in a gap: before the head at first, where
 * a node was after `remove`, past the tail at the end. Every member is O(1), and throws a
 * `ChangedError` once anything else has changed the chain's structure, other than by appending.
 */
export interface Cursor<V> {
  /** The node that the cursor is on, or `null` in a gap. */
  readonly node: Node<V> | null;
  /** Moves to the next node and returns it, or `null` at the end. */
  next(): Node<V> | null;
  /** Inserts a node that the following `next()` will return. */
  insertAfter<T extends keyof V>(tag: T, value: ValueFor<T, V[T]>): void;
  /** Puts a new node in place of the current one. Throws in a gap. */
  replace<T extends keyof V>(tag: T, value: ValueFor<T, V[T]>): void;
  /** Removes the current node and returns it. Throws in a gap. */
  remove(): Node<V>;
}

export function createCursor<V>(list: List<V>, table: Table<V>): Cursor<V> {
  let { version } = list;
  let before: Node<V> | null = null;
  let current: Node<V> | null = null;

  function node(): Node<V> | null {
    list.expect(version);
    return current;
  }

  function insert(after: Node<V> | null, inserted: Node<V>): void {
    list.insertAfter(after, inserted);
    version = list.version;
  }

  function remove(): Node<V> {
    const removed = node();
    if (!removed) throw usageError('cursor', 'a current node', null, 'Call next() first.');
    list.remove(before, removed);
    version = list.version;
    current = null;
    return removed;
  }

  return {
    get node() {
      return node();
    },
    next() {
      before = node() ?? before;
      return (current = list.after(before));
    },
    insertAfter(tag, value) {
      const inserted = table.node(tag, value);
      insert(node() ?? before, inserted);
    },
    replace(tag, value) {
      // A new node, so that one which a caller holds never changes its tag.
      const replacement = table.node(tag, value);
      remove();
      insert(before, (current = replacement));
    },
    remove,
  };
}
