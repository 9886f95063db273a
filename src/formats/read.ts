import { Chain, listOf } from '../chain/chain.js';
import { ParseError } from '../errors.js';
import { leavable } from '../helpers/iteration.js';
import type { Kinds } from '../kind/kind.js';
import type { Node } from '../node.js';
import { reporter, type ReadOptions } from './options.js';
import { needSource, openSource, type Chunks, type Source } from './source.js';
import { Decoder, toChunk, type Input } from './text/decoder.js';
import { chosenEncoding } from './text/encodings.js';
import { Lines, type LineReader } from './text/lines.js';

/** What one record gives: a node, a packet of nodes, or an error. */
export type Outcome<V> = Node<V> | Node<V>[] | ParseError;

/** Takes what a record has given, and the line on which it starts. */
export type Emit<V> = (outcome: Outcome<V>, line: number) => void;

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

/** The most that is decoded at a time, so that a huge chunk takes no more memory than a small one. */
const SLICE = 65_536;

function* slices(input: unknown): Generator<string | Uint8Array> {
  const chunk = toChunk(input);
  for (let at = 0; at < chunk.length; at += SLICE) {
    yield typeof chunk === 'string' ? chunk.slice(at, at + SLICE) : chunk.subarray(at, at + SLICE);
  }
}

/** Joins decoder, line cutter and format. The function returned takes each slice, then `null`. */
function pipeline<V>(
  format: LineFormat<V>,
  emit: Emit<V>,
): (slice: string | Uint8Array | null) => void {
  const { options, mayGuess, startsWithValue } = format;
  const decoder = new Decoder(chosenEncoding(options.encoding), mayGuess, startsWithValue);
  const lines = new Lines(format.open(emit, decoder), format.maxLineBytes, decoder);
  return (slice) => {
    lines.push(slice === null ? decoder.end() : decoder.push(slice));
    if (slice !== null) return;
    lines.end();
    decoder.refuseBinary();
  };
}

function appendTo<V>(chain: Chain<V>, record: Node<V> | Node<V>[], line: number): Chain<V> {
  if (Array.isArray(record)) for (const node of record) listOf(chain).appendRead(node, line);
  else listOf(chain).appendRead(record, line);
  return chain;
}

/** Reads a whole input into one chain. */
export function readAll<V>(format: LineFormat<V>, input: Input): Chain<V> {
  const chain = new Chain(format.kinds);
  const report = reporter(format.options);
  const feed = pipeline(format, (outcome, line) => {
    if (outcome instanceof ParseError) report(outcome);
    else appendTo(chain, outcome, line);
  });
  for (const slice of slices(input)) feed(slice);
  feed(null);
  return chain;
}

/** Reads a source as it is asked for, one chain for each record. */
export function readEach<V>(
  format: LineFormat<V>,
  source: Source,
): AsyncIterableIterator<Chain<V>> {
  needSource(source);
  const report = reporter(format.options);
  // Two arrays, as the engine may take pairs to be long-lived, which doubles the time.
  const outcomes: Outcome<V>[] = [];
  const lines: number[] = [];
  const feed = pipeline(format, (outcome, line) => {
    outcomes.push(outcome);
    lines.push(line);
  });
  let chunks: Chunks | undefined;
  let ended = false;
  let left = false;

  function stop(): void {
    if (!ended && !left) (chunks ??= openSource(source)).release();
    left = true;
  }

  async function* read(): AsyncGenerator<Chain<V>> {
    chunks = openSource(source);
    try {
      while (!ended) {
        const step = await chunks.next();
        if (left) return;
        ended = step.done === true;
        if (ended) chunks.finish();
        for (const slice of ended ? [null] : slices(step.value)) {
          feed(slice);
          let at = 0;
          for (const outcome of outcomes.splice(0)) {
            const line = lines[at++] ?? 0;
            if (outcome instanceof ParseError) report(outcome);
            else yield appendTo(new Chain(format.kinds), outcome, line);
          }
          lines.length = 0;
        }
      }
    } catch (error) {
      // Letting go of a socket fails the read that was waiting on it.
      if (!left) throw error;
    } finally {
      stop();
    }
  }

  return leavable(read(), stop);
}
