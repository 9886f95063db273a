// The way from a stream reader to a sequence or a collector that needs no chain for each record.
import { DONE, iterate, type Pull } from '../helpers/iteration.js';
import type { Table } from '../kind/table.js';
import type { Node } from '../node.js';
import { Chain, listOf } from './chain.js';
import type { List } from './list.js';
import { addSkip, Origin, Skip, type Skips } from './origin.js';

/** What one record gives: a node, or a packet of nodes. They are checked, and in no chain yet. */
export type ParsedRecord<V> = Node<V> | Node<V>[];

/** The records of a stream reader, and those that its `onError` has skipped. */
export interface Feed<V> extends Pull<ParsedRecord<V> | Skip> {
  readonly table: Table<V>;
  /** The line of the record that was taken last. */
  readonly line: number;
  /** Whether it is waiting for the user's `onError`, and not for its source. */
  readonly isPaused: boolean;
}

const feeds = new WeakMap<object, unknown>();

/** Notes a record in a reader's list, with the line that it came from. */
export function appendRecord<V>(list: List<V>, record: ParsedRecord<V> | Skip, line: number): void {
  const origin = (list.origin ??= new Origin());
  if (record instanceof Skip) origin.skip(record);
  else if (Array.isArray(record)) for (const node of record) appendRecord(list, node, line);
  else {
    list.append(record);
    origin.add(line);
  }
}

/** A chain for each record of a feed. */
export function chainsIn<V>(feed: Feed<V>): Pull<Chain<V>> {
  let skips: Skips | undefined;
  return {
    take() {
      for (;;) {
        const step = feed.take();
        if (step instanceof Promise) return step;
        if (step.done) return DONE;
        if (step.value instanceof Skip) {
          skips = addSkip(skips, step.value);
          continue;
        }
        const chain = new Chain(feed.table.kinds);
        if (skips) (listOf(chain).origin = new Origin()).skips = new Map([[0, skips]]);
        skips = undefined;
        appendRecord(listOf(chain), step.value, feed.line);
        return { done: false, value: chain };
      }
    },
    release: () => feed.release(),
  };
}

/** The public face of a feed. */
export function chainsOf<V>(feed: Feed<V>): AsyncIterableIterator<Chain<V>> {
  const chains = iterate(chainsIn(feed));
  feeds.set(chains, feed);
  return chains;
}

/** The feed behind a source, if that is a stream reader. */
export function feedOf(source: object): Feed<unknown> | undefined {
  // Nothing is claimed about the types of its nodes.
  return feeds.get(source) as Feed<unknown> | undefined;
}
