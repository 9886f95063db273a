export { Chain, type ReadonlyChain } from './chain/chain.js';
export type { Cursor } from './chain/cursor.js';
export { ChangedError, KindError, ParseError, TagchainError } from './errors.js';
export { kind } from './kind/index.js';
export type { Infer, Json, Kind, Kinds } from './kind/kind.js';
export type { FoldHandlers, Handlers } from './match/handlers.js';
export { matcher } from './match/matcher.js';
export { unwrap } from './match/unwrap.js';
export type { Entry, Node, NodeOf } from './node.js';
