import { dismissPromise } from '../../helpers/builtins.js';
import { attempt } from '../../kind/conversions.js';
import { Fault } from '../../kind/fault.js';
import { toNode, type Slot, type Table } from '../../kind/table.js';
import type { Node } from '../../node.js';
import { parseError, Problem } from '../problem.js';
import type { LineFormat } from '../read.js';
import { Notation } from './cells.js';
import { unguard } from './formulas.js';
import { inColumn } from './layout.js';
import { MAX_ROW_BYTES, type CsvOptions } from './options.js';
import { Rows, type Row } from './rows.js';
import { tagCells, type TagCells } from './tags.js';
import { ValueReader } from './values.js';

/** Turns the rows of one file into nodes. */
export class RowReader<V> {
  readonly tags: TagCells;
  readonly #values: Map<Slot, ValueReader>;
  readonly #tagColumn: number;
  #first = true;

  constructor(
    table: Table<V>,
    private readonly options: CsvOptions<V>,
  ) {
    const notation = new Notation(options);
    this.tags = tagCells(table, options.tags);
    this.#values = new Map(
      table.slots.map((slot) => [slot, new ValueReader(slot.rules, notation)]),
    );
    this.#tagColumn = options.tagColumn ?? 0;
  }

  readonly hasTag = (cells: readonly string[]): boolean => {
    const cell = cells[this.#tagColumn];
    return cell !== undefined && !(this.tags.read(unguard(cell)) instanceof Fault);
  };

  /** The row's node or fault; `undefined` for a row that holds nothing. Uses up its cells. */
  read(row: Row): Node<V> | Fault | undefined {
    const { cells, problem } = row;
    if (!problem && row.padding === cells.length) return undefined;
    if (this.options.escapeFormulas !== false && row.text.includes("'")) {
      cells.forEach((cell, at) => (cells[at] = unguard(cell)));
    }

    const tagCell = cells[this.#tagColumn];
    const slot =
      tagCell === undefined
        ? new Problem(`too few cells: the row ends before its tag, in column ${this.#tagColumn}.`)
        : this.tags.read(tagCell);
    if (slot instanceof Fault) return this.#unknown(row, slot);
    this.#first = false;
    if (this.#tagColumn === 0) cells.shift();
    else cells.splice(this.#tagColumn, 1);

    const values = this.#values.get(slot);
    return toNode(
      slot,
      problem ? inColumn(problem, values?.columnAt(cells.length)) : values?.read(row),
    );
  }

  #unknown({ cells, problem, line }: Row, fault: Fault): Fault | undefined {
    const { comment } = this.options;
    // A spreadsheet quotes a comment that holds a delimiter.
    if (comment !== undefined && cells[0]?.startsWith(comment)) return undefined;
    if (problem || !this.#first) return problem ?? fault;
    return new Problem(`${fault.reason()} If this is a title or header, pass skipLines: ${line}.`);
  }
}

function checked<V>(node: Node<V>, check: (node: Node<V>) => unknown): Node<V> | Fault {
  return attempt('a row that passes the check', node.value, () => {
    const complaint = check(node);
    if (dismissPromise(complaint))
      return new Problem('check gave a promise, which nothing awaits.');
    return typeof complaint === 'string' ? new Problem(complaint) : node;
  });
}

export function csvFormat<V>(table: Table<V>, options: CsvOptions<V>): LineFormat<V> {
  return {
    kinds: table.kinds,
    options,
    maxLineBytes: options.maxRowBytes ?? MAX_ROW_BYTES,
    mayGuess: true,
    open(emit, decoder) {
      const reader = new RowReader(table, options);
      return new Rows(options, reader.hasTag, (row) => {
        let node = (!row.problem && decoder.problemIn(row.text)) || reader.read(row);
        if (!node) return;
        if (options.check && !(node instanceof Fault)) node = checked(node, options.check);
        if (!(node instanceof Fault)) decoder.confirm(row.text);
        emit(node instanceof Fault ? parseError(node, row.line, row.text) : node, row.line);
      });
    },
  };
}
