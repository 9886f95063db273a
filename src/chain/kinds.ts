import { codec, custom, instanceOf, oneOf, pattern, schema } from '../kind/adapter/index.js';
import { withDefault } from '../kind/default.js';
import { epoch } from '../kind/encoded.js';
import { list } from '../kind/list.js';
import { optional } from '../kind/optional.js';
import { record } from '../kind/record.js';
import { scalars } from '../kind/scalars.js';
import { chain, entry } from './nested.js';

const makers = { oneOf, optional, list, record, pattern, schema, instanceOf, custom } as const;

// Not enumerable: a program may spread `kind` into an object of kinds, and replace the makers above.
const unlisted = {
  epoch: { value: epoch },
  codec: { value: codec },
  withDefault: { value: withDefault },
  chain: { value: chain },
  entry: { value: entry },
};

/**
 * The kinds: scalars, composites of other kinds, and adapters for checks of your own.
 *
 * @example
 * const kinds = { count: kind.int, reading: kind.record({ celsius: kind.float }) };
 */
export const kind = Object.defineProperties({ ...scalars, ...makers }, unlisted) as typeof scalars &
  typeof makers & {
    readonly epoch: typeof epoch;
    readonly codec: typeof codec;
    readonly withDefault: typeof withDefault;
    readonly chain: typeof chain;
    readonly entry: typeof entry;
  };
