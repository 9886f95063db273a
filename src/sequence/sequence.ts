import { Chain, listOf } from '../chain/chain.js';
import type { List } from '../chain/list.js';
import { TagchainError, type SequenceError } from '../errors.js';
import { setTypeName } from '../helpers/builtins.js';
import { misuse, needCount, needFunction, needOptions } from '../helpers/usage.js';
import type { Kinds } from '../kind/kind.js';
import { tableOf, type Table } from '../kind/table.js';
import type { Entry } from '../node.js';
import { needDecidable } from './ambiguity.js';
import { directReader } from './direct.js';
import { flatten } from './flatten.js';
import { contains, grammarOf, grammars, partsFor, type Grammar } from './grammar.js';
import { Grouper } from './grouper.js';
import { compile, type Program } from './program.js';
import { eachGroup, parseAll, streamGroups } from './runs.js';
import { GroupWalk } from './walk.js';
import type { Part, Parts, Shape, Value } from './types.js';

interface ParseOptions<V> {
  /** Tags to pass over. Any other node that does not fit is an error. */
  ignore?: readonly (keyof V)[] | undefined;
}

interface EachOptions<V> extends ParseOptions<V> {
  /** Receives each broken group, and reading goes on at the next node that can start one. */
  onError?: ((error: SequenceError) => void) | undefined;
  /** A sequence that has this one as a part. The whole input must fit it, once or more. */
  within?: Sequence<V, unknown> | undefined;
}

interface StreamOptions<V> extends EachOptions<V> {
  /** The number of nodes past which a group is refused. Default 1,000,000. */
  maxNodes?: number | undefined;
}

/** Nodes in a given order, as one value of type `T`. Make one with `sequence`. */
export interface Sequence<V, T> extends Part<V, T> {
  /** All the nodes as one value. Throws a `SequenceError` if they do not fit. O(n). */
  parse(nodes: Iterable<Entry<V>>, options?: ParseOptions<V>): T;
  /** One group after another, lazily. No nodes give no groups. O(n). */
  each(nodes: Iterable<Entry<V>>, options?: EachOptions<V>): IterableIterator<T>;
  /**
   * The groups of chains that arrive one by one; a group may span chains. Each is yielded as soon as
   * nothing more can belong to it. Leaving the loop early closes the source.
   */
  stream(
    source: AsyncIterable<Iterable<Entry<V>>> | Iterable<Iterable<Entry<V>>>,
    options?: StreamOptions<V>,
  ): AsyncIterableIterator<T>;
  /** The chain that `parse` turns into this value. Throws a `KindError` if there is none. O(n). */
  toChain(value: T): Chain<V>;
}

/** The type of a sequence's groups: `InferSequence<typeof reading>`. */
export type InferSequence<S> = S extends { parse(...parameters: never): infer T } ? T : never;

/** More nodes than fit in memory, and still a small integer, which the engine compares fastest. */
const NO_LIMIT = 2 ** 30 - 1;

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
  needFunction('sequence', build);
  const body = grammarOf(table, build(partsFor(table)));
  needDecidable(body);
  const grammar: Grammar = {
    sort: 'sequence',
    body,
    first: body.first,
    mayBeEmpty: body.mayBeEmpty,
  };
  const once = compile(grammar, grammar, 1, 1);
  const repeated = compile(grammar, grammar, 0, Infinity);

  const read = directReader(grammar);

  /** The links of an input that can be read directly: a chain of these kinds, with none to ignore. */
  function directList(nodes: unknown, { ignore, within }: EachOptions<V>): List<V> | undefined {
    if (!(nodes instanceof Chain) || ignore !== undefined || within !== undefined) return undefined;
    // Whether it is such a chain is the very thing that is tested.
    const chain = nodes as Chain<V>;
    return chain.kinds === kinds || table.covers(tableOf(chain.kinds)) ? listOf(chain) : undefined;
  }

  function grouper(options: StreamOptions<V>, program: Program, maxNodes = NO_LIMIT): Grouper<V> {
    const { ignore = [], onError, within } = options;
    if (!Array.isArray(ignore)) throw misuse('ignore', 'an array of tags', ignore);
    if (onError !== undefined) needFunction('onError', onError);
    const scope = within === undefined ? { table, program } : scopeOf<V>(within, grammar);
    for (const tag of ignore) scope.table.slot(tag);
    return new Grouper({ table: scope.table, program: scope.program, ignore, maxNodes, onError });
  }

  const made = {
    parse(nodes: unknown, options: ParseOptions<V> = {}): unknown {
      needOptions(options, ['ignore']);
      const list = directList(nodes, options);
      if (list) {
        const at = { node: list.head, fits: true };
        const value = read(at);
        if (at.fits && at.node === null) return value;
      }
      return parseAll(grouper(options, once), nodes);
    },
    each(nodes: unknown, options: EachOptions<V> = {}): IterableIterator<unknown> {
      needOptions(options, ['ignore', 'onError', 'within']);
      const groups = grouper(options, repeated);
      const entries = groups.open('each', nodes);
      const list = directList(nodes, options);
      if (!list) return eachGroup(groups, entries);
      return new GroupWalk(list, grammar.first, read, (rest, skipped) => {
        groups.open('each', nodes);
        groups.skip(skipped);
        return eachGroup(groups, rest);
      });
    },
    stream(source: unknown, options: StreamOptions<V> = {}): AsyncIterableIterator<unknown> {
      needOptions(options, ['ignore', 'onError', 'within', 'maxNodes']);
      const { maxNodes = 1_000_000 } = options;
      needCount('maxNodes', maxNodes, 1);
      return streamGroups(grouper(options, repeated, maxNodes), source);
    },
    toChain(value: unknown): Chain<V> {
      const chain = new Chain(kinds);
      const fault = flatten(table, listOf(chain), grammar, value);
      if (fault) throw fault.toError();
      return chain;
    },
  };
  setTypeName(made, 'Sequence');
  grammars.set(made, grammar);
  tables.set(grammar, table);
  // The program builds from the shape just what `Value` says of it.
  return made as unknown as Sequence<V, Value<V, S>>;
}

/** The table and program that yield the groups of `inner` from an input that fits `within`. */
function scopeOf<V>(within: object, inner: Grammar): { table: Table<V>; program: Program } {
  const outer = grammars.get(within);
  // The option's type ties it to the same kinds.
  const table = outer && (tables.get(outer) as Table<V> | undefined);
  if (!outer || !table) throw misuse('within', 'a sequence', within);
  if (!contains(outer, inner)) {
    throw new TagchainError(
      'USAGE',
      'within: that sequence does not have this one as a part. Use this very sequence in its shape.',
    );
  }
  return { table, program: compile(outer, inner, outer.mayBeEmpty ? 0 : 1, Infinity) };
}
