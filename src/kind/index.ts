import { custom, instanceOf, oneOf, pattern } from './adapters.js';
import { withDefault } from './default.js';
import { epoch } from './encoded.js';
import { list } from './list.js';
import { optional } from './optional.js';
import { record } from './record.js';
import { scalars } from './scalars.js';
import { codec, schema } from './schema.js';

const makers = { oneOf, optional, list, record, pattern, schema, instanceOf, custom } as const;

// Not enumerable: a program may spread `kind` into an object of kinds, and replace the makers above.
const unlisted = {
  epoch: { value: epoch },
  codec: { value: codec },
  withDefault: { value: withDefault },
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
  };
