import type { KindType } from '../../kind/rules.js';

/** What CSV must know of a type of kind. */
interface Traits {
  /** Its numbers follow the file's decimal sign. */
  readonly numeric?: true;
  /** It may give the number of a list's items. */
  readonly counts?: true;
  /** It refuses a word, so that a header cannot pass for a row of data. */
  readonly refusesWords?: true;
  /** Its cell reads back the same, whatever the other cells hold. */
  readonly stable?: true;
  /** As a list's item, its cell is never empty and never doubted, so the list's end is clear. */
  readonly safeItem?: true;
  /** It is offered several readings of a cell, so it may take one that was meant for another field. */
  readonly tries?: true;
}

export const TRAITS: Readonly<Record<KindType, Traits>> = {
  int: { numeric: true, counts: true, refusesWords: true, stable: true, safeItem: true },
  float: { numeric: true, counts: true, refusesWords: true, stable: true, safeItem: true },
  bigint: { numeric: true, refusesWords: true, stable: true, safeItem: true },
  boolean: { refusesWords: true, stable: true, safeItem: true },
  date: { refusesWords: true, stable: true },
  string: { stable: true },
  null: { stable: true },
  epoch: { numeric: true, refusesWords: true },
  oneOf: { numeric: true, counts: true, tries: true },
  adapter: { numeric: true, counts: true, tries: true },
  codec: { numeric: true, counts: true, tries: true },
  parser: { counts: true },
  bytes: {},
  optional: {},
  list: {},
  record: {},
  chain: {},
  entry: {},
};
