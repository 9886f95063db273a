import type { Fault } from '../../../kind/fault.js';
import type { Node } from '../../../node.js';
import type { FullCsvOptions } from '../options.js';
import type { RowReader } from '../read/reader.js';
import type { Row } from '../read/row.js';
import { Rows } from '../read/rows.js';

/** Reads a writer's rows back, with the parts that will read its file. */
export class Proof<V> {
  readonly #rows: Rows<V>;
  readonly #found: Row[] = [];

  constructor(
    private readonly reader: RowReader<V>,
    options: FullCsvOptions<V>,
    private readonly delimiter: string,
  ) {
    // A header settles the delimiter.
    const known = options.header ? delimiter : options.delimiter;
    this.#rows = new Rows({ ...options, skipLines: 0, delimiter: known }, reader, {
      plain: () => false,
      row: (row) => this.#found.push(row),
      reread() {},
      end() {},
    });
  }

  /** Whether a reader would by now split every row where the writer does. */
  get knowsDelimiter(): boolean {
    return this.#rows.delimiter === this.delimiter;
  }

  /** What a reader would make of this text; `undefined` if it would pass it over. */
  read(text: string): Node<V> | Fault | undefined {
    const parts = /[\r\n]/.test(text) ? text.split(/(\r\n|\r|\n)/) : [text];
    for (let at = 0; at < parts.length; at += 2) {
      this.#rows.line(parts[at] ?? '', 1, at > 0 ? (parts[at - 1] ?? '') : '');
    }
    this.#rows.end();
    const [row] = this.#found.splice(0);
    return row && this.reader.read(row);
  }
}
