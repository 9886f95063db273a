import { Chain, listOf, needChain, type ReadonlyChain } from '../../chain/chain.js';
import { ParseError } from '../../errors.js';
import { Fault } from '../../kind/fault.js';
import type { Kinds } from '../../kind/kind.js';
import { namedKinds, type Named } from '../../kind/named.js';
import { tableOf } from '../../kind/table.js';
import { createNode, tagOf } from '../../node.js';
import { show } from '../../helpers/show.js';
import { needOptions } from '../../helpers/usage.js';
import type { DateOrder } from '../dates.js';
import { reporter, type ReadOptions } from '../options.js';
import type { Input } from '../text/decoder.js';
import { writeAll } from '../write.js';
import { documentText } from './document.js';
import { DocumentReader } from './reader.js';
import { textReader } from './text.js';
import { parseTree } from './tree.js';
import { Types } from './types.js';
import { textOf, ValueReader } from './values.js';
import { writeDocument, writeElement } from './writer.js';

/** How typed XML is read. */
export interface XmlOptions<V> extends ReadOptions {
  /** Maps further type names to tags. A name may leave out its prefix or assembly. */
  types?: Readonly<Record<string, keyof V>> | undefined;
  /** Whether the day or the month comes first in a date such as `03/04/2026`. */
  dateOrder?: DateOrder | undefined;
}

/**
 * Reads the elements that declare a type, as a chain of `{ name, value }`. An unknown
 * type or a bad value throws a `ParseError`, or goes to `onError` and is skipped. XML that is not
 * well-formed, or is nested more than 256 deep, always throws.
 *
 * @example
 * parseXml({ int: kind.int }, '<Port Type="System.Int32">324</Port>');
 */
export function parseXml<V>(
  kinds: Kinds<V>,
  input: Input,
  options: XmlOptions<NoInfer<V>> = {},
): Chain<Named<V>> {
  needOptions(options, ['types', 'dateOrder', 'encoding', 'onError']);
  const report = reporter(options);
  const types = new Types(tableOf(kinds), options.types ?? {});
  const readText = textReader(options.dateOrder);
  const tree = parseTree(documentText(input, options.encoding));
  const found = new DocumentReader(tree, types, new ValueReader(tree, readText)).read();

  const chain = new Chain(namedKinds(kinds));
  for (const { name, element, outcome } of found) {
    const { line } = element;
    if (outcome instanceof Fault) {
      const text = textOf(element);
      const details = { line, field: name, text: text instanceof Fault ? element.text : text };
      report(
        new ParseError(outcome.describe(`line ${line}, name ${show(name)}`), details, outcome),
      );
    } else {
      listOf(chain).appendRead(createNode(tagOf(outcome), { name, value: outcome.value }), line);
    }
  }
  return chain;
}

/**
 * Writes a chain of `{ name, value }` as a document that `parseXml` reads back. Throws a
 * `KindError` for a value that would not come back the same.
 */
export function formatXml<N extends Record<keyof N, { name: string; value: unknown }>>(
  chain: ReadonlyChain<N>,
): string {
  needChain('formatXml', chain);
  const table = tableOf(chain.kinds);
  return writeDocument(
    writeAll(chain, (node) => writeElement(table.slot(node.tag), node.value), '\n  '),
  );
}
