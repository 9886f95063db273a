// The kinds whose check is the user's. Code outside this folder imports only from here.
export type { Conversions } from './conversions.js';
export { custom, instanceOf, oneOf, pattern } from './guards.js';
export { respelling } from './probes/decoded.js';
export { codec, schema } from './schema.js';
export { kindsOf } from './union.js';
