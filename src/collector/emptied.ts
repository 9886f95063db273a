// A put moves the nodes out of its chain. A second collector would get nothing, and report success.
import { listOf, type Chain } from '../chain/chain.js';
import { TagchainError } from '../errors.js';

/** For each list that a put has emptied: whose put that was, and the list's version after it. */
const marks = new WeakMap<object, { readonly by: symbol; readonly version: number }>();

/** Notes that a collector has just taken the nodes of a chain. */
export function markEmptied<W>(chain: Chain<W>, by: symbol): void {
  const list = listOf(chain);
  marks.set(list, { by, version: list.version });
}

/** Throws for a chain that another collector has emptied, if nothing has been added to it since. */
export function assertNotEmptied<W>(method: string, chain: Chain<W>, collector: symbol): void {
  const list = listOf(chain);
  const mark = list.size === 0 ? marks.get(list) : undefined;
  // A node that was added and removed again has changed the version.
  if (mark?.version !== list.version || mark.by === collector) return;
  throw new TagchainError(
    'USAGE',
    `${method}: another collector has emptied this chain, so there is nothing to put. To put it in both, give the first one chain.clone().`,
  );
}
