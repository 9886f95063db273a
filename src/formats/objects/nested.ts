// Reads the items inside a value of `kind.chain` or `kind.entry`.
import { Chain, listOf } from '../../chain/chain.js';
import type { ParsedRecord } from '../../chain/feed.js';
import { showAll } from '../../helpers/show.js';
import { enter, leave, overflowIssue } from '../../kind/depth.js';
import { twinOf } from '../../kind/digits.js';
import type { Read } from '../../kind/fields.js';
import { customIssue, Issue, mismatch } from '../../kind/issue.js';
import { NO_PRIOR } from '../../kind/prior-output.js';
import type { NestedShape, RulesOf } from '../../kind/rules.js';
import { innerTable, Table } from '../../kind/table.js';
import type { Node } from '../../node.js';
import { tagsIn } from '../parse-error.js';

type Values = Record<string, unknown>;
type ReadItem = (item: unknown, digits: unknown) => ParsedRecord<Values> | Issue | null;

/** `readerOf` makes the reader of one item. It is called only when a value comes. */
export function nestedReader(
  rules: RulesOf<NestedShape>,
  readerOf: (table: Table<Values>) => ReadItem,
): Read {
  let readItem: ReadItem | undefined;

  function readEntry(item: unknown): unknown {
    const refusal = enter(rules, item);
    if (refusal) return refusal;
    try {
      readItem ??= readerOf(innerTable(rules));
      const node = onlyNode(readItem(item, twinOf(item)));
      return node instanceof Issue ? node : { tag: node.tag, value: node.value };
    } catch (error) {
      return overflowIssue(error);
    } finally {
      leave();
    }
  }

  function readChain(items: unknown): unknown {
    if (!Array.isArray(items)) {
      return items instanceof Chain
        ? rules.check(items.clone(), NO_PRIOR)
        : mismatch('an array', items);
    }
    const refusal = enter(rules, items);
    if (refusal) return refusal;
    try {
      const table = innerTable(rules);
      readItem ??= readerOf(table);
      const chain = new Chain(table.kinds);
      const digits = twinOf(items);
      for (let at = 0; at < items.length; at++) {
        const node = onlyNode(readItem(items[at], digits?.[at]));
        if (node instanceof Issue) return node.at(at);
        listOf(chain).append(node);
      }
      return chain;
    } catch (error) {
      return overflowIssue(error);
    } finally {
      leave();
    }
  }

  return rules.type === 'chain' ? readChain : readEntry;
}

function onlyNode(found: ParsedRecord<Values> | Issue | null): Node<Values> | Issue {
  if (found instanceof Issue) {
    // A sequence must hear only of the outermost tag.
    found.tags = undefined;
    return found;
  }
  if (found && !Array.isArray(found)) return found;
  const tags = showAll(tagsIn(found));
  return customIssue(`an entry needs exactly one key that is a tag, and this has ${tags}.`);
}
