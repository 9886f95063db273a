import { isObject } from '../helpers/objects.js';
import { depthChecker } from '../kind/depth.js';
import { equal, type Pairs } from '../kind/equal.js';
import { layersOf } from '../kind/rules.js';
import type { Table } from '../kind/table.js';
import type { Node } from '../node.js';

/** Compares the values of some nodes with others. A part that they share is walked once. */
export class Comparison<V> {
  #depthIssue: ReturnType<typeof depthChecker> | undefined;
  #equalPairs: Pairs | undefined;

  constructor(private readonly table: Table<V>) {}

  /** Whether a node's value has the same content as another value. Throws if it nests too deep. */
  holds(node: Node<V>, other: unknown): boolean {
    if (!isObject(node.value)) return Object.is(node.value, other);
    const { tag, rules } = this.table.slot(node.tag);
    if (layersOf(rules) === 0) return equal(node.value, other);
    const issue = (this.#depthIssue ??= depthChecker())(rules, node.value);
    if (issue) throw issue.under(tag).toError();
    const isEqual = equal(node.value, other, {}, (this.#equalPairs ??= new Map()));
    if (!isEqual) this.#equalPairs = undefined;
    return isEqual;
  }
}
