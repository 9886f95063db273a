/** @module tagchain/sqlite */
export type { Delivery } from './answers.js';
export { DurableCollector, type AsidePacket } from './collector.js';
export type { Connection } from './connection.js';
export type {
  CloseOptions,
  DeliveryOptions,
  DurableCollectorOptions,
  PutOptions,
  StoreOptions,
} from './options.js';
export type { Backlog } from './packets.js';
export type { StoredEntry } from './upgrade.js';
