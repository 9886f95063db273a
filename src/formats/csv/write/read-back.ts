import type { Issue } from '../../../kind/issue.js';
import type { Node } from '../../../node.js';
import type { FullCsvOptions } from '../options.js';
import type { RowReader } from '../read/reader.js';
import type { Row } from '../read/row.js';
import { Rows, type RowSink } from '../read/rows.js';

/** Reads a writer's rows back, with the parts that will read its file. */
export class ReadBack<V> {
  readonly #rows: Rows<V>;
  readonly #found: Row[] = [];
  #header: Row | undefined;

  constructor(
    private readonly reader: RowReader<V>,
    options: FullCsvOptions<V>,
    private readonly delimiter: string,
  ) {
    const sink: RowSink = {
      plain: () => false,
      row: (row) => this.#found.push(row),
      reread() {},
      header: (row) => (this.#header = row),
    };
    this.#rows = new Rows({ ...options, skipLines: 0 }, reader, sink);
  }

  /** Whether a reader would by now split every row where the writer does. */
  get knowsDelimiter(): boolean {
    return this.#rows.delimiter === this.delimiter;
  }

  /** Reads the first row. Returns whether a reader would take it for the header. */
  readHeader(text: string): boolean {
    return !this.#rowOf(text) && this.#header?.text === text;
  }

  /** What a reader would make of this text; `undefined` if it would skip it. */
  read(text: string): Node<V> | Issue | undefined {
    const row = this.#rowOf(text);
    return row && this.reader.read(row);
  }

  #rowOf(text: string): Row | undefined {
    const parts = /[\r\n]/.test(text) ? text.split(/(\r\n|\r|\n)/) : [text];
    for (let at = 0; at < parts.length; at += 2) {
      this.#rows.line(parts[at] ?? '', 1, at > 0 ? (parts[at - 1] ?? '') : '');
    }
    this.#rows.end();
    return this.#found.splice(0)[0];
  }
}
