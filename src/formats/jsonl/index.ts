/** @module tagchain/jsonl */
import { assertChain, type Chain, type ReadonlyChain } from '../../chain/chain.js';
import { assertChoice, assertOptions } from '../../helpers/usage.js';
import type { Kinds } from '../../kind/kind.js';
import { tableOf } from '../../kind/table.js';
import { assertFieldOptions, FIELD_OPTIONS, type FieldOptions } from '../../kind/tagging.js';
import { readAll, readEach, type Source } from '../read.js';
import { gatherRecords } from '../records.js';
import type { Input } from '../text/decoder.js';
import { writeAll } from '../write.js';
import { jsonLinesFormat, jsonValueParser, type JsonLinesOptions } from './lines.js';
import { jsonWriter } from './writer.js';

export type { Input, JsonLinesOptions, Source };

/** The options of `formatJsonLines`. */
export interface FormatJsonLinesOptions extends FieldOptions {
  /** Writes all the nodes as one line, which is read whole or not at all. */
  packet?: boolean | undefined;
}

/**
 * Reads lines of `{"tag":…,"value":…}`, or of arrays of these, into one chain; with `tagField`, lines
 * of any objects. A bad line throws a `ParseError`, or goes to `onError` and is skipped whole.
 */
export function parseJsonLines<V>(
  kinds: Kinds<V>,
  input: Input,
  options: JsonLinesOptions<NoInfer<V>> = {},
): Chain<V> {
  return readAll(jsonLinesFormat(tableOf(kinds), options), input);
}

/**
 * Reads what `parseJsonLines` reads, as it arrives: one chain for each line, so a packet stays
 * whole. Leaving the loop early closes the source.
 *
 * @example
 * await collector.collect(streamJsonLines(kinds, socket));
 */
export function streamJsonLines<V>(
  kinds: Kinds<V>,
  source: Source,
  options: JsonLinesOptions<NoInfer<V>> = {},
): AsyncIterableIterator<Chain<V>> {
  return readEach(jsonLinesFormat(tableOf(kinds), options), source);
}

/**
 * Reads one JSON value, on any number of lines, as `parseJsonLines` reads a line. An array is a
 * packet, except with `tagOf`. If the value is bad and there is an `onError`, the chain is empty.
 *
 * @example
 * await collector.put(parseJson(kinds, message.payload, { tagField: 'type' }));
 */
export function parseJson<V>(
  kinds: Kinds<V>,
  input: Input,
  options: Omit<JsonLinesOptions<NoInfer<V>>, 'maxLineBytes'> = {},
): Chain<V> {
  const table = tableOf(kinds);
  return gatherRecords(table, options, [input], jsonValueParser(table, options));
}

/**
 * Writes a line for each node or, with `packet`, one line that arrives whole or not at all. Throws
 * a `KindError` for a value that would not round-trip.
 */
export function formatJsonLines<V>(
  chain: ReadonlyChain<V>,
  options: FormatJsonLinesOptions = {},
): string {
  assertChain('formatJsonLines', chain);
  assertOptions(options, ['packet', ...FIELD_OPTIONS]);
  assertChoice('packet', options.packet, [true, false]);
  assertFieldOptions(options);
  const write = jsonWriter(tableOf(chain.kinds), options);
  if (options.packet) return `[${writeAll(chain, write, ',')}]\n`;
  return chain.size === 0 ? '' : `${writeAll(chain, write, '\n')}\n`;
}
