// The two ways in which JSON text comes: a value on each line, or one value on any number of them.
import { ParseError } from '../../errors.js';
import { assertCount, assertOptions } from '../../helpers/usage.js';
import { customIssue, Issue } from '../../kind/issue.js';
import type { Table } from '../../kind/table.js';
import { assertFieldOptions } from '../../kind/tagging.js';
import { OBJECT_OPTIONS, type ObjectOptions } from '../objects/options.js';
import type { ReadOptions } from '../options.js';
import { parseError, tagsIn } from '../parse-error.js';
import type { LineFormat } from '../read.js';
import type { Emit, Parser } from '../records.js';
import { Decoder, toChunk, withoutMark, type Input } from '../text/decoder.js';
import { chosenEncoding } from '../text/encodings.js';
import { jsonReader } from './reader.js';

/** How JSON Lines are read. `V` matters only to `tags`. */
export interface JsonLinesOptions<V = unknown> extends ReadOptions, ObjectOptions<V> {
  /** The size, in UTF-8 bytes, past which a line is refused. Default 16 MiB. */
  maxLineBytes?: number | undefined;
}

const SPREAD = ', or one value is spread over several lines, which parseJson reads';
const SEVERAL = ', or it has a value on each line, which parseJsonLines reads';

export function jsonLinesFormat<V>(table: Table<V>, options: JsonLinesOptions<V>): LineFormat<V> {
  assertOptions(options, [...OBJECT_OPTIONS, 'encoding', 'maxLineBytes']);
  assertFieldOptions(options);
  const { maxLineBytes = 16 * 1024 * 1024 } = options;
  assertCount('maxLineBytes', maxLineBytes, 1);
  const tooLong = `the line is longer than ${maxLineBytes} bytes. If it is meant to be, raise maxLineBytes.`;
  const read = jsonReader(table, options, SPREAD);

  return {
    kinds: table.kinds,
    options,
    maxLineBytes,
    // JSON is UTF-8, so other bytes from a device are damage.
    mayGuess: false,
    startsWithValue: false,
    open: (emit, decoder) => ({
      line(raw, line) {
        const text = withoutMark(raw);
        if (text[0] !== '{' && text.trim() === '') return;
        const outcome = decoder.issueIn(text)?.costing(tagsIn(read(text))) ?? read(text);
        if (outcome) {
          emit(outcome instanceof Issue ? parseError(outcome, line, text) : outcome, line);
        }
      },
      tooLong: (start, line) => emit(parseError(customIssue(tooLong), line, start), line),
      end() {},
    }),
  };
}

/** Takes one whole input, which is one record. */
export function jsonValueParser<V>(
  table: Table<V>,
  options: ReadOptions & ObjectOptions<V>,
): (emit: Emit<V>) => Parser<Input> {
  assertOptions(options, [...OBJECT_OPTIONS, 'encoding']);
  assertFieldOptions(options);
  const read = jsonReader(table, options, SEVERAL);
  const decoder = new Decoder(chosenEncoding(options.encoding));
  return (emit) => ({
    push(input) {
      let text: string;
      try {
        text = withoutMark(decoder.push(toChunk(input)) + decoder.end());
      } catch (error) {
        // A message that is a binary file is one bad record.
        if (error instanceof ParseError) return emit(error, 1);
        throw error;
      }
      const outcome = decoder.issueIn(text) ?? read(text);
      if (outcome) emit(outcome instanceof Issue ? parseError(outcome, 1, text) : outcome, 1);
    },
  });
}
