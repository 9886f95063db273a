// Reads a format whose records are made of lines: bytes become text, text lines, and lines records.
import type { Chain } from '../chain/chain.js';
import { isBytes } from '../helpers/builtins.js';
import type { Pull } from '../helpers/iteration.js';
import { isSource, SourcePull, type SourceOf } from '../helpers/source.js';
import { usageError } from '../helpers/usage.js';
import type { Kinds } from '../kind/kind.js';
import { tableOf } from '../kind/table.js';
import type { ReadOptions } from './options.js';
import { gatherRecords, streamRecords, type Emit, type Parser } from './records.js';
import { Decoder, toChunk, type Input } from './text/decoder.js';
import { chosenEncoding } from './text/encodings.js';
import { Lines, type LineReader } from './text/lines.js';

/** Chunks of text or bytes: a socket, a file stream, a web stream, an array. */
export type Source = SourceOf<Input>;

/** A format whose records are made of lines. */
export interface LineFormat<V> {
  readonly kinds: Kinds<V>;
  readonly options: ReadOptions;
  readonly maxLineBytes: number;
  /** Whether bytes that are not UTF-8 may be taken for Windows-1252. */
  readonly mayGuess: boolean;
  /** Whether the input starts with a user's value, which may look like anything. */
  readonly startsWithValue: boolean;
  open(emit: Emit<V>, decoder: Decoder): LineReader;
}

type Slice = string | Uint8Array;

/** The most that is decoded at a time, so that a huge chunk takes no more memory than a small one. */
const SLICE = 65_536;

function* slices(input: unknown): Generator<Slice, undefined> {
  const chunk = toChunk(input);
  for (let at = 0; at < chunk.length; at += SLICE) {
    yield typeof chunk === 'string' ? chunk.slice(at, at + SLICE) : chunk.subarray(at, at + SLICE);
  }
}

function sliced(chunks: Pull<unknown>): Pull<Slice> {
  let rest = slices('');
  return {
    take() {
      for (let slice = rest.next(); ; slice = rest.next()) {
        if (!slice.done) return slice;
        const chunk = chunks.take();
        if (chunk instanceof Promise || chunk.done) return chunk;
        rest = slices(chunk.value);
      }
    },
    release: () => chunks.release(),
  };
}

/** Joins decoder, line cutter and format. */
function pipeline<V>(format: LineFormat<V>, emit: Emit<V>): Parser<Slice> {
  const { options, mayGuess, startsWithValue } = format;
  const decoder = new Decoder(chosenEncoding(options.encoding), mayGuess, startsWithValue);
  const lines = new Lines(format.open(emit, decoder), format.maxLineBytes, decoder);
  return {
    push: (slice) => lines.push(decoder.push(slice)),
    end() {
      lines.push(decoder.end());
      lines.end();
      decoder.refuseBinary();
    },
  };
}

/** Reads a whole input into one chain. */
export function readAll<V>(format: LineFormat<V>, input: Input): Chain<V> {
  const { kinds, options } = format;
  return gatherRecords(tableOf(kinds), options, slices(input), (emit) => pipeline(format, emit));
}

/** Reads a source as it is asked for, one chain for each record. */
export function readEach<V>(
  format: LineFormat<V>,
  source: Source,
): AsyncIterableIterator<Chain<V>> {
  // Iterated, these would give single characters and numbers.
  const chunks: unknown = typeof source === 'string' || isBytes(source) ? [source] : source;
  if (!isSource(chunks)) {
    throw usageError('source', 'a stream or an iterable of strings or bytes', source);
  }
  const { kinds, options } = format;
  const pieces = sliced(new SourcePull(chunks));
  return streamRecords(tableOf(kinds), options, pieces, (emit) => pipeline(format, emit));
}
