// The fast path of `each` and `parse`. It takes whole groups from a chain, until it meets anything
// unusual. It then leaves the steps in the state in which they would have been, and they do the rest.
import { Chain, listOf } from '../chain/chain.js';
import type { List } from '../chain/list.js';
import { Walk } from '../chain/walk.js';
import { LazyCompiled } from '../helpers/generate.js';
import { tableOf, type Table } from '../kind/table.js';
import { setValue, type Node } from '../node.js';
import { DECLINED, groupSource } from './fast-source.js';
import type { Grammar } from './grammar.js';
import type { EntryInput } from './input.js';

type ReadGroup = (reader: FastReader) => unknown;

/** Gives a reader for some entries, if they are a chain that the fast path can read. */
export type OpenFast = (entries: unknown, ignore: readonly unknown[]) => FastReader | undefined;

export function fastPathOf<V>(table: Table<V>, grammar: Grammar): OpenFast {
  const compiled = new LazyCompiled<ReadGroup>(table.tags, (pass) => groupSource(grammar, pass));
  return (entries, ignore) => {
    if (!(entries instanceof Chain)) return undefined;
    // A subclass may walk in its own way.
    if (entries[Symbol.iterator] !== Chain.prototype[Symbol.iterator]) return undefined;
    // Nothing is claimed about the types of its nodes.
    const chain = entries as Chain<Values>;
    const list = listOf(chain);
    if ((list.version === 0 && list.origin?.skips) || !table.covers(tableOf(chain.kinds))) {
      return undefined;
    }
    const read = compiled.after(list.size);
    return read && new FastReader(read, list, ignore);
  };
}

type Values = Record<string, unknown>;

export class FastReader {
  /** The last node that the steps would have read, and how many that makes. */
  last: Node<Values> | null = null;
  count = 0;
  /** Whether they would have read past the last group, and the value that they would have found. */
  hasPeeked = false;
  peekedValue: unknown = undefined;
  /** Whether only ignored nodes came after the last group, when that was read. */
  isAtTail = false;
  readonly #version: number;
  readonly #updates: number;

  constructor(
    private readonly read: ReadGroup,
    readonly list: List<Values>,
    readonly ignore: readonly unknown[],
  ) {
    this.#version = list.version;
    this.#updates = list.updates;
  }

  /** Whether the steps would have seen the end, after which no appended node counts. */
  get hasEnded(): boolean {
    return this.hasPeeked && this.isAtTail;
  }

  /** The next group, or `DECLINED`. */
  next(): unknown {
    const { version, updates } = this.list;
    if (version !== this.#version || updates !== this.#updates || this.hasEnded) return DECLINED;
    return this.read(this);
  }

  /** Moves an input that has just opened the same chain to where this is. */
  handOver<V>(input: EntryInput<V>): void {
    const { list, last, count, hasEnded } = this;
    const rest = hasEnded ? [].values() : new Walk(list, last, this.#version);
    if (!this.hasPeeked || hasEnded || !last) return input.skipTo(rest, count);
    // The steps would have taken this value before any `update`.
    const { value } = last;
    setValue(last, this.peekedValue);
    input.skipTo(rest, count, last);
    setValue(last, value);
  }
}
