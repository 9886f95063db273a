import { dismissPromise } from '../../helpers/builtins.js';
import { attempt } from '../../kind/conversions.js';
import { Fault } from '../../kind/fault.js';
import type { Table } from '../../kind/table.js';
import type { Node } from '../../node.js';
import { parseError, Problem } from '../problem.js';
import type { LineFormat } from '../read.js';
import { MAX_ROW_BYTES, type CsvOptions } from './options.js';
import { RowReader } from './reader.js';
import type { Row } from './row.js';
import { Rows, type RowSink } from './rows.js';
import { HeaderSearch } from './search.js';

function checked<V>(node: Node<V>, check: (node: Node<V>) => unknown): Node<V> | Fault {
  return attempt('a row that passes the check', node.value, () => {
    const complaint = check(node);
    if (dismissPromise(complaint))
      return new Problem('check gave a promise, which nothing awaits.');
    return typeof complaint === 'string' ? new Problem(complaint) : node;
  });
}

/** CSV, as lines become rows and rows become nodes. */
export function csvFormat<V>(table: Table<V>, options: CsvOptions<V>): LineFormat<V> {
  return {
    kinds: table.kinds,
    options,
    maxLineBytes: options.maxRowBytes ?? MAX_ROW_BYTES,
    mayGuess: true,
    open(emit, decoder) {
      const reader = new RowReader(table, options);
      const fail = (fault: Fault, { line, text }: Row): void =>
        emit(parseError(fault, line, text), line);

      const nodes: RowSink = {
        row(row) {
          let node = (!row.problem && decoder.problemIn(row.text)) || reader.read(row);
          if (!node) return;
          if (options.check && !(node instanceof Fault)) node = checked(node, options.check);
          if (node instanceof Fault) return fail(node, row);
          decoder.confirm(row.text);
          emit(node, row.line);
        },
        end() {},
      };

      function accept(header: Row): void {
        const problem = decoder.problemIn(header.text);
        if (problem) fail(problem, header);
        else decoder.confirm(header.text);
      }

      return new Rows(
        options,
        reader,
        options.header === true ? new HeaderSearch(reader, nodes, accept) : nodes,
      );
    },
  };
}
