import type { ParsedRecord } from '../../chain/feed.js';
import { Issue } from '../../kind/issue.js';
import type { Node } from '../../node.js';
import { tagsIn } from '../parse-error.js';

/** Gathers the parts of one record. From its first issue on it keeps only tags, which a sequence needs. */
export class PacketBuilder<V> {
  /** How many parts were added, including those that were skipped. */
  parts = 0;
  #nodes: Node<V>[] = [];
  #issue: Issue | undefined;
  #tags: string[] | undefined;

  get isBad(): boolean {
    return this.#issue !== undefined;
  }

  add(part: ParsedRecord<V> | Issue | null): void {
    this.parts++;
    if (part instanceof Issue && !this.#issue) {
      this.#issue = part;
      this.#tags = [...tagsIn(this.#nodes)];
      this.#nodes = [];
    }
    if (this.#tags) for (const tag of tagsIn(part)) this.#tags.push(tag);
    else if (Array.isArray(part)) for (const node of part) this.#nodes.push(node);
    else if (part && !(part instanceof Issue)) this.#nodes.push(part);
  }

  /** All the nodes, or the first issue; `null` if every part was skipped. */
  outcome(): Node<V>[] | Issue | null {
    if (this.#issue) return this.#issue.costing(this.#tags ?? []);
    return this.#nodes.length > 0 ? this.#nodes : null;
  }
}
