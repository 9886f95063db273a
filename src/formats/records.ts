// Hands over what a parser finds: all of it in one chain, or record by record as a source arrives.
import { Chain, listOf } from '../chain/chain.js';
import { appendRecord, chainsOf, type Feed, type ParsedRecord } from '../chain/feed.js';
import type { Skip } from '../chain/origin.js';
import { ParseError } from '../errors.js';
import { DONE, Pause, unawaited, type Polled, type Pull } from '../helpers/iteration.js';
import type { Table } from '../kind/table.js';
import { createNode, createSchemaNode } from '../node.js';
import { reporter, type ErrorOptions } from './options.js';
import { skipOf } from './parse-error.js';

/** What one record gives: a node, a packet of nodes, or an error. */
type Outcome<V> = ParsedRecord<V> | ParseError;

/** Takes what a record has given, and the line on which it starts. */
export type Emit<V> = (outcome: Outcome<V>, line: number) => void;

/** Takes the pieces of one input, and emits its records in order. */
export interface Parser<P> {
  push(piece: P): void;
  end?(): void;
}

/**
 * Once no node or chain is alive, a full collection takes their hidden classes, and with those the
 * compiled code of every reader. So the first read leaves an example of each here.
 */
let specimen: object | undefined;

function newSpecimen(): object {
  const chain = new Chain({});
  appendRecord(listOf(chain), [createNode('', null), createSchemaNode('', null, {})], 0);
  return chain;
}

/** Reads all the pieces into one chain. */
export function gatherRecords<V, P>(
  table: Table<V>,
  options: ErrorOptions,
  pieces: Iterable<P>,
  open: (emit: Emit<V>) => Parser<P>,
): Chain<V> {
  specimen ??= newSpecimen();
  const chain = new Chain(table.kinds);
  const list = listOf(chain);
  const report = reporter(options);
  const parser = open((outcome, line) => {
    if (!(outcome instanceof ParseError)) return appendRecord(list, outcome, line);
    unawaited('onError', report(outcome));
    appendRecord(list, skipOf(outcome, table), line);
  });
  for (const piece of pieces) parser.push(piece);
  parser.end?.();
  return chain;
}

/** Reads pieces as they are asked for, and gives a chain for each record. */
export function streamRecords<V, P>(
  table: Table<V>,
  options: ErrorOptions,
  pieces: Pull<P>,
  open: (emit: Emit<V>) => Parser<P>,
): AsyncIterableIterator<Chain<V>> {
  return chainsOf(new RecordFeed(table, reporter(options), pieces, open));
}

class RecordFeed<V, P> implements Feed<V> {
  line = 0;
  readonly #parser: Parser<P>;
  // What the last piece gave. Two arrays, as the engine may take pairs to be long-lived, which
  // doubles the time.
  #outcomes: Outcome<V>[] = [];
  #lines: number[] = [];
  #taken = 0;
  #ended = false;
  readonly #pause = new Pause();

  constructor(
    readonly table: Table<V>,
    private readonly report: (error: ParseError) => unknown,
    private readonly pieces: Pull<P>,
    open: (emit: Emit<V>) => Parser<P>,
  ) {
    this.#parser = open((outcome, line) => {
      this.#outcomes.push(outcome);
      this.#lines.push(line);
    });
  }

  get isPaused(): boolean {
    return this.#pause.promise !== undefined;
  }

  take(): Polled<ParsedRecord<V> | Skip> {
    if (this.#pause.promise) return this.#pause.promise;
    for (;;) {
      const outcome = this.#outcomes[this.#taken];
      if (outcome !== undefined) {
        this.line = this.#lines[this.#taken++] ?? 0;
        if (!(outcome instanceof ParseError)) return { done: false, value: outcome };
        this.#pause.until(this.report(outcome));
        return { done: false, value: skipOf(outcome, this.table) };
      }
      if (this.#taken > 0) this.#forget();
      if (this.#ended) return DONE;
      const piece = this.pieces.take();
      if (piece instanceof Promise) return piece;
      this.#ended = piece.done === true;
      if (piece.done) this.#parser.end?.();
      else this.#parser.push(piece.value);
    }
  }

  release(): void {
    this.#ended = true;
    this.#forget();
    this.pieces.release();
  }

  #forget(): void {
    this.#outcomes = [];
    this.#lines = [];
    this.#taken = 0;
  }
}
