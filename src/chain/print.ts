import { tagOf } from '../node.js';
import type { List } from './list.js';

const SHOWN = 20;

/** The first nodes of a list. */
export function print<V>(list: List<V>, showValue: (value: unknown) => string): string {
  const parts: string[] = [];
  for (let node = list.head; node && parts.length < SHOWN; node = node.next) {
    parts.push(`${tagOf(node)}: ${showValue(node.value)}`);
  }
  if (list.size > SHOWN) parts.push(`… ${list.size - SHOWN} more`);
  return `Chain(${list.size}) [${parts.join(' → ')}]`;
}
