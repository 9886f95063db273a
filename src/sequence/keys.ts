import type { Draft, GroupKey } from './draft.js';

/** The open groups of `by`: by their keys, and in the order in which they last had a node. O(1). */
export class OpenGroups {
  readonly #byKey = new Map<GroupKey | undefined, Draft>();
  /** The group that has been idle longest. */
  oldest: Draft | undefined = undefined;
  #newest: Draft | undefined = undefined;

  get size(): number {
    return this.#byKey.size;
  }

  /** The draft of a key, or else one that `make` gives. Either way, it is now the newest. */
  touch(key: GroupKey, make: () => Draft): Draft {
    let draft = this.#byKey.get(key);
    if (draft) this.#unlink(draft);
    else {
      this.#byKey.set(key, (draft = make()));
      draft.key = key;
    }
    draft.older = this.#newest;
    if (this.#newest) this.#newest.newer = draft;
    else this.oldest = draft;
    return (this.#newest = draft);
  }

  remove(draft: Draft): void {
    this.#byKey.delete(draft.key);
    this.#unlink(draft);
  }

  /** In the order in which the groups began. O(n log n). */
  all(): Draft[] {
    return [...this.#byKey.values()].sort((a, b) => a.began - b.began);
  }

  #unlink(draft: Draft): void {
    const { older, newer } = draft;
    if (older) older.newer = newer;
    else this.oldest = newer;
    if (newer) newer.older = older;
    else this.#newest = older;
    draft.older = draft.newer = undefined;
  }
}
