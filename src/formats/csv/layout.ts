import type { Fault } from '../../kind/fault.js';
import type { Rules } from '../../kind/kind.js';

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

/** Notes the column in which a fault lies. */
export function inColumn(fault: Fault, column: Column | undefined): Fault {
  return column?.name === undefined ? fault : fault.at(column.name);
}

/** How a kind lies in a row. Only the first list spreads; what nests deeper is JSON in one cell. */
export function columnsOf(kind: Rules): Column[] {
  const parts = kind.fields ?? [{ name: undefined, rules: kind }];
  const list = parts.find(({ rules }) => rules.sort === 'list');
  return parts.map((part) => {
    const { name, rules } = part;
    if (part === list && rules.inner) {
      return { name, rules: rules.inner, spread: true, optional: true };
    }
    return {
      name,
      rules,
      spread: false,
      optional: rules.sort === 'optional' || rules.sort === 'null',
    };
  });
}
