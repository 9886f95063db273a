import { dismissPromise } from '../../../helpers/builtins.js';
import { attempt, customIssue, Issue } from '../../../kind/issue.js';
import type { Table } from '../../../kind/table.js';
import type { Node } from '../../../node.js';
import { parseError, tagsIn } from '../../parse-error.js';
import type { LineFormat } from '../../read.js';
import { MAX_ROW_BYTES, startsWithValue, type FullCsvOptions } from '../options.js';
import { RowReader } from './reader.js';
import { Rows, type RowSink } from './rows.js';

/**
 * A stream queues all that one chunk gives, and an error takes a kilobyte. An open quote can hold
 * back half a million lines, so past this many, the errors of those lines become one.
 */
const MOST_QUEUED_ERRORS = 20_000;

function checked<V>(node: Node<V>, check: (node: Node<V>) => unknown): Node<V> | Issue {
  return attempt('a row that passes the check', node.value, () => {
    const complaint = check(node);
    if (dismissPromise(complaint)) {
      return customIssue('check gave a promise, which nothing awaits.');
    }
    return typeof complaint === 'string' ? customIssue(complaint) : node;
  });
}

/** CSV, as lines become rows and rows become nodes. `queued` says that it is read as a stream. */
export function csvFormat<V>(
  table: Table<V>,
  options: FullCsvOptions<V>,
  queued = false,
): LineFormat<V> {
  return {
    kinds: table.kinds,
    options,
    maxLineBytes: options.maxRowBytes ?? MAX_ROW_BYTES,
    mayGuess: true,
    startsWithValue: startsWithValue(options),
    open(emit, decoder) {
      const reader = new RowReader(table, options);

      let failed = false;
      let allowance = Infinity;
      /** The first bad row for which no allowance was left. */
      let unreported: [issue: Issue, text: string, line: number] | undefined;

      function deliver(found: Node<V> | Issue, text: string, line: number): void {
        const node =
          options.check && !(found instanceof Issue) ? checked(found, options.check) : found;
        if (node instanceof Issue) {
          if (node !== found) node.costing(tagsIn(found));
          decoder.refuseBinary();
          failed = true;
          if (allowance-- > 0) emit(parseError(node, line, text), line);
          else unreported ??= [node, text, line];
          return;
        }
        decoder.confirm(text);
        emit(node, line);
      }

      const nodes: RowSink = {
        plain(text, line, delimiter) {
          const node = decoder.issueIn(text) ? undefined : reader.readPlain(text, delimiter);
          if (node) deliver(node, text, line);
          return node !== undefined;
        },
        row(row) {
          const damage = !row.issue && decoder.issueIn(row.text);
          const found = damage ? damage.costing(tagsIn(reader.slotIn(row))) : reader.read(row);
          if (found) deliver(found, row.text, row.line);
        },
        reread(count, read) {
          if (queued) allowance = MOST_QUEUED_ERRORS;
          // Without `onError`, nobody will see what comes after an error.
          for (let at = 0; at < count && (options.onError || !failed); at++) read(at);
          const sentence = `${-allowance} more of the rows that an open quote held back are bad. This is the first:`;
          allowance = Infinity;
          if (!unreported) return;
          const [issue, text, line] = unreported;
          unreported = undefined;
          deliver(customIssue(`${sentence} ${issue.describe()}`), text, line);
        },
        header({ text, line }) {
          const issue = decoder.issueIn(text);
          if (issue) deliver(issue, text, line);
          else decoder.confirm(text);
        },
      };
      return new Rows(options, reader, nodes);
    },
  };
}
