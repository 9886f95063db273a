// Takes entries to the groups: it drops those to ignore, checks those that need it, and
// tells their lines and what their reader has skipped.
import { Chain, listOf } from '../chain/chain.js';
import { Skip, type Origin } from '../chain/origin.js';
import { isObject } from '../helpers/objects.js';
import { Issue, mismatch } from '../kind/issue.js';
import { tableOf, type Table } from '../kind/table.js';
import { misfit, refusal } from './broken.js';
import type { Tagged } from './draft.js';
import type { Groups } from './groups.js';

interface InputSettings<V> {
  readonly table: Table<V>;
  readonly ignore: readonly unknown[];
  readonly keyed: boolean;
}

export class EntryInput<V> {
  /** The entries that are being read, and how many of them have been. */
  #entries: Iterator<unknown> | undefined;
  #index = 0;
  /** Whether they are nodes whose values need no second check. */
  #trusted = false;
  #origin: Origin | undefined;
  /** For a packet straight from a reader, the line of all its nodes. */
  #line: number | undefined;

  constructor(
    private readonly groups: Groups,
    private readonly settings: InputSettings<V>,
  ) {}

  /** Starts on a chain, or on other entries. */
  open(entries: Iterable<unknown>): void {
    const chain: Chain<unknown> | undefined = entries instanceof Chain ? entries : undefined;
    const list = chain && listOf(chain);
    this.#trusted = chain !== undefined && this.settings.table.covers(tableOf(chain.kinds));
    this.#origin = list?.version === 0 ? list.origin : undefined;
    this.#line = undefined;
    this.#index = 0;
    this.#entries = entries[Symbol.iterator]();
  }

  /** Goes on with the `rest` of the open chain, after `count` nodes. The last may still need a place. */
  skipTo(rest: Iterator<unknown>, count: number, last?: Tagged): void {
    this.#entries = rest;
    this.#index = count;
    this.groups.count = last ? count - 1 : count;
    if (last) this.#push(last, this.#origin?.lineAt(count - 1));
  }

  /** Takes a record straight from a reader. */
  record(record: Tagged | Tagged[] | Skip, line: number, trusted: boolean): void {
    if (record instanceof Skip) return this.#skipped(record);
    if (!Array.isArray(record)) {
      return trusted ? this.#push(record, line) : this.#examine(record, line);
    }
    this.open(record);
    this.#trusted = trusted;
    this.#line = line;
  }

  /** Reads entries until something is ready. Returns `false` once there are no more. */
  advance(): boolean {
    const { groups } = this;
    const entries = this.#entries;
    if (entries === undefined) return false;
    const origin = this.#origin;
    while (!groups.hasNext) {
      const index = this.#index++;
      origin?.skips?.get(index)?.forEach(({ skip, count }) => {
        for (let n = 0; n < count; n++) this.#skipped(skip);
      });
      const step = entries.next();
      if (step.done) {
        this.#entries = undefined;
        return groups.hasNext;
      }
      const line = origin ? origin.lineAt(index) : this.#line;
      // What is trusted is a node.
      if (this.#trusted) this.#push(step.value as Tagged, line);
      else this.#examine(step.value, line);
    }
    return true;
  }

  /** Lets go of entries that have not been read to their end. */
  close(): void {
    const entries = this.#entries;
    this.#entries = undefined;
    entries?.return?.();
  }

  #push(item: Tagged, line: number | undefined): void {
    const { groups, settings } = this;
    groups.line = line;
    if (settings.ignore.length > 0 && settings.ignore.includes(item.tag)) groups.count++;
    else groups.push(item);
  }

  #examine(entry: unknown, line: number | undefined): void {
    const { groups } = this;
    const { table, ignore, keyed } = this.settings;
    if (!isObject(entry)) throw mismatch('{ tag, value }', entry).toError(`node ${groups.count}`);
    const item = { tag: entry.tag, value: entry.value };
    groups.line = line;
    if (ignore.includes(item.tag)) return this.#push(item, line);
    // `by` is written for the values of known tags.
    if (!table.find(item.tag)) return keyed ? groups.refuse(item, misfit(item)) : groups.push(item);
    const node = table.read(entry, 'check');
    if (node instanceof Issue) groups.refuse(item, refusal(item, node.describe()));
    else groups.push(node);
  }

  #skipped(skip: Skip): void {
    const { table, ignore } = this.settings;
    const tags = skip.tags.filter((tag) => table.find(tag) && !ignore.includes(tag));
    this.groups.skip(skip, tags);
  }
}
