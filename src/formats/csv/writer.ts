import { AS_READ_BACK, equal } from '../../kind/equal.js';
import { Fault } from '../../kind/fault.js';
import type { Rules } from '../../kind/kind.js';
import type { Table } from '../../kind/table.js';
import { tagOf, type Node } from '../../node.js';
import { isObject } from '../../helpers/objects.js';
import { show } from '../../helpers/show.js';
import { Problem } from '../problem.js';
import { LONE_SURROGATE } from '../text/decoder.js';
import { utf8Length } from '../text/lines.js';
import { isNumeric } from './cells.js';
import { DELIMITERS } from './delimiter.js';
import { guard } from './formulas.js';
import { columnsOf, inColumn, type Column } from './layout.js';
import { MAX_ROW_BYTES, type CsvOptions } from './options.js';
import { RowReader } from './reader.js';
import { splitter, type Splitter } from './split.js';

const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;

/** Writes nodes as rows, and reads each row back to be sure that it gives the same node. */
export class RowWriter<V> {
  readonly #delimiter: string;
  readonly #reader: RowReader<V>;
  readonly #split: Splitter;
  readonly #columns: Column[][];

  constructor(
    private readonly table: Table<V>,
    private readonly options: CsvOptions<V>,
  ) {
    this.#delimiter = options.delimiter ?? ',';
    this.#reader = new RowReader(table, options);
    this.#split = splitter(this.#delimiter);
    this.#columns = table.slots.map(({ rules }) => columnsOf(rules));
  }

  /** The row, without a line break; or why it cannot be written. */
  write(node: Node<V>): string | Fault {
    const slot = this.table.slot(node.tag);
    const cells = this.#cells(this.#columns[slot.index] ?? [], node.value);
    if (cells instanceof Fault) return cells;
    const { tagColumn = 0, maxRowBytes = MAX_ROW_BYTES } = this.options;
    while (cells.length < tagColumn) cells.push('');
    const tagCell = this.#reader.tags.write(slot);
    if (this.#reader.tags.read(tagCell) !== slot) {
      return new Problem(
        'the tags option leaves no cell for this tag. To write, give it as an object.',
      );
    }
    cells.splice(tagColumn, 0, this.#quote(this.#guard(tagCell)));

    const delimiter = this.#delimiter;
    const text = cells.join(delimiter);
    if (text.length * 3 > maxRowBytes && utf8Length(text) > maxRowBytes) {
      return new Problem(
        `the row is longer than ${maxRowBytes} bytes. To write and read it, raise maxRowBytes.`,
      );
    }
    const back = this.#reader.read({
      ...this.#split(text),
      text,
      line: 1,
      delimiter,
      problem: undefined,
    });
    if (back && !(back instanceof Fault) && tagOf(back) === slot.tag) {
      if (equal(node.value, back.value, AS_READ_BACK)) return text;
    }
    // A record with a field too many has a clearer fault of its own.
    const json = slot.rules.sort === 'record' && slot.rules.encode(node.value);
    if (json instanceof Fault) return json;
    const outcome =
      back instanceof Fault ? `fail: ${back.reason()}` : `read as ${show(back?.value)}.`;
    return new Fault(
      'a value that comes back the same',
      node.value,
      `The row ${show(text)} would ${outcome}`,
    );
  }

  #cells(columns: readonly Column[], value: unknown): string[] | Fault {
    const cells: string[] = [];
    let needed = 0;
    for (const column of columns) {
      const { name, rules, spread, optional } = column;
      const part = name !== undefined && isObject(value) ? value[name] : value;
      const items: unknown[] = spread && Array.isArray(part) ? part : [part];
      for (let index = 0; index < items.length; index++) {
        const cell = this.#cell(rules, items[index]);
        if (cell instanceof Fault) return inColumn(spread ? cell.at(index) : cell, column);
        cells.push(cell);
        if (spread || !optional || cell !== '') needed = cells.length;
      }
    }
    // Left bare, it would be taken for padding.
    if (cells[needed - 1] === '') cells[needed - 1] = quoted('');
    return cells;
  }

  #cell(rules: Rules, value: unknown): string | Fault {
    const text = rules.format(value);
    if (text instanceof Fault) return text;
    if (LONE_SURROGATE.test(text)) {
      return new Fault(
        'text that a file can hold',
        text,
        'It has a lone surrogate; JSON Lines keeps those.',
      );
    }
    const isNumber = Number.isFinite(value) || typeof value === 'bigint';
    if (!isNumber || !/^-?\d[\d.e+-]*$/.test(text)) return this.#quote(this.#guard(text));
    return this.#quote(
      isNumeric(rules) ? text.replace('.', this.options.decimal ?? '.') : text,
      [],
    );
  }

  #guard(text: string): string {
    return this.options.escapeFormulas === false ? text : guard(text);
  }

  /** Text is quoted for any usual delimiter, since a spreadsheet may split at another than ours. */
  #quote(text: string, others = DELIMITERS): string {
    const { comment } = this.options;
    const needsQuotes =
      /["\r\n]|^\s|\s$|^sep=/i.test(text) ||
      text.includes(this.#delimiter) ||
      others.some((delimiter) => text.includes(delimiter)) ||
      (comment !== undefined && text.startsWith(comment));
    return needsQuotes ? quoted(text) : text;
  }
}
