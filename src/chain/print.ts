import { tagOf } from '../node.js';
import type { List } from './list.js';

const SHOWN = 20;

/** A list's size and its first nodes, on one line. */
export function print<V>(list: List<V>, showValue: (value: unknown) => string): string {
  const parts: string[] = [];
  for (let node = list.head; node && parts.length < SHOWN; node = node.next) {
    parts.push(`${tagOf(node)}: ${showValue(node.value)}`);
  }
  if (list.size > SHOWN) parts.push(`… ${list.size - SHOWN} more`);
  return `Chain(${list.size}) [${parts.join(' → ')}]`;
}
