/** @module tagchain */
export { Chain, type ReadonlyChain } from './chain/chain.js';
export type { Cursor } from './chain/cursor.js';
export { kind } from './chain/kinds.js';
export { Collector, type BatchOptions, type CollectorOptions } from './collector/collector.js';
export { Dictionary, type Key } from './dictionary/dictionary.js';
export {
  ChangedError,
  KindError,
  ParseError,
  SequenceError,
  TagchainError,
  type ErrorCode,
} from './errors.js';
export { kindsOf, type Conversions } from './kind/adapter/index.js';
export type { Json } from './kind/json.js';
export type { Infer, InferKind, Kind, Kinds } from './kind/kind.js';
export type { Named } from './kind/named.js';
export type { OptionalOptions } from './kind/optional.js';
export type { RecordOptions } from './kind/record.js';
export type { FieldOptions } from './kind/tagging.js';
export type { FoldHandlers, Handlers, UpdateHandlers } from './match/handlers.js';
export { matcher, type Matcher } from './match/matcher.js';
export { unwrap } from './match/unwrap.js';
export type { Entry, Node, NodeOf } from './node.js';
export { rewrite } from './rewrite/array.js';
export type { ArrayRules } from './rewrite/array-types.js';
export type { RewriteRules } from './rewrite/chain-types.js';
export type { RewriteOptions } from './rewrite/types.js';
export {
  sequence,
  type InferSequence,
  type Sequence,
  type SequenceEachOptions,
  type SequenceParseOptions,
  type SequenceStreamOptions,
} from './sequence/sequence.js';
export type { Part, Parts, Shape } from './sequence/types.js';
