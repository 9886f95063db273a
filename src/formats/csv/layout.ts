import { isPlain } from '../../helpers/objects.js';
import { show } from '../../helpers/show.js';
import { assertChoice, assertOptions, usageError } from '../../helpers/usage.js';
import type { Issue } from '../../kind/issue.js';
import { fieldsIn, required, type Rules } from '../../kind/rules.js';
import type { Slot, Table } from '../../kind/table.js';
import type { FullCsvOptions, LayoutOptions } from './options.js';
import { TRAITS } from './traits.js';

/** A part of a value that has cells of its own. */
export interface Column {
  /** The record's field; `undefined` if the column is the whole value. */
  readonly name: string | undefined;
  /** The kind of one cell. */
  readonly rules: Rules;
  /** Whether this is the list whose items take a cell each. */
  readonly spread: boolean;
  /** Whether a row may end before it. */
  readonly optional: boolean;
}

/** How the values of one tag lie in a row. */
export interface Layout {
  readonly slot: Slot;
  /** By position. Only the first list spreads; what nests deeper is JSON in one cell. */
  readonly columns: readonly Column[];
  /** Under a header, where every field has one cell. */
  readonly named: readonly Column[];
  /** The index of the column that spreads, or -1. */
  readonly listAt: number;
  /** The index of the column that says how many items the list has, or -1. */
  readonly lengthAt: number;
  readonly keepTag: boolean;
  readonly keepEmpty: boolean;
  readonly rest: boolean;
}

/** Notes the column in which an issue lies. */
export function inColumn(issue: Issue, column: Column | undefined): Issue {
  return column?.name === undefined ? issue : issue.at(column.name);
}

/** The layout of each slot. Throws for a `layouts` option that does not fit its kinds. */
export function layoutsOf<V>(
  table: Table<V>,
  { layouts = {}, header }: FullCsvOptions<V>,
): Layout[] {
  if (!isPlain(layouts)) {
    throw usageError('layouts', 'an object with a layout for some tags', layouts);
  }
  const given = new Map(Object.entries<LayoutOptions | undefined>(layouts));
  for (const tag of given.keys()) table.slot(tag);
  return table.slots.map((slot) => layoutOf(slot, given.get(slot.tag) ?? {}, header === true));
}

function layoutOf(slot: Slot, options: LayoutOptions, headed: boolean): Layout {
  assertOptions(options, ['keepTag', 'length', 'rest', 'keepEmpty']);
  const { keepTag = false, keepEmpty = false, rest = false, length } = options;
  for (const [name, flag] of Object.entries({ keepTag, keepEmpty, rest })) {
    assertChoice(name, flag, [true, false]);
  }

  const parts = fieldsIn(slot.rules) ?? [{ name: undefined, rules: slot.rules }];
  const named = parts.map(({ name, rules }) => {
    return {
      name,
      rules,
      spread: false,
      optional: rules.absent !== undefined || rules.type === 'null',
    };
  });
  const listAt = parts.findIndex(({ rules }) => rules.type === 'list');
  const columns = named.map((column, at) =>
    at === listAt && column.rules.type === 'list'
      ? { ...column, rules: column.rules.inner, spread: true, optional: true }
      : column,
  );

  const refuse = (expected: string, got: unknown, hint?: string): never => {
    throw usageError(`the layout of ${show(slot.tag)}`, expected, got, hint);
  };
  if ((length !== undefined || keepEmpty) && (listAt < 0 || headed)) {
    refuse('length and keepEmpty only for a list that takes a cell for each item', options);
  }
  const lengthAt = columns.findIndex(({ name }) => name !== undefined && name === length);
  const count = lengthAt < listAt ? columns[lengthAt] : undefined;
  if (length !== undefined && !(count && TRAITS[required(count.rules).type].counts)) {
    refuse('as length the name of a number field before the list', length);
  }
  if (rest && !headed && listAt >= 0 && (length === undefined || listAt === columns.length - 1)) {
    refuse(
      'rest only for a last field that starts at a known cell',
      options,
      'A list before it needs length.',
    );
  }
  return { slot, columns, named, listAt, lengthAt, keepTag, keepEmpty, rest };
}
