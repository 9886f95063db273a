import { needChain, type Chain, type ReadonlyChain } from '../../chain/chain.js';
import type { Kinds } from '../../kind/kind.js';
import { tableOf } from '../../kind/table.js';
import { needChoice, needOptions } from '../../helpers/usage.js';
import { readAll, readEach } from '../read.js';
import type { Source } from '../source.js';
import type { Input } from '../text/decoder.js';
import { jsonLinesFormat, type JsonLinesOptions } from './reader.js';
import { writeEntries } from './writer.js';

export type { JsonLinesOptions };

/**
 * Reads lines of `{"tag":…,"value":…}`, or of arrays of these, into one chain. A bad line throws a
 * `ParseError`, or goes to `onError` and is skipped whole.
 */
export function parseJsonLines<V>(
  kinds: Kinds<V>,
  input: Input,
  options: JsonLinesOptions = {},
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
  options: JsonLinesOptions = {},
): AsyncIterableIterator<Chain<V>> {
  return readEach(jsonLinesFormat(tableOf(kinds), options), source);
}

/**
 * Writes a line for each node or, with `packet`, one line that arrives whole or not at all. Throws
 * a `KindError` for a value that would not come back the same.
 */
export function formatJsonLines<V>(
  chain: ReadonlyChain<V>,
  options: { packet?: boolean | undefined } = {},
): string {
  needChain('formatJsonLines', chain);
  needOptions(options, ['packet']);
  needChoice('packet', options.packet, [true, false]);
  if (options.packet) return `[${writeEntries(chain, ',', ']\n')}`;
  return chain.size === 0 ? '' : writeEntries(chain, '\n', '\n');
}
