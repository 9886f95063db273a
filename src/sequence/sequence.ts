import { Chain, listOf } from '../chain/chain.js';
import { TagchainError, type SequenceError } from '../errors.js';
import { setTypeName } from '../helpers/builtins.js';
import { iterate } from '../helpers/iteration.js';
import { isIterable } from '../helpers/objects.js';
import { isSource } from '../helpers/source.js';
import { usageError, assertFunction, assertOptions } from '../helpers/usage.js';
import type { Kinds } from '../kind/kind.js';
import { tableOf, type Table } from '../kind/table.js';
import type { Entry } from '../node.js';
import { assertDecidable } from './ambiguity.js';
import { EachGroup } from './each.js';
import { fastPathOf, type OpenFast } from './fast-reader.js';
import { DECLINED } from './fast-source.js';
import { contains, grammarOf, grammars, partsFor, type Grammar } from './grammar.js';
import { StepLayout } from './layout.js';
import { ignoredTags, NO_LIMIT, startRun, type Run, type RunOptions } from './options.js';
import { GroupStream } from './stream.js';
import { appendGroup } from './to-chain.js';
import type { Part, Parts, Shape, Value } from './types.js';

/** The options of a sequence's `parse`. `Ignored` is the tags that `ignore` may list. */
export interface SequenceParseOptions<Ignored> {
  /** Tags to ignore. Any other node that does not fit is an error. */
  ignore?: readonly Ignored[] | undefined;
}

/** The entries that are not ignored; all of them where the type cannot tell which are. */
type Kept<V, Ignored> = [Exclude<keyof V, Ignored>] extends [never]
  ? Entry<V>
  : Exclude<Entry<V>, { readonly tag: Ignored }>;

/** The options of a sequence's `each`. `Ignored` is the tags that `ignore` lists. */
export interface SequenceEachOptions<V, Ignored = never> extends SequenceParseOptions<Ignored> {
  /** Receives each broken group, and reading goes on at the next node that can start one. */
  onError?: ((error: SequenceError) => void) | undefined;
  /** A sequence that has this one as a part. The whole input must fit it, once or more. */
  within?: Sequence<V, unknown> | undefined;
  /** Gives a node's key. The nodes of each key are grouped as if they were alone. */
  by?: ((node: Kept<V, NoInfer<Ignored>>) => string | number | bigint) | undefined;
  /** With `by`, the most groups that are open at once. Default 100,000. */
  maxKeys?: number | undefined;
  /** The most nodes in all open groups. Default 1,000,000 for `stream`, and no limit for `each`. */
  maxNodes?: number | undefined;
  /** With `'break'`, a record that the reader skipped breaks its group; with `by`, every open one. */
  onSkip?: 'pass' | 'break' | undefined;
  /** Pass `false` if no record is sent twice, as in a file. Else the next one may pass for a skipped one's resend. */
  resends?: boolean | undefined;
}

/** The options of a sequence's `stream`. */
export interface SequenceStreamOptions<V, Ignored = never> extends SequenceEachOptions<V, Ignored> {
  /** A group that has had no node for this long ends: it is yielded if whole, and else an error. */
  idleMs?: number | undefined;
}

const EACH_OPTIONS = [
  'ignore',
  'onError',
  'within',
  'by',
  'maxKeys',
  'maxNodes',
  'onSkip',
  'resends',
];

/** Nodes in a given order, as one value of type `T`. Make one with `sequence`. */
export interface Sequence<V, T> extends Part<V, T> {
  /** All the nodes as one value. Throws a `SequenceError` if they do not fit. O(n). */
  parse(nodes: Iterable<Entry<V>>, options?: SequenceParseOptions<keyof V>): T;
  /** One group after another, lazily. No nodes give no groups. O(n). */
  each<Ignored extends keyof V = never>(
    nodes: Iterable<Entry<V>>,
    options?: SequenceEachOptions<V, Ignored>,
  ): IterableIterator<T>;
  /**
   * The groups of chains that arrive one by one; a group may span chains. Each is yielded as soon as
   * nothing more can belong to it. Leaving the loop early closes the source.
   */
  stream<Ignored extends keyof V = never>(
    source: AsyncIterable<Iterable<Entry<V>>> | Iterable<Iterable<Entry<V>>>,
    options?: SequenceStreamOptions<V, Ignored>,
  ): AsyncIterableIterator<T>;
  /** The chain that `parse` turns into this value. Throws a `KindError` if there is none. O(n). */
  toChain(value: T): Chain<V>;
}

/** The type of a sequence's groups: `InferSequence<typeof reading>`. */
export type InferSequence<S> = S extends { parse(...parameters: never): infer T } ? T : never;

/** The table of each sequence, by its grammar. */
const tables = new WeakMap<Grammar, unknown>();

/**
 * Says which nodes belong together, and in which order. The next node alone must decide what it
 * belongs to; a shape for which it cannot is a `USAGE` error here.
 *
 * @example
 * const reading = sequence(kinds, (s) => ({ device: 'id', level: 'float', unit: s.optional('unit') }));
 * for await (const packet of collector.packets()) save(reading.parse(packet));
 */
export function sequence<V, const S extends Shape<keyof V>>(
  kinds: Kinds<V>,
  build: (s: Parts<V>) => S,
): Sequence<V, Value<V, S>> {
  const table = tableOf(kinds);
  assertFunction('sequence', build);
  const body = grammarOf(table, build(partsFor(table)));
  assertDecidable(body);
  const grammar: Grammar = {
    type: 'sequence',
    body,
    first: body.first,
    mayBeEmpty: body.mayBeEmpty,
  };
  const once = new StepLayout(grammar, grammar);
  const repeated = new StepLayout(grammar, grammar, 0);
  const openFast = fastPathOf(table, grammar);

  function start(options: RunOptions, layout: StepLayout, maxNodes: number): Run<V> {
    const { within } = options;
    const scope = within === undefined ? { table, layout } : scopeOf<V>(within, grammar);
    return startRun(scope.table, scope.layout, options, maxNodes);
  }

  function groupsIn(
    where: string,
    nodes: unknown,
    options: RunOptions,
    layout: StepLayout,
    fastPath?: OpenFast,
  ): EachGroup<V> {
    const run = start(options, layout, NO_LIMIT);
    if (!isIterable(nodes)) throw usageError(where, 'a chain, or other entries', nodes);
    return new EachGroup(run, nodes, fastPath);
  }

  const made = {
    parse(nodes: unknown, options: RunOptions = {}): unknown {
      assertOptions(options, ['ignore']);
      const fast = openFast(nodes, ignoredTags(table, options));
      const whole = fast ? fast.next() : DECLINED;
      if (whole !== DECLINED && fast?.isAtTail) return whole;
      const groups = groupsIn('parse', nodes, options, once);
      const value: unknown = groups.next().value;
      // A node that is left over throws.
      groups.next();
      return value;
    },
    each(nodes: unknown, options: RunOptions = {}): IterableIterator<unknown> {
      assertOptions(options, EACH_OPTIONS);
      const isPlain = !options.by && !options.within && options.maxNodes === undefined;
      return groupsIn('each', nodes, options, repeated, isPlain ? openFast : undefined);
    },
    stream(source: unknown, options: RunOptions = {}): AsyncIterableIterator<unknown> {
      assertOptions(options, [...EACH_OPTIONS, 'idleMs']);
      const run = start(options, repeated, 1_000_000);
      if (!isSource(source)) throw usageError('stream', 'an async iterable of chains', source);
      return iterate(new GroupStream(run, source));
    },
    toChain(value: unknown): Chain<V> {
      const chain = new Chain(kinds);
      const issue = appendGroup(table, listOf(chain), grammar, value);
      if (issue) throw issue.toError();
      return chain;
    },
  };
  setTypeName(made, 'Sequence');
  grammars.set(made, grammar);
  tables.set(grammar, table);
  // The steps build from the shape just what `Value` says of it.
  return made as unknown as Sequence<V, Value<V, S>>;
}

/** The table and steps that yield the groups of `inner` from an input that fits `within`. */
function scopeOf<V>(within: object, inner: Grammar): { table: Table<V>; layout: StepLayout } {
  const outer = grammars.get(within);
  // The option's type ties it to the same kinds.
  const table = outer && (tables.get(outer) as Table<V> | undefined);
  if (!outer || !table) throw usageError('within', 'a sequence', within);
  if (!contains(outer, inner)) {
    throw new TagchainError(
      'USAGE',
      'within: that sequence does not have this one as a part. Use this very sequence in its shape.',
    );
  }
  return { table, layout: new StepLayout(outer, inner, outer.mayBeEmpty ? 0 : 1) };
}
