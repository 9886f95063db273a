import { equal } from '../../kind/equal.js';
import { Fault } from '../../kind/fault.js';
import type { Rules } from '../../kind/kind.js';
import type { Table } from '../../kind/table.js';
import { tagOf, type Node } from '../../node.js';
import { isObject } from '../../objects.js';
import { show } from '../../show.js';
import { LONE_SURROGATE } from '../text/decoder.js';
import { isNumeric } from './cells.js';
import { DELIMITERS } from './delimiter.js';
import { guard } from './formulas.js';
import { columnsOf, type Column } from './layout.js';
import type { CsvOptions } from './options.js';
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
    const { tagColumn = 0 } = this.options;
    while (cells.length < tagColumn) cells.push('');
    cells.splice(tagColumn, 0, this.#text(this.#reader.tags.write(slot)));

    const delimiter = this.#delimiter;
    const text = cells.join(delimiter);
    const back = this.#reader.read({
      ...this.#split(text),
      text,
      line: 1,
      delimiter,
      problem: undefined,
    });
    if (back && !(back instanceof Fault) && tagOf(back) === slot.tag) {
      if (equal(node.value, back.value, true)) return text;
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
    for (const { name, rules, spread, optional } of columns) {
      const part = name !== undefined && isObject(value) ? value[name] : value;
      const items: unknown[] = spread && Array.isArray(part) ? part : [part];
      for (let index = 0; index < items.length; index++) {
        const cell = this.#cell(rules, items[index]);
        if (cell instanceof Fault) {
          if (spread) cell.at(index);
          return name === undefined ? cell : cell.at(name);
        }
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
    if (!isNumeric(rules) || !(Number.isFinite(value) || typeof value === 'bigint'))
      return this.#text(text);
    const number = text.replace('.', this.options.decimal ?? '.');
    return number.includes(this.#delimiter) ? quoted(number) : number;
  }

  #text(raw: string): string {
    const { escapeFormulas = true, comment } = this.options;
    const text = escapeFormulas ? guard(raw) : raw;
    // Any usual delimiter is quoted, since a spreadsheet may split at another than ours.
    const needsQuotes =
      /["\r\n]|^\s|\s$|^sep=/i.test(text) ||
      text.includes(this.#delimiter) ||
      DELIMITERS.some((delimiter) => text.includes(delimiter)) ||
      (comment !== undefined && text.startsWith(comment));
    return needsQuotes ? quoted(text) : text;
  }
}
