// Reads the entries of a stored line, which older kinds may have written.
import type { ParsedRecord } from '../chain/feed.js';
import { jsonReader } from '../formats/jsonl/reader.js';
import { itemReader } from '../formats/objects/reader.js';
import { dismissPromise } from '../helpers/builtins.js';
import { isEntry } from '../helpers/objects.js';
import { messageOf, show } from '../helpers/show.js';
import { tryJson } from '../helpers/text.js';
import { unknownFieldHint } from '../kind/fields.js';
import { customIssue, hintOf, Issue, reworded } from '../kind/issue.js';
import type { Json } from '../kind/json.js';
import type { Table } from '../kind/table.js';

/** One node of a stored packet, as JSON. */
export interface StoredEntry {
  tag: string;
  value: Json;
}

export type Upgrade = (entry: StoredEntry) => { tag: string; value: unknown };

const PASS_UPGRADE =
  'If the kinds have changed since it was stored, give the collector the option upgrade, which rewrites each stored entry before it is read.';
const FIX_UPGRADE = 'Have upgrade return an entry that fits the kinds.';

/** Reads the text of a stored line, through the user's `upgrade` if there is one. */
export function storedReader<V>(
  table: Table<V>,
  upgrade: Upgrade | undefined,
): (text: string) => ParsedRecord<V> | Issue | null {
  if (!upgrade) {
    const readJson = jsonReader(table, {});
    return (text) => {
      const found = readJson(text);
      if (!(found instanceof Issue)) return found;
      const entries = entriesIn(text);
      return entries instanceof Issue ? entries : withHint(found, PASS_UPGRADE);
    };
  }
  const readEntries = itemReader(table, {}, 'JSON');
  return (text) => {
    const stored = entriesIn(text);
    const entries = stored instanceof Issue ? stored : upgradeAll(stored, upgrade);
    if (entries instanceof Issue) return entries;
    const found = readEntries(entries);
    return found instanceof Issue ? withHint(found, FIX_UPGRADE) : found;
  };
}

const isStoredEntry = (entry: unknown): boolean => isEntry(entry) && typeof entry.tag === 'string';

/** The entries of a line, or the issue of one that is damaged, which no `upgrade` could fix. */
function entriesIn(text: string): StoredEntry[] | Issue {
  const json = tryJson(text);
  const entries: unknown[] = Array.isArray(json) ? json : [json];
  // Their values come from `JSON.parse`.
  if (entries.every(isStoredEntry)) return entries as StoredEntry[];
  const expected = json === undefined ? 'one JSON value' : 'an array of { tag, value }';
  return customIssue(`the row is damaged: expected ${expected}, got ${show(text)}.`);
}

function upgradeAll(stored: readonly StoredEntry[], upgrade: Upgrade): unknown[] | Issue {
  const entries: unknown[] = [];
  for (const one of stored) {
    const { tag } = one;
    const entry = upgradeOne(one, upgrade);
    if (entry instanceof Issue) return entry.under(tag).inEntry(entries.length);
    entries.push(entry);
  }
  return entries;
}

function upgradeOne(stored: StoredEntry, upgrade: Upgrade): object | Issue {
  try {
    const entry = upgrade(stored);
    if (dismissPromise(entry)) {
      return customIssue('upgrade returned a promise. It cannot be async.');
    }
    if (isStoredEntry(entry)) return entry;
    return customIssue(
      `upgrade must return { tag, value }, got ${show(entry)}. Return an entry that needs no change as it is.`,
    );
  } catch (cause) {
    return customIssue(`upgrade threw: ${messageOf(cause)}`).causedBy(cause);
  }
}

/** Adds a hint to an issue. A record's own hint, to drop an unknown field, would lose a stored value. */
function withHint(issue: Issue, hint: string): Issue {
  const isLossy = [unknownFieldHint('refuse'), unknownFieldHint(undefined)].includes(hintOf(issue));
  // A schema's message may end without a full stop.
  const own = isLossy ? '' : hintOf(issue).replace(/[^.?!]$/, '$&.');
  const { detail } = issue;
  const both = `${own} ${hint}`.trim();
  return reworded(
    issue,
    detail.type === 'mismatch' ? { ...detail, hint: both } : { ...detail, message: both },
  );
}
