import { tagOf } from '../node.js';
import type { List } from './list.js';

const SHOWN = 20;

/** The first nodes of a list, on one line if they fit. */
export function print<V>(list: List<V>, showValue: (value: unknown) => string): string {
  const parts: string[] = [];
  for (let node = list.head; node && parts.length < SHOWN; node = node.next) {
    parts.push(`${tagOf(node)}: ${showValue(node.value)}`);
  }
  if (list.size > SHOWN) parts.push(`… ${list.size - SHOWN} more`);
  const line = parts.join(' → ');
  const body = line.length > 72 ? `\n${parts.join(' →\n')}`.replaceAll('\n', '\n  ') + '\n' : line;
  return `Chain(${list.size}) [${body}]`;
}
