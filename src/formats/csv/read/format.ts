import { dismissPromise } from '../../../helpers/builtins.js';
import { attempt } from '../../../kind/conversions.js';
import { Fault } from '../../../kind/fault.js';
import type { Table } from '../../../kind/table.js';
import type { Node } from '../../../node.js';
import { parseError, Problem } from '../../problem.js';
import type { LineFormat } from '../../read.js';
import { MAX_ROW_BYTES, type FullCsvOptions } from '../options.js';
import { RowReader } from './reader.js';
import type { Row } from './row.js';
import { Rows, type RowSink } from './rows.js';
import { HeaderSearch } from './search.js';

function checked<V>(node: Node<V>, check: (node: Node<V>) => unknown): Node<V> | Fault {
  return attempt('a row that passes the check', node.value, () => {
    const complaint = check(node);
    if (dismissPromise(complaint)) {
      return new Problem('check gave a promise, which nothing awaits.');
    }
    return typeof complaint === 'string' ? new Problem(complaint) : node;
  });
}

/** CSV, as lines become rows and rows become nodes. */
export function csvFormat<V>(table: Table<V>, options: FullCsvOptions<V>): LineFormat<V> {
  return {
    kinds: table.kinds,
    options,
    maxLineBytes: options.maxRowBytes ?? MAX_ROW_BYTES,
    mayGuess: true,
    startsWithValue: !options.header && (options.tagColumn ?? 0) !== 0,
    open(emit, decoder) {
      const reader = new RowReader(table, options);

      function deliver(found: Node<V> | Fault, text: string, line: number): void {
        const node =
          options.check && !(found instanceof Fault) ? checked(found, options.check) : found;
        if (node instanceof Fault) {
          decoder.refuseBinary();
          return emit(parseError(node, line, text), line);
        }
        decoder.confirm(text);
        emit(node, line);
      }

      const nodes: RowSink = {
        plain(text, line, delimiter) {
          const node = decoder.problemIn(text) ? undefined : reader.readPlain(text, delimiter);
          if (node) deliver(node, text, line);
          return node !== undefined;
        },
        row(row) {
          const found = (!row.problem && decoder.problemIn(row.text)) || reader.read(row);
          if (found) deliver(found, row.text, row.line);
        },
        end() {},
      };

      function accept({ text, line }: Row): void {
        const problem = decoder.problemIn(text);
        if (problem) deliver(problem, text, line);
        else decoder.confirm(text);
      }

      if (options.header !== true) return new Rows(options, reader, nodes);
      const search = new HeaderSearch(reader, nodes, accept, options.decimal);
      return new Rows(options, reader, search, search);
    },
  };
}
