import { tagOf } from '../node.js';
import type { List } from './list.js';

const SHOWN = 20;

/** How many nodes of inner chains are shown in all. A chain may hold itself. */
const SHOWN_INSIDE = 200;

/** How many more of those may be shown, while a chain is being printed. */
let allowance: number | undefined;

/** A list's size and its first nodes, on one line. */
export function print<V>(list: List<V>, showValue: (value: unknown) => string): string {
  const isInner = allowance !== undefined;
  allowance ??= SHOWN_INSIDE;
  const parts: string[] = [];
  try {
    for (let node = list.head; node && parts.length < SHOWN; node = node.next) {
      if (isInner && allowance-- <= 0) break;
      parts.push(`${tagOf(node)}: ${showValue(node.value)}`);
    }
  } finally {
    if (!isInner) allowance = undefined;
  }
  if (list.size > parts.length) parts.push(`… ${list.size - parts.length} more`);
  return `Chain(${list.size}) [${parts.join(' → ')}]`;
}
