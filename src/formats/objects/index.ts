/** @module tagchain/objects */
import { assertChain, type Chain, type ReadonlyChain } from '../../chain/chain.js';
import { bytesOf } from '../../helpers/builtins.js';
import { isIterable } from '../../helpers/objects.js';
import { show } from '../../helpers/show.js';
import { isSource, SourcePull, type SourceOf } from '../../helpers/source.js';
import { assertOptions, usageError } from '../../helpers/usage.js';
import { Issue } from '../../kind/issue.js';
import type { Kinds } from '../../kind/kind.js';
import { tableOf, type Table } from '../../kind/table.js';
import { assertFieldOptions, FIELD_OPTIONS, type FieldOptions } from '../../kind/tagging.js';
import { tagOf } from '../../node.js';
import { parseError } from '../parse-error.js';
import { gatherRecords, streamRecords, type Emit, type Parser } from '../records.js';
import { OBJECT_OPTIONS, type ObjectOptions } from './options.js';
import { itemReader } from './reader.js';
import { itemWriter } from './writer.js';

export type { ObjectOptions };

function parserOf<V>(
  table: Table<V>,
  options: ObjectOptions<V>,
): (emit: Emit<V>) => Parser<unknown> {
  assertOptions(options, OBJECT_OPTIONS);
  assertFieldOptions(options);
  const read = itemReader(table, options, 'decoder');
  let count = 0;
  return (emit) => ({
    push(item) {
      const outcome = read(item);
      count++;
      if (outcome instanceof Issue) emit(parseError(outcome, count, show(item), 'item'), count);
      else if (outcome !== null) emit(outcome, count);
    },
  });
}

function notItems(where: string, expected: string, got: unknown): Error {
  const isRaw = typeof got === 'string' || bytesOf(got) !== undefined;
  const hint = isRaw ? 'Decode it first. For JSON, use parseJson.' : 'For one item, pass [item].';
  return usageError(where, expected, got, hint);
}

/**
 * Reads plain values, as any decoder gives them, into one chain. An array among them is a packet,
 * except with `tagOf`. A bad item throws a `ParseError`, or goes to `onError` and is skipped whole.
 *
 * @example
 * parseObjects(kinds, [decode(bytes)], { tagField: 'type' });
 */
export function parseObjects<V>(
  kinds: Kinds<V>,
  items: Iterable<unknown>,
  options: ObjectOptions<NoInfer<V>> = {},
): Chain<V> {
  if (!isIterable(items) || ArrayBuffer.isView(items)) {
    throw notItems('parseObjects', 'an iterable of items', items);
  }
  const table = tableOf(kinds);
  return gatherRecords(table, options, items, parserOf(table, options));
}

/**
 * Reads what `parseObjects` reads, as it arrives: one chain for each item. Leaving the loop early
 * closes the source. A decoder may not pass that on to its socket, so destroy that yourself.
 *
 * @example
 * const items = decodeMultiStream(socket.iterator({ destroyOnReturn: false }));
 * await collector.collect(streamObjects(kinds, items, { tagField: 'type' }));
 */
export function streamObjects<V>(
  kinds: Kinds<V>,
  source: SourceOf<unknown>,
  options: ObjectOptions<NoInfer<V>> = {},
): AsyncIterableIterator<Chain<V>> {
  if (!isSource(source) || ArrayBuffer.isView(source)) {
    throw notItems('streamObjects', 'a stream or an iterable of items', source);
  }
  const table = tableOf(kinds);
  return streamRecords(table, options, new SourcePull(source), parserOf(table, options));
}

/**
 * A plain object for each node, ready for an encoder. Dates, bigints and bytes stay as they are.
 * Throws a `KindError` for a value that `parseObjects` would not give back the same.
 */
export function formatObjects<V>(
  chain: ReadonlyChain<V>,
  options: FieldOptions = {},
): Record<string, unknown>[] {
  assertChain('formatObjects', chain);
  assertOptions(options, FIELD_OPTIONS);
  assertFieldOptions(options);
  const write = itemWriter(tableOf(chain.kinds), options, 'decoder');
  return Array.from(chain, (node, index) => {
    const item = write(node);
    if (item instanceof Issue) throw item.under(tagOf(node)).toError(`node ${index}`);
    return item;
  });
}
