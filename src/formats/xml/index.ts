/** @module tagchain/xml */
import { detached } from '../../helpers/text.js';
import { Chain, listOf, assertChain, type ReadonlyChain } from '../../chain/chain.js';
import { appendRecord } from '../../chain/feed.js';
import { Skip } from '../../chain/origin.js';
import { ParseError } from '../../errors.js';
import { Issue, orThrow } from '../../kind/issue.js';
import type { Kinds } from '../../kind/kind.js';
import { namedKinds, type Named } from '../../kind/named.js';
import { tableOf, toNode } from '../../kind/table.js';
import { unawaited } from '../../helpers/iteration.js';
import { show } from '../../helpers/show.js';
import { assertCount, assertOptions } from '../../helpers/usage.js';
import type { DateOrder } from '../dates.js';
import { tagsIn } from '../parse-error.js';
import { reporter, type ReadOptions } from '../options.js';
import type { Input } from '../text/decoder.js';
import { writeAll } from '../write.js';
import { documentText, MAX_BYTES } from './document.js';
import type { Element } from './elements.js';
import { DocumentReader, type OnValue } from './reader.js';
import { remembering } from './strings.js';
import { textReader } from './text.js';
import { parseTree } from './tree.js';
import { Types } from './types.js';
import { textOf, ElementReader } from './values.js';
import { writeDocument, writeElement } from './writer.js';

export type { Input };

/** How typed XML is read. */
export interface XmlOptions<V> extends ReadOptions {
  /** Maps further type names to tags. A name may leave out its prefix or assembly. */
  types?: Readonly<Record<string, keyof V>> | undefined;
  /** Whether the day or the month comes first in a date such as `03/04/2026`. */
  dateOrder?: DateOrder | undefined;
  /** The size of the largest document that is read: 256 MiB by default. A string counts as UTF-8. */
  maxBytes?: number | undefined;
}

/**
 * Reads the elements that declare a type, as a chain of `{ name, value }`. An unknown
 * type or a bad value throws a `ParseError`, or goes to `onError` and is skipped. XML that is not
 * well-formed, is nested more than 256 deep or is longer than `maxBytes` always throws.
 *
 * @example
 * parseXml({ int: kind.int }, '<Port Type="System.Int32">324</Port>');
 */
export function parseXml<V>(
  kinds: Kinds<V>,
  input: Input,
  options: XmlOptions<NoInfer<V>> = {},
): Chain<Named<V>> {
  assertOptions(options, ['types', 'dateOrder', 'maxBytes', 'encoding', 'onError']);
  const { maxBytes = MAX_BYTES } = options;
  assertCount('maxBytes', maxBytes, 1);
  const report = reporter(options);
  const types = new Types(tableOf(kinds), options.types ?? {});
  const readText = textReader(options.dateOrder);
  const tree = parseTree(documentText(input, options.encoding, maxBytes), maxBytes);

  const chain = new Chain(namedKinds(kinds));
  const table = tableOf(chain.kinds);
  // Values of one name share one string.
  const kept = remembering(detached);
  const found: OnValue<V> = (outcome, name, element) => {
    if (outcome instanceof Issue) {
      unawaited('onError', report(errorOf(outcome, kept(name), element)));
      return appendRecord(listOf(chain), new Skip(tagsIn(outcome)), element.line);
    }
    const named = { name: kept(name), value: outcome.value };
    appendRecord(listOf(chain), orThrow(toNode(table.slot(outcome.tag), named)), element.line);
  };
  new DocumentReader(tree, types, new ElementReader(tree, readText), found).read();
  return chain;
}

function errorOf(issue: Issue, name: string, element: Element): ParseError {
  const { line, children, valueChildren } = element;
  const own = children.length > 0 && valueChildren.length === 0 ? element.text : textOf(element);
  const text = detached(own instanceof Issue ? element.text : own);
  const message = issue.describe(`line ${line}, name ${show(name)}`);
  return new ParseError(message, { line, field: name, text }, issue.thrown);
}

/**
 * Writes a chain of `{ name, value }` as a document that `parseXml` reads back. Throws a
 * `KindError` for a value that would not round-trip.
 */
export function formatXml<N extends Record<keyof N, { name: string; value: unknown }>>(
  chain: ReadonlyChain<N>,
): string {
  assertChain('formatXml', chain);
  const table = tableOf(chain.kinds);
  return writeDocument(
    writeAll(chain, (node) => writeElement(table.slot(node.tag), node.value), '\n  '),
  );
}
