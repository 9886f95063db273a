import type { Parcel } from '../../chain/feed.js';
import { isObject } from '../../helpers/objects.js';
import { show } from '../../helpers/show.js';
import { tryJson } from '../../helpers/text.js';
import { withDigits } from '../../kind/digits.js';
import { Fault } from '../../kind/fault.js';
import { fitsAsDeclared } from '../../kind/fields.js';
import { toNode, type Table } from '../../kind/table.js';
import { createNode, type Node } from '../../node.js';
import type { ObjectOptions } from '../objects/options.js';
import { itemReader } from '../objects/reader.js';
import { Problem } from '../problem.js';

/** Reads the text of one JSON value. `null` if all of it is passed over. */
export function jsonReader<V>(
  table: Table<V>,
  options: ObjectOptions<V>,
  /** What else may be wrong with text that is not JSON. */
  otherCause = '',
): (text: string) => Parcel<V> | Fault | null {
  const readItem = itemReader(table, options, 'JSON');
  const isOurs = options.tagField === undefined && !options.tagOf;
  return (text) => {
    const digits = withDigits(text);
    const quick = isOurs && digits === undefined && readAsWritten(table, text);
    if (quick) return quick;
    const json = tryJson(text);
    return json === undefined ? notJson(text, otherCause) : readItem(json, digits);
  };
}

const AS_WRITTEN = /^\{"tag":"([\w $.-]*)","value":(.*)\}$/;

/** Parses only the value of a good line that is laid out as we write it. All else is left. */
function readAsWritten<V>(table: Table<V>, text: string): Node<V> | undefined {
  const parts = AS_WRITTEN.exec(text);
  const slot = parts && table.find(parts[1]);
  // A second try would run the user's code again.
  const json = slot && !slot.mayTransform ? tryJson(parts[2] ?? '') : undefined;
  if (!slot || json === undefined) return undefined;
  const { fields, decode } = slot.rules;
  // Nobody else holds this object, so it needs no copy.
  if (fields && isObject(json) && !Array.isArray(json) && fitsAsDeclared(fields, json)) {
    return createNode(slot.tag, json);
  }
  const node = toNode<V>(slot, decode(json));
  return node instanceof Fault ? undefined : node;
}

/** An escape, a quote, or what Python and C print for a number that is not finite. */
const TOKEN = /\\.|"|-?\b(?:nan|inf(?:inity)?)\b/gi;

function notJson(text: string, otherCause: string): Fault {
  let inString = false;
  let bare: string | undefined;
  const mended = text.replace(TOKEN, (token) => {
    if (token === '"') inString = !inString;
    if (inString || token === '"' || token.startsWith('\\')) return token;
    bare ??= token;
    return 'null';
  });
  if (bare === undefined || tryJson(mended) === undefined) {
    return new Problem(
      `expected one JSON value, got ${show(text)}. It is damaged or cut off${otherCause}.`,
    );
  }
  const right = /nan/i.test(bare) ? 'NaN' : bare.replace(/inf.*/i, 'Infinity');
  return new Problem(
    `JSON has no bare ${bare}. Have the sender write "${right}" in quotes, which kind.float reads, or null, for a kind.optional.`,
  );
}
