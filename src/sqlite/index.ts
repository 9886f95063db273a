export { DurableCollector } from './collector.js';
export type { Delivery } from './answers.js';
