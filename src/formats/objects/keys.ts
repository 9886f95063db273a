// Which tag a key stands for, under `tagKeys`.
import { dismissPromise } from '../../helpers/builtins.js';
import { show, showAll } from '../../helpers/show.js';
import { customIssue, Issue } from '../../kind/issue.js';
import type { Slot, Table } from '../../kind/table.js';
import { tagTexts, type Tags } from '../tags.js';

type Item = Readonly<Record<string, unknown>>;

/** Gives a key's slot: `null` if `tags` skips the key, and `undefined` for an unknown key. */
export function keySlots<V>(
  table: Table<V>,
  tags: Tags<V, Item> | undefined,
): (key: string, item: Item) => Slot | Issue | null | undefined {
  let answer: unknown;
  const texts = tagTexts<V, Item>(
    table,
    typeof tags === 'function' ? (key, item) => (answer = tags(key, item)) : tags,
  );
  return (key, item) => {
    const slot = texts.read(key, item);
    if (!(slot instanceof Issue) || slot.thrown) return slot;
    // A tag such as `100` is the text '100'.
    const isTagAsNumber = typeof answer === 'number' && table.find(String(answer));
    if (!isTagAsNumber && !dismissPromise(answer)) return table.find(key);
    return customIssue(
      `tags gave ${show(answer)} for the key ${show(key)}. It must give one of the tags ${showAll(table.tags)}, or undefined for a key to ignore.`,
    );
  };
}
