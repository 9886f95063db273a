// A put and `appendChain` move the nodes out of a chain. A later put would get nothing, and report success.
import { APPEND_CHAIN, type List, type Emptier } from '../chain/list.js';
import { TagchainError } from '../errors.js';

/** Throws for a list that another open collector has emptied, or that `appendChain` has after a reader. */
export function assertNotEmptied<W>(method: string, list: List<W>, collector: Emptier): void {
  if (list.size > 0 || list.emptied?.version !== list.version) return;
  const { by } = list.emptied;
  if (by === collector || by.closed) return;
  const [who, first] =
    by === APPEND_CHAIN ? ['appendChain', 'appendChain'] : ['another collector', 'the first one'];
  throw new TagchainError(
    'USAGE',
    `${method}: ${who} has emptied this chain, so there is nothing to put. To have it in both, give ${first} chain.clone().`,
  );
}
