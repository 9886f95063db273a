import { isPlain } from '../helpers/objects.js';
import { showAll } from '../helpers/show.js';
import { usageError } from '../helpers/usage.js';
import { attempt, Issue, mismatch } from '../kind/issue.js';
import type { Slot, Table } from '../kind/table.js';

/** The `tags` option. A function also gets the whole record, which is an `R`. */
export type Tags<V, R> =
  | Readonly<Record<string, keyof V | null>>
  | ((text: string, record: R) => string | null | undefined);

/** The two ways between the text that says what a record is and its tag. */
export interface TagTexts<R> {
  /** `null` for a record that is to be skipped. */
  read(text: string, record: R): Slot | null | Issue;
  write(slot: Slot): string;
}

/** With `loose`, a text may also be one that it makes the same of, if only one tag then fits. */
export function tagTexts<V, R>(
  table: Table<V>,
  tags: Tags<V, R> = {},
  loose = (text: string): string => text,
): TagTexts<R> {
  if (typeof tags !== 'function' && !isPlain(tags)) {
    throw usageError('tags', 'an object or a function', tags);
  }
  const named = typeof tags === 'function' ? [] : Object.entries(tags);
  const exact = new Map(named.map(([text, tag]) => [text, tag === null ? null : table.slot(tag)]));
  const texts = new Map([...exact].reverse().map(([text, slot]) => [slot, text]));
  for (const slot of table.slots) {
    if (!texts.has(slot) && !exact.has(slot.tag)) exact.set(slot.tag, slot);
  }

  // `undefined` where more than one fits.
  const near = new Map<string, Slot | null | undefined>();
  for (const [text, slot] of exact) {
    const key = loose(text);
    near.set(key, near.has(key) && near.get(key) !== slot ? undefined : slot);
  }

  // Made only when it is needed, as a reader may be set up for a single message.
  let listing: string | undefined;
  const expected = (): string =>
    (listing ??= `one of the record types ${showAll([...exact.keys()])}`);
  // A text from the input has no hash yet, and a few comparisons take less time than making one.
  const few = exact.size <= 6 ? Array.from(exact, ([text, slot]) => ({ text, slot })) : undefined;
  function exactly(name: string): Slot | null | undefined {
    if (!few) return exact.get(name);
    for (const { text, slot } of few) if (text === name) return slot;
    return undefined;
  }

  function find(name: unknown, text: string): Slot | null | Issue {
    if (name === null) return null;
    let slot = typeof name === 'string' ? exactly(name) : undefined;
    if (slot === undefined && typeof name === 'string') slot = near.get(loose(name));
    if (slot !== undefined) return slot;
    // Only a function can refuse a text that is in the list.
    return mismatch(exact.has(text) ? 'a record for which tags gives a tag' : expected(), text);
  }

  return {
    read: (text, record) =>
      typeof tags === 'function'
        ? attempt(expected(), text, () => find(tags(text, record), text))
        : find(text, text),
    write: (slot) => texts.get(slot) ?? slot.tag,
  };
}
