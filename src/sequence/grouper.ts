import { Chain, listOf } from '../chain/chain.js';
import type { Origin } from '../chain/origin.js';
import { SequenceError } from '../errors.js';
import { isIterable, isObject } from '../helpers/objects.js';
import { show } from '../helpers/show.js';
import { misuse } from '../helpers/usage.js';
import { Fault } from '../kind/fault.js';
import { tableOf, type Table } from '../kind/table.js';
import { Machine, type Expectation, type Item } from './machine.js';
import { Outbox } from './outbox.js';
import type { Program } from './program.js';

/** How one input is grouped. */
export interface Settings<V> {
  readonly table: Table<V>;
  readonly program: Program;
  readonly ignore: readonly unknown[];
  readonly maxNodes: number;
  readonly onError: ((error: SequenceError) => void) | undefined;
}

/** A fault, and the nodes that it has cost so far. */
class Breakage {
  constructor(
    readonly message: string,
    readonly details: Omit<ConstructorParameters<typeof SequenceError>[1], 'entries'>,
    readonly nodes: Item[],
  ) {}

  toError(): SequenceError {
    const entries = this.nodes.map(({ tag, value }) => ({ tag: String(tag), value }));
    return new SequenceError(this.message, { ...this.details, entries });
  }
}

/** Turns the nodes of one input into groups and errors, and finds its way back after an error. */
export class Grouper<V> {
  /** Groups and breakages, in order, that have not been handed over. */
  readonly #ready = new Outbox();
  readonly #machine: Machine;
  /** The breakage that gathers nodes until one can start a group. */
  #broken: Breakage | undefined;
  /** How many nodes have come. */
  #count = 0;
  /** Whether the present nodes are a chain's, whose values need no second check. */
  #trusted = false;
  /** Whether they can also go straight to the machine, as none is to be ignored. */
  #direct = false;
  /** The lines of the present nodes, and the count before the first of them. */
  #origin: Origin | undefined;
  #base = 0;

  constructor(private readonly settings: Settings<V>) {
    this.#machine = new Machine(settings.program, settings.maxNodes, this.#ready);
  }

  /** Announces the entries that `push` will get next. */
  open(where: string, entries: unknown): Iterable<unknown> {
    if (!isIterable(entries)) throw misuse(where, 'a chain, or other entries', entries);
    const chain: Chain<unknown> | undefined = entries instanceof Chain ? entries : undefined;
    if (chain?.size === 0) return entries;
    const list = chain && listOf(chain);
    this.#trusted = chain !== undefined && this.settings.table.covers(tableOf(chain.kinds));
    this.#direct = this.#trusted && this.settings.ignore.length === 0;
    this.#origin = list?.version === 0 ? list.origin : undefined;
    this.#base = this.#count;
    return entries;
  }

  /** Notes that the first of those entries were dealt with elsewhere. */
  skip(count: number): void {
    this.#count += count;
  }

  /** Takes the next entry. Returns whether there is something to `take`. */
  push(entry: unknown): boolean {
    // What is direct is a chain's node.
    if (!this.#direct || this.#broken) this.#examine(entry);
    else if (!this.#machine.advance(entry as Item)) this.#misfit(entry as Item);
    this.#count++;
    return !this.#ready.isEmpty;
  }

  #examine(entry: unknown): void {
    const { table, ignore } = this.settings;
    if (!isObject(entry)) throw new Fault('{ tag, value }', entry).toError(`node ${this.#count}`);
    const { tag, value } = entry;
    if (ignore.includes(tag)) return;
    const checked = this.#trusted || !table.find(tag) ? { tag, value } : table.read(entry, 'check');
    if (checked instanceof Fault) this.#refuse({ tag, value }, checked);
    else this.#feed(checked);
  }

  /** Notes that the input has ended. */
  end(): void {
    this.flush();
    const expectation = this.#machine.expected();
    if (expectation.mayEnd) {
      this.#machine.finish();
      return;
    }
    // A group that might be whole is not yielded, as it is probably the part that was cut.
    const reason = `expected ${wanted(expectation)}, but the input ended. Was it cut short?`;
    this.#break(expectation, undefined, reason);
    this.flush();
  }

  /** Stops gathering nodes for the present breakage, if there is one. */
  flush(): void {
    if (this.#broken) this.#ready.push(this.#broken);
    this.#broken = undefined;
  }

  /** Whether a group is ready. The errors before it are reported, or the first is thrown. */
  hasGroup(): boolean {
    const ready = this.#ready;
    while (!ready.isEmpty) {
      const { first } = ready;
      if (!(first instanceof Breakage)) return true;
      ready.shift();
      if (!this.settings.onError) throw first.toError();
      this.settings.onError(first.toError());
    }
    return false;
  }

  /** The group that `hasGroup` has found. */
  take(): unknown {
    return this.#ready.shift();
  }

  #feed(item: Item): void {
    if (this.#broken) {
      if (!this.#machine.resumeAt(item.tag)) return this.#lose(this.#broken, item);
      this.flush();
    }
    if (!this.#machine.advance(item)) this.#misfit(item);
  }

  #misfit(item: Item): void {
    const expectation = this.#machine.expected();
    if (this.#machine.isFull && expectation.tags.some((tag) => tag === item.tag)) {
      const reason = `the group has more than ${this.settings.maxNodes} nodes. If it is meant to, raise maxNodes.`;
      // The machine has already counted the item that it could not hold.
      const path = expectation.path.slice(
        0,
        typeof expectation.path.at(-1) === 'number' ? -1 : undefined,
      );
      this.#break({ ...expectation, path }, item, reason).nodes.push(item);
      return this.flush();
    }
    const broken = this.#break(
      expectation,
      item,
      `expected ${wanted(expectation)}, got ${show(item.tag)}.`,
    );
    if (this.settings.onError) this.#feed(item);
    else this.#lose(broken, item);
  }

  /** Breaks the group at an entry whose value does not fit its kind. */
  #refuse(item: Item, fault: Fault): void {
    this.#lose(this.#broken ?? this.#break(this.#machine.expected(), item, fault.describe()), item);
  }

  #lose(broken: Breakage, item: Item): void {
    const { onError, maxNodes } = this.settings;
    if (broken.nodes.push(item) >= Math.min(maxNodes, MOST_LOST) || !onError) this.flush();
  }

  #break(expectation: Expectation, item: Item | undefined, reason: string): Breakage {
    const { path } = expectation;
    const index = this.#count;
    const line = this.#origin?.lineAt(index - this.#base - (item ? 0 : 1));
    const place = line === undefined ? `node ${index}` : `line ${line}`;
    const message = `${place}${path.length > 0 ? `, ${path.join('.')}` : ''}: ${reason}`;
    const tag = typeof item?.tag === 'string' ? item.tag : undefined;
    const received = item ? `the tag ${show(item.tag)}` : 'the end of the input';
    const details = { tag, path, expected: wanted(expectation), received, index, line };
    return (this.#broken = new Breakage(message, details, this.#machine.abandon()));
  }
}

/** A longer run of nodes that fit nowhere is reported in pieces, so that it is seen and not held. */
const MOST_LOST = 10_000;

function wanted({ tags }: Expectation): string {
  const names = tags.map((tag) => show(tag));
  const last = names.pop() ?? 'the end of the input';
  return names.length > 0 ? `${names.join(', ')} or ${last}` : last;
}
