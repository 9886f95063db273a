import { isObject } from '../../helpers/objects.js';
import { keepDigits, mayHoldBigint, withDigits } from '../../kind/digits.js';
import { Fault } from '../../kind/fault.js';
import { toNode, type Table } from '../../kind/table.js';
import type { Node } from '../../node.js';
import { show } from '../../helpers/show.js';
import { parseJson } from '../../helpers/text.js';
import { needCount, needOptions } from '../../helpers/usage.js';
import type { ReadOptions } from '../options.js';
import { parseError, Problem } from '../problem.js';
import type { LineFormat, Outcome } from '../read.js';
import { withoutMark } from '../text/decoder.js';

/** How JSON Lines are read. */
export interface JsonLinesOptions extends ReadOptions {
  /** The size, in UTF-8 bytes, past which a line is refused. Default 16 MiB. */
  maxLineBytes?: number | undefined;
}

export function jsonLinesFormat<V>(table: Table<V>, options: JsonLinesOptions): LineFormat<V> {
  needOptions(options, ['maxLineBytes', 'encoding', 'onError']);
  const { maxLineBytes = 16 * 1024 * 1024 } = options;
  needCount('maxLineBytes', maxLineBytes, 1);
  const tooLong = `the line is longer than ${maxLineBytes} bytes. If it is meant to be, raise maxLineBytes.`;
  const exact = table.slots.some(({ rules }) => mayHoldBigint(rules));

  return {
    kinds: table.kinds,
    options,
    maxLineBytes,
    // JSON is UTF-8, so other bytes from a device are damage.
    mayGuess: false,
    open: (emit, decoder) => ({
      line(raw, line) {
        const text = withoutMark(raw);
        if (text.trim() === '') return;
        const problem = decoder.problemIn(text);
        emit(
          problem
            ? parseError(problem, line, text)
            : readLine(table, text, line, exact ? withDigits(text) : undefined),
          line,
        );
      },
      tooLong: (start, line) => emit(parseError(new Problem(tooLong), line, start), line),
      end() {},
    }),
  };
}

const AS_WRITTEN = /^\{"tag":"([\w $.-]*)","value":(.*)\}$/;

/** Parses only the value of a good line that is laid out as we write it, which halves the time. */
function readAsWritten<V>(table: Table<V>, text: string): Node<V> | undefined {
  const parts = AS_WRITTEN.exec(text);
  const slot = parts && table.find(parts[1]);
  const json = slot ? parseJson(parts[2] ?? '') : undefined;
  const node = slot && json !== undefined && toNode<V>(slot, slot.rules.decode(json));
  return node && !(node instanceof Fault) ? node : undefined;
}

function readEntry<V>(table: Table<V>, entry: unknown, digits: unknown): Node<V> | Fault {
  if (isObject(entry) && isObject(digits) && 'value' in entry) {
    const rules = table.find(entry.tag)?.rules;
    if (rules) entry.value = keepDigits(rules, entry.value, digits.value);
  }
  return table.read(entry, 'decode');
}

function readLine<V>(table: Table<V>, text: string, line: number, digits: unknown): Outcome<V> {
  const quick = digits === undefined && readAsWritten(table, text);
  if (quick) return quick;
  const json = parseJson(text);
  if (json === undefined) {
    const hint = 'The line is damaged or cut off, or one value is spread over several lines.';
    return parseError(
      new Problem(`expected one JSON value, got ${show(text)}. ${hint}`),
      line,
      text,
    );
  }
  if (!Array.isArray(json)) {
    const node = readEntry(table, json, digits);
    return node instanceof Fault ? parseError(node, line, text) : node;
  }
  const packet: Node<V>[] = [];
  for (const entry of json) {
    const node = readEntry(table, entry, isObject(digits) ? digits[packet.length] : undefined);
    if (node instanceof Fault) return parseError(node, line, text, `, entry ${packet.length}`);
    packet.push(node);
  }
  return packet;
}
