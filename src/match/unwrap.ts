import { KindError } from '../errors.js';
import { show } from '../helpers/show.js';

/**
 * The value of a node or entry that must have this tag. Throws a `KindError`, naming both tags, if
 * it has another, or if there is no node.
 *
 * @example
 * unwrap(Chain.of(73, 'Good luck!').head, 'int'); // 73
 */
export function unwrap<
  N extends { readonly tag: unknown; readonly value: unknown },
  const T extends N['tag'],
>(node: N | null | undefined, tag: T): Extract<N, { readonly tag: T }>['value'] {
  if (node && node.tag === tag) return node.value;
  const expected = `the tag ${show(tag)}`;
  const received = node ? `the tag ${show(node.tag)}` : 'no node';
  const details = { tag: String(tag), path: [], expected, received };
  throw new KindError(`expected ${expected}, got ${received}.`, details);
}
