import { isObject } from '../../helpers/objects.js';
import { show } from '../../helpers/show.js';
import { parseJson } from '../../helpers/text.js';
import { needCount, needOptions } from '../../helpers/usage.js';
import { keepDigits, mayHoldBigint, withDigits } from '../../kind/digits.js';
import { Fault } from '../../kind/fault.js';
import type { Table } from '../../kind/table.js';
import type { Node } from '../../node.js';
import { parseError, Problem } from '../problem.js';
import type { LineFormat, Outcome } from '../read.js';
import { withoutMark } from '../text/decoder.js';
import { foreignReader, type ObjectReader } from './foreign.js';
import { needFields, type JsonLinesOptions } from './options.js';
import { flatReader, readAsWritten } from './plain.js';

export function jsonLinesFormat<V>(table: Table<V>, options: JsonLinesOptions<V>): LineFormat<V> {
  needOptions(options, ['tagField', 'valueField', 'tags', 'maxLineBytes', 'encoding', 'onError']);
  needFields(options);
  const { maxLineBytes = 16 * 1024 * 1024, tagField } = options;
  needCount('maxLineBytes', maxLineBytes, 1);
  const tooLong = `the line is longer than ${maxLineBytes} bytes. If it is meant to be, raise maxLineBytes.`;
  const exact = table.slots.some(({ rules }) => mayHoldBigint(rules));
  const readObject =
    tagField === undefined ? entryReader(table) : foreignReader(table, tagField, options);
  const readFlat = flatReader(table, options);

  function read(text: string, line: number): Outcome<V> | null {
    const digits = exact ? withDigits(text) : undefined;
    const quick = tagField === undefined && digits === undefined && readAsWritten(table, text);
    if (quick) return quick;
    const json = parseJson(text);
    return readFlat?.(json) ?? readLine(readObject, json, digits, text, line);
  }

  return {
    kinds: table.kinds,
    options,
    maxLineBytes,
    // JSON is UTF-8, so other bytes from a device are damage.
    mayGuess: false,
    startsWithValue: false,
    open: (emit, decoder) => ({
      line(raw, line) {
        const text = withoutMark(raw);
        if (!text.startsWith('{') && text.trim() === '') return;
        const problem = decoder.problemIn(text);
        const outcome = problem ? parseError(problem, line, text) : read(text, line);
        if (outcome) emit(outcome, line);
      },
      tooLong: (start, line) => emit(parseError(new Problem(tooLong), line, start), line),
      end() {},
    }),
  };
}

function entryReader<V>(table: Table<V>): ObjectReader<V> {
  return (entry, digits) => {
    if (!isObject(entry) || Array.isArray(entry)) return table.read(entry, 'decode');
    if (!('tag' in entry && 'value' in entry)) {
      return new Fault(
        '{ tag, value }',
        entry,
        'If another key says what it is, pass that key as tagField.',
      );
    }
    if (Object.keys(entry).length > 2) {
      return new Fault(
        '{ tag, value }',
        entry,
        "To pass over further keys, pass tagField: 'tag' and valueField: 'value'.",
      );
    }
    const rules = table.find(entry.tag)?.rules;
    if (rules && isObject(digits)) entry.value = keepDigits(rules, entry.value, digits.value);
    return table.read(entry, 'decode');
  };
}

/** What a line gives; `null` if all of it is passed over. */
function readLine<V>(
  readObject: ObjectReader<V>,
  json: unknown,
  digits: unknown,
  text: string,
  line: number,
): Outcome<V> | null {
  if (json === undefined) {
    const hint = 'The line is damaged or cut off, or one value is spread over several lines.';
    return parseError(
      new Problem(`expected one JSON value, got ${show(text)}. ${hint}`),
      line,
      text,
    );
  }
  if (!Array.isArray(json)) {
    const node = readObject(json, digits);
    return node instanceof Fault ? parseError(node, line, text) : node;
  }
  const packet: Node<V>[] = [];
  for (const [index, entry] of json.entries()) {
    const node = readObject(entry, isObject(digits) ? digits[index] : undefined);
    if (node instanceof Fault) return parseError(node, line, text, `, entry ${index}`);
    if (node) packet.push(node);
  }
  return packet.length === 0 && json.length > 0 ? null : packet;
}
