// Which tag a key stands for, under `tagKeys`.
import { dismissPromise } from '../../helpers/builtins.js';
import { show, showAll } from '../../helpers/show.js';
import { customIssue, Issue } from '../../kind/issue.js';
import type { Slot, Table } from '../../kind/table.js';
import { looseName } from '../names.js';
import { tagTexts, type Tags } from '../tags.js';

type Item = Readonly<Record<string, unknown>>;

/** The words of a name, each between two spaces. */
const wordsOf = (name: string): string =>
  ` ${name.replace(/(?<=\p{Ll})(?=\p{Lu})|[^\p{L}\p{N}]+/gu, ' ').toLowerCase()} `;

const isWordsOf = (part: string, key: string): boolean => wordsOf(key).includes(wordsOf(part));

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

  /** Whether the function's answer, which is no tag, was meant to be one. */
  function isMisspelt(key: string): boolean {
    if (typeof answer !== 'string') return typeof answer === 'number' || dismissPromise(answer);
    if (answer === key || answer === '') return false;
    // A function that changes the letter case, or strips a prefix, does so to the unknown keys too.
    const name = looseName(answer);
    if (name !== looseName(key) && !isWordsOf(answer, key)) return true;
    return !table.find(key) && table.tags.some((tag) => looseName(tag) === name);
  }

  return (key, item) => {
    const slot = texts.read(key, item);
    if (!(slot instanceof Issue) || slot.thrown) return slot;
    if (!isMisspelt(key)) return table.find(key);
    return customIssue(
      `tags gave ${show(answer)} for the key ${show(key)}. It must give one of the tags ${showAll(table.tags)}, or undefined for a key to ignore.`,
    );
  };
}
