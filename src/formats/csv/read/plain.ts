// Most rows have one cell for each field, and no quotes but around a simple text. They are read where
// they stand, with no array of cells and no string for a number. Whatever is unusual, or wrong, is
// left to the general reader, and so is all that depends on the file's notation: this one neither
// asks nor teaches it.
import { detached } from '../../../helpers/text.js';
import { blankRecord } from '../../../kind/fields.js';
import { Issue } from '../../../kind/issue.js';
import { hasAdapter, missingIn, required, type Rules } from '../../../kind/rules.js';
import type { Layout } from '../layout.js';
import { endOfCell, trimmed } from '../split.js';
import { shortNumber } from './decimals.js';

/** A field, and the index of its cell. */
interface Placed {
  readonly name: string | undefined;
  readonly rules: Rules;
  readonly at: number;
}

interface Cell {
  readonly name: string;
  readonly type: Rules['type'];
  readonly parse: Rules['parse'];
}

/** Whether a row has nothing that is guarded, and no quote that would be ordinary text. */
export const isPlainRow = (text: string, quotes: boolean): boolean =>
  !text.includes("'") && (quotes || !text.includes('"'));

/** The text of a cell; `undefined` if it starts with a quote, and is more than a text between two. */
function cellAt(row: string, start: number, end: number): string | undefined {
  const cell = trimmed(row, start, end);
  if (!cell.startsWith('"')) return cell;
  return cell.length > 2 && cell.indexOf('"', 1) === cell.length - 1
    ? cell.slice(1, -1)
    : undefined;
}

/** The cell at `index` of a plain row, if it has one. */
export function plainCell(text: string, delimiter: string, index: number): string | undefined {
  let start = 0;
  for (let skipped = 0; skipped < index; skipped++) start = endOfCell(text, delimiter, start) + 1;
  return start > text.length ? undefined : cellAt(text, start, endOfCell(text, delimiter, start));
}

/** Reads the records of one tag from plain rows. */
export class PlainReader {
  private constructor(
    private readonly blank: Record<string, unknown>,
    /** For each cell of the row, its field if it has one. */
    private readonly cells: readonly (Cell | undefined)[],
  ) {}

  /** The reader for rows of `width` cells. There is none where a second try would run the user's code again. */
  static for(
    { slot, rest }: Layout,
    fields: readonly Placed[],
    width: number,
  ): PlainReader | undefined {
    if (slot.rules.type !== 'record' || rest || hasAdapter(slot.rules)) return undefined;
    if (fields.some(({ rules }) => missingIn(rules))) return undefined;
    const placed = new Map(fields.map((field) => [field.at, field]));
    const cells = Array.from({ length: width }, (_, index): Cell | undefined => {
      const field = placed.get(index);
      return (
        field && {
          name: field.name ?? '',
          type: required(field.rules).type,
          parse: field.rules.parse,
        }
      );
    });
    return new PlainReader(blankRecord(slot.rules.fields), cells);
  }

  /** The row's record; `undefined` if it needs a closer look. `point` says that a point is decimal. */
  read(text: string, delimiter: string, point: boolean): object | undefined {
    const record = { ...this.blank };
    const hasQuote = text.includes('"');
    let start = 0;
    for (const cell of this.cells) {
      if (start > text.length) return undefined;
      const end = endOfCell(text, delimiter, start);
      if (cell !== undefined) {
        const { type } = cell;
        const isNumber = type === 'float' || type === 'int';
        let value: unknown = isNumber
          ? shortNumber(text, point && type === 'float', start, end)
          : undefined;
        if (value === undefined) {
          const slice = cellAt(text, start, end);
          if (slice === undefined) return undefined;
          const written = isNumber || type === 'date' ? slice : detached(slice);
          const sure = type === 'string' || type === 'date' || (point && type === 'float');
          if (!sure && written.includes('.')) return undefined;
          value = type === 'string' && written !== '' ? written : cell.parse(written);
          if (typeof value === 'object' && value instanceof Issue) return undefined;
        }
        record[cell.name] = value;
      } else if (hasQuote && cellAt(text, start, end) === undefined) return undefined;
      start = end + 1;
    }
    return start > text.length ? record : undefined;
  }
}
