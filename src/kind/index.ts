import { custom, instanceOf, oneOf, pattern, schema } from './adapters.js';
import { list } from './list.js';
import { optional } from './optional.js';
import { record } from './record.js';
import { scalars } from './scalars.js';

const makers = { oneOf, optional, list, record, pattern, schema, instanceOf, custom } as const;

/**
 * The kinds: scalars, composites of other kinds, and adapters for checks of your own.
 *
 * @example
 * const kinds = { count: kind.int, reading: kind.record({ celsius: kind.float }) };
 */
export const kind: typeof scalars & typeof makers = { ...scalars, ...makers };
