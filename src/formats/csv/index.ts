/** @module tagchain/csv */
import { assertChain, type Chain, type ReadonlyChain } from '../../chain/chain.js';
import type { Kinds } from '../../kind/kind.js';
import { tableOf } from '../../kind/table.js';
import { readAll, readEach, type Source } from '../read.js';
import type { Input } from '../text/decoder.js';
import { writeAll } from '../write.js';
import { csvFormat } from './read/format.js';
import { assertCsvOptions, type CsvOptions, type FullCsvOptions } from './options.js';
import { openingIssue } from './write/opening.js';
import { RowWriter } from './write/writer.js';

export type { LayoutOptions } from './options.js';
export type { CsvOptions, FullCsvOptions, Input, Source };

/**
 * Reads CSV in which one column says what each row is, or that has a header. A bad row throws a
 * `ParseError`, or goes to `onError` and is skipped.
 *
 * @example
 * parseCsv({ int: kind.int, string: kind.string }, 'int,73\nstring,Good luck!');
 */
export function parseCsv<V>(
  kinds: Kinds<V>,
  input: Input,
  options: FullCsvOptions<NoInfer<V>> = {},
): Chain<V> {
  assertCsvOptions(options);
  return readAll(csvFormat(tableOf(kinds), options), input);
}

/**
 * Reads what `parseCsv` reads, as it arrives and in flat memory: one chain for each row. Leaving
 * the loop early closes the source.
 */
export function streamCsv<V>(
  kinds: Kinds<V>,
  source: Source,
  options: FullCsvOptions<NoInfer<V>> = {},
): AsyncIterableIterator<Chain<V>> {
  assertCsvOptions(options);
  return readEach(csvFormat(tableOf(kinds), options, true), source);
}

/**
 * Writes a row for each node, which `parseCsv` reads back with the same options. Throws a
 * `KindError` for a value that would not round-trip.
 */
export function formatCsv<V>(
  chain: ReadonlyChain<V>,
  options: FullCsvOptions<NoInfer<V>> = {},
): string {
  assertChain('formatCsv', chain);
  assertCsvOptions(options);
  const writer = new RowWriter(tableOf(chain.kinds), options);
  const rows = chain.size === 0 ? '' : `${writeAll(chain, (node) => writer.write(node), '\n')}\n`;
  if (options.headerRow === false) return rows;

  const header = writer.header === undefined ? '' : `${writer.header}\n`;
  const file = '\n'.repeat(options.skipLines ?? 0) + header + rows;
  const issue = openingIssue(file, options);
  if (!issue) return file;
  throw header ? issue.toError('header') : issue.under(chain.head?.tag).toError('node 0');
}
